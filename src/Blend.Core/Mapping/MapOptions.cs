using System.Text;
using Blend.Alignment;
using Blend.Chaining;
using Blend.Formats;
using Blend.Indexing;
using Blend.Mapping.ShortReads;
using Blend.Mapping.Splicing;
using Blend.Mapping.Tiles;
using Blend.Seeding;
using Blend.Sequences;

namespace Blend.Mapping;

/// <summary>The options of every stage. A stage is handed its own record only.</summary>
internal sealed record MapOptions(SeedOptions Seeds)
{
    public RepeatOptions Repeats { get; init; } = new();

    public RescueOptions Rescue { get; init; } = new();

    public ChainOptions Chains { get; init; } = new();

    public SelectionOptions Selection { get; init; } = new();

    public AlignmentOptions Alignment { get; init; } = new();

    public SpliceOptions Splice { get; init; } = new();

    public ShortReadOptions ShortReads { get; init; } = new();

    public OutputOptions Output { get; init; } = new();

    /// <summary>Whether a pair of reads is reported by its best chain alone, with no primaries, MAPQ or self hits.</summary>
    public bool AllVersusAll { get; init; }

    /// <summary>Whether a query that is also a target is kept from matching itself along the main diagonal.</summary>
    public bool SkipsSelf { get; init; }

    /// <summary>Whether two sequences that are both query and target are compared one way round only.</summary>
    public bool SkipsDual { get; init; }

    public StrandChoice Strands { get; init; }

    /// <summary>Longer queries are reported as unmapped.</summary>
    public int MaxQueryLength { get; init; } = int.MaxValue;

    public bool RecognisesQueries => AllVersusAll || SkipsSelf || SkipsDual;

    /// <summary>
    /// What <see cref="MatchLister"/> needs to thin a query's repeats: twice the share of seeds that a secondary hit may lack. It
    /// never thins where weaker hits are wanted too, or where seeds are short enough to be rare matches by chance.
    /// </summary>
    public double LeastRareShare =>
        Seeds.MatchedLength < 19 || Splice.IsOn || RecognisesQueries || Selection.KeepsAllChains || Strands != StrandChoice.Both
        || Selection.SecondaryRatio <= 0.5
            ? double.PositiveInfinity
            : Math.Max(0.4, 2 * (1 - Selection.SecondaryRatio));

    /// <summary>An indel costs a chain in proportion to the length of its seeds, or for strobemers of their items.</summary>
    public StepScore StepScore => new(CostedLength * Chains.GapCostScale);

    /// <summary>Half the cost, because sparse seeds cover, and so score, only part of the flank that must pay for a long indel.</summary>
    public StepScore JoinScore => new(CostedLength * Chains.GapCostScale / 2);

    private int CostedLength => Seeds.Kind == SeedKind.Strobemers ? Seeds.ItemLength : Seeds.LongestSeed;
}

/// <summary>How seeds over the repeat cut-off are used where a query has no others.</summary>
/// <param name="Distance">One seed is rescued for each stretch of this length; 0 rescues none.</param>
/// <param name="MaxOccurrences">Seeds more frequent than this stay out.</param>
/// <param name="RetryCutOff">A higher cut-off for a second try when a query finds no good chain, or 0.</param>
/// <param name="QueryShare">A seed over the cut-off within the query itself is left out if it is also this share of the query's
/// seeds.</param>
internal sealed record RescueOptions(int Distance = 500, int MaxOccurrences = 4095, int RetryCutOff = 0, double QueryShare = 0.01);

/// <summary>The strands of the target on which hits are wanted.</summary>
internal enum StrandChoice
{
    Both,
    Forward,
    Reverse,
}

/// <summary>How hits divide into primary and secondary, and which secondaries are kept.</summary>
internal sealed record SelectionOptions
{
    /// <summary>A hit is secondary to a better one that overlaps this share of the shorter of them.</summary>
    public double MaskLevel { get; init; } = 0.5;

    /// <summary>The least share of its primary's chain score that a secondary needs.</summary>
    public double SecondaryRatio { get; init; } = 0.8;

    public int MaxSecondaries { get; init; } = 5;

    /// <summary>Whether query bases that only the worse hit explains are ignored in that decision.</summary>
    public bool HardMask { get; init; }

    /// <summary>A hit that alone explains more query bases than this is primary.</summary>
    public int MaskLength { get; init; } = int.MaxValue;

    /// <summary>Whether every chain is reported, none as primary.</summary>
    public bool KeepsAllChains { get; init; }

    /// <summary>The names of the targets that are alternative haplotypes of others.</summary>
    public IReadOnlyList<string> AltTargets { get; init; } = [];

    /// <summary>The share of its score that a hit on such a target loses when it is ranked.</summary>
    public double AltDrop { get; init; } = 0.15;

    /// <summary>Seeds the choice among equally good hits.</summary>
    public uint TieSeed { get; init; } = 11;

    /// <summary>Whether that choice also depends on the query's name.</summary>
    public bool TiesByName { get; init; } = true;

    /// <summary>For each target, whether it is an alternative haplotype; or null if none is.</summary>
    public bool[]? MarkAlts(SequenceCatalog targets)
    {
        bool[]? isAlt = null;
        foreach (string name in AltTargets)
        {
            if (targets.Find(Encoding.UTF8.GetBytes(name)) is >= 0 and int target)
                (isAlt ??= new bool[targets.Count])[target] = true;
        }
        return isAlt;
    }
}

/// <summary>How a chain becomes alignments.</summary>
internal sealed record AlignmentOptions
{
    public Scoring Scoring { get; init; } = new();

    /// <summary>The fall in score at which an alignment is cut.</summary>
    public int ZDrop { get; init; } = 400;

    /// <summary>The smaller fall that cuts an alignment if it is an inversion.</summary>
    public int InversionZDrop { get; init; } = 200;

    /// <summary>The least peak score of an alignment that is reported.</summary>
    public int MinPeakScore { get; init; } = 80;

    /// <summary>What reaching the end of the query is worth to an extension.</summary>
    public int EndBonus { get; init; }

    /// <summary>Whether anchors at a chain's ends that look like chance matches are passed over.</summary>
    public bool TrimsChainEnds { get; init; } = true;

    /// <summary>The least distance between the points that an alignment is made to pass through.</summary>
    public int TileLength { get; init; } = 120;

    /// <summary>An alignment is cut rather than fill a larger matrix.</summary>
    public long MaxCells { get; init; } = 100_000_000;
}
