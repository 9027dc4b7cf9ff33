using Blend.Chaining;
using Blend.Seeding;

namespace Blend.Overlap;

/// <summary>What decides which reads overlap.</summary>
internal sealed record OverlapOptions(SeedOptions Seeds, ChainOptions Chains)
{
    public StrandChoice Strands { get; init; }

    /// <summary>Whether two reads that are both query and target are compared one way round only.</summary>
    public bool SkipsDual { get; init; }

    /// <summary>Longer queries get no overlaps.</summary>
    public int MaxQueryLength { get; init; } = int.MaxValue;

    /// <summary>Whether each chain's anchors are recorded, as they must be if it is to be aligned.</summary>
    public bool KeepsAnchors { get; init; }
}
