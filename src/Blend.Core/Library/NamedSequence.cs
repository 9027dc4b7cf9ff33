namespace Blend;

/// <summary>A read or a contig that is held in memory.</summary>
/// <param name="name">Its name, without white space.</param>
/// <param name="bases">Its letters, in either case.</param>
public sealed class NamedSequence(string name, string bases)
{
    /// <summary>Its name.</summary>
    public string Name { get; } = name ?? throw new ArgumentNullException(nameof(name));

    /// <summary>Its letters, as they were given.</summary>
    public string Bases { get; } = bases ?? throw new ArgumentNullException(nameof(bases));
}
