using Blend.Alignment;
using Blend.Chaining;
using Blend.Hits;
using Blend.Seeding;

namespace Blend.Mapping.Search;

/// <summary>What decides which hits a query has, in any mapper. A run's options add how targets are loaded and hits are written.</summary>
internal record SearchOptions(SeedOptions Seeds)
{
    public RescueOptions Rescue { get; init; } = new();

    public ChainOptions Chains { get; init; } = new();

    public AlignmentOptions Alignment { get; init; } = new();

    public SelectionOptions Selection { get; init; } = new();

    public EvidenceOptions Evidence { get; init; } = new();

    public Shortcuts Shortcuts { get; init; } = new();

    /// <summary>The strands that are open to a single read or a first mate.</summary>
    public StrandChoice Strands { get; init; }

    /// <summary>Whether a query that is also a target is kept from matching itself along the main diagonal.</summary>
    public bool SkipsSelf { get; init; }

    /// <summary>Whether two sequences that are both query and target are compared one way round only.</summary>
    public bool SkipsDual { get; init; }

    /// <summary>Longer queries are reported as unmapped.</summary>
    public int MaxQueryLength { get; init; } = int.MaxValue;

    /// <summary>What a step of a chain may pass over on the target alone; 0 unless the queries are spliced.</summary>
    public virtual int MaxIntron => 0;

    /// <summary>Whether the output holds alignments.</summary>
    public virtual bool NeedsAlignment => false;

    /// <summary>Whether it holds secondary hits.</summary>
    public virtual bool NeedsSecondaries => false;

    /// <summary>The longest indel within a record.</summary>
    public int LongestIndel => Math.Max(Chains.Bandwidth, Chains.LongBandwidth);
}

/// <summary>How seeds over the repeat cut-off are used where a query has no others.</summary>
/// <param name="Distance">One seed is rescued for each stretch of this length; 0 rescues none.</param>
/// <param name="MaxOccurrences">Seeds more frequent than this stay out.</param>
/// <param name="RetryCutOff">A higher cut-off for a second try when a query finds no good chain, or 0.</param>
/// <param name="QueryShare">A seed over the cut-off within the query itself is left out if it is also this share of the query's
/// seeds.</param>
internal sealed record RescueOptions(int Distance = 500, int MaxOccurrences = 4095, int RetryCutOff = 0, double QueryShare = 0.01);
