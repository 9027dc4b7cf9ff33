using Blend.Alignment;
using Blend.Chaining;
using Blend.Hits;
using Blend.Indexing;
using Blend.Mapping.Search;
using Blend.Overlap;
using Blend.Seeding;
using Blend.ShortReads;
using Blend.Splicing;
using Blend.Writing;

namespace Blend.Runs;

/// <summary>The options of every stage. Only the code that sets up a run sees it; a stage gets the parts that it reads.</summary>
internal sealed record MapOptions(SeedOptions Seeds)
{
    public RepeatOptions Repeats { get; init; } = new();

    public RescueOptions Rescue { get; init; } = new();

    public ChainOptions Chains { get; init; } = new();

    public SelectionOptions Selection { get; init; } = new();

    public EvidenceOptions Evidence { get; init; } = new();

    public Shortcuts Shortcuts { get; init; } = new();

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

    /// <summary>The names of the targets that are circles although their headers do not say so, or the one word "all".</summary>
    public IReadOnlyList<string> CircularTargets { get; init; } = [];

    /// <summary>Longer queries are reported as unmapped.</summary>
    public int MaxQueryLength { get; init; } = int.MaxValue;

    public bool RecognisesQueries => AllVersusAll || SkipsSelf || SkipsDual;

    /// <summary>Whether short reads are placed by a vote on diagonals, in place of chaining, given the targets' bases.</summary>
    public bool SuitsVoting =>
        !RecognisesQueries && ShortReads.Kind == ShortReadKind.Dna && !Splice.IsOn && !Selection.KeepsAllChains;

    public SearchOptions ForSearch => new(Seeds, Rescue, ChainsWithinBand, Selection)
    {
        Evidence = Evidence,
        Shortcuts = Shortcuts,
        Strands = Strands,
        SkipsSelf = SkipsSelf,
        SkipsDual = SkipsDual,
        MaxIntron = Splice.ChainReach,
        MaxQueryLength = MaxQueryLength,
    };

    public OverlapOptions ForOverlap => new(Seeds, ChainsWithinBand)
    {
        Strands = Strands,
        SkipsDual = SkipsDual,
        MaxQueryLength = MaxQueryLength,
        KeepsAnchors = Output.NeedsAlignment,
    };

    // As in minimap2, a step that -r allows is never too long for -g.
    private ChainOptions ChainsWithinBand => Chains with { MaxGap = Math.Max(Chains.MaxGap, Chains.Bandwidth) };
}
