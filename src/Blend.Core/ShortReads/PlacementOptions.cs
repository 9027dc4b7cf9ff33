using Blend.Alignment;
using Blend.Chaining;
using Blend.Hits;
using Blend.Seeding;

namespace Blend.ShortReads;

/// <summary>What decides where a short genomic read is placed.</summary>
internal sealed record PlacementOptions(SeedOptions Seeds, ChainOptions Chains, AlignmentOptions Alignment, SelectionOptions Selection)
{
    public EvidenceOptions Evidence { get; init; } = new();

    public Shortcuts Shortcuts { get; init; } = new();

    public Pairing Pairing { get; init; }

    /// <summary>The strands that are open to a single read or a first mate.</summary>
    public StrandChoice Strands { get; init; }

    /// <summary>The most occurrences of a seed that is tried when the rarer ones leave the place in doubt.</summary>
    public int RetryCutOff { get; init; }

    public int MaxQueryLength { get; init; } = int.MaxValue;

    /// <summary>If not, hits are aligned all the same, to place them, and then reported as estimates are.</summary>
    public bool KeepsAlignments { get; init; } = true;

    /// <summary>Whether secondary hits are wanted, and so worth aligning.</summary>
    public bool Secondaries { get; init; }
}
