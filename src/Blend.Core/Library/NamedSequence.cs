namespace Blend;

/// <summary>A read or a contig that is held in memory.</summary>
/// <param name="Name">Its name, without white space.</param>
/// <param name="Bases">Its letters, in either case.</param>
public sealed record NamedSequence(string Name, string Bases);
