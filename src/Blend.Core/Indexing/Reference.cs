using Blend.Sequences;

namespace Blend.Indexing;

/// <summary>Indexed targets, shared read-only by all workers.</summary>
/// <param name="Catalog">Their names and lengths.</param>
/// <param name="Bases">Their bases, if alignment is asked for.</param>
/// <param name="Index">Their seeds.</param>
/// <param name="CutOff">The most occurrences that a seed may have without being a repeat.</param>
internal sealed record Reference(SequenceCatalog Catalog, PackedSequences? Bases, SeedIndex Index, int CutOff);
