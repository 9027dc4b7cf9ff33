using Blend.Chaining;
using Blend.Hits;
using Blend.Seeding;

namespace Blend.Mapping.Search;

/// <summary>What decides which chains a query has.</summary>
internal sealed record SearchOptions(SeedOptions Seeds, RescueOptions Rescue, ChainOptions Chains, SelectionOptions Selection)
{
    public EvidenceOptions Evidence { get; init; } = new();

    public Shortcuts Shortcuts { get; init; } = new();

    public StrandChoice Strands { get; init; }

    /// <summary>Whether a query that is also a target is kept from matching itself along the main diagonal.</summary>
    public bool SkipsSelf { get; init; }

    /// <summary>Whether two sequences that are both query and target are compared one way round only.</summary>
    public bool SkipsDual { get; init; }

    /// <summary>What a step of a chain may pass over on the target alone; 0 unless the queries are spliced.</summary>
    public int MaxIntron { get; init; }

    /// <summary>Longer queries are reported as unmapped.</summary>
    public int MaxQueryLength { get; init; } = int.MaxValue;

    /// <summary>
    /// What <see cref="MatchLister"/> needs to thin a query's repeats: twice the share of seeds that a secondary hit may lack. It
    /// never thins where weaker hits are wanted too, or where seeds are short enough to be rare matches by chance.
    /// </summary>
    public double LeastRareShare =>
        !Shortcuts.ThinsRepeats || Seeds.MatchedLength < 19 || MaxIntron > 0 || SkipsSelf || SkipsDual || Selection.KeepsAllChains
        || Strands != StrandChoice.Both || Selection.SecondaryRatio <= 0.5
            ? double.PositiveInfinity
            : Math.Max(0.4, 2 * (1 - Selection.SecondaryRatio));
}

/// <summary>How seeds over the repeat cut-off are used where a query has no others.</summary>
/// <param name="Distance">One seed is rescued for each stretch of this length; 0 rescues none.</param>
/// <param name="MaxOccurrences">Seeds more frequent than this stay out.</param>
/// <param name="RetryCutOff">A higher cut-off for a second try when a query finds no good chain, or 0.</param>
/// <param name="QueryShare">A seed over the cut-off within the query itself is left out if it is also this share of the query's
/// seeds.</param>
internal sealed record RescueOptions(int Distance = 500, int MaxOccurrences = 4095, int RetryCutOff = 0, double QueryShare = 0.01);
