using Blend.Platform;
using Blend.Seeding;
using Blend.Sequences;

namespace Blend.Indexing.Files;

/// <summary>All that a saved index holds. It owns its parts.</summary>
/// <param name="Catalog">The targets' names and lengths.</param>
/// <param name="Index">Their seeds.</param>
/// <param name="Seeds">What a seed is, or null for seeds that were not made from bases.</param>
internal sealed record IndexContents(SequenceCatalog Catalog, SeedIndex Index, SeedOptions? Seeds) : IDisposable
{
    public PackedSequences? Bases { get; init; }

    /// <summary>A checksum of each target's letters, by which a query is recognised among the targets; or none.</summary>
    public IReadOnlyList<uint> Fingerprints { get; init; } = [];

    /// <summary>Whatever the maker of seeds that are not from bases needs in order to make them again.</summary>
    public byte[] OtherSeeds { get; init; } = [];

    /// <summary>The file that the parts are views of.</summary>
    public NativeBuffer<byte>? Image { get; init; }

    public void Dispose()
    {
        Index.Dispose();
        Bases?.Dispose();
        Image?.Dispose();
    }
}
