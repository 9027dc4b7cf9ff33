using Blend.Indexing;
using Blend.Mapping.Search;
using Blend.Seeding;
using Blend.ShortReads;
using Blend.Splicing;
using Blend.Writing;

namespace Blend.Runs;

/// <summary>The options of every stage. Only the code that sets up a run sees them all; a mapper gets those of the search.</summary>
internal sealed record MapOptions(SeedOptions Seeds) : SearchOptions(Seeds)
{
    public RepeatOptions Repeats { get; init; } = new();

    public SpliceOptions Splice { get; init; } = new();

    public ShortReadOptions ShortReads { get; init; } = new();

    public OutputOptions Output { get; init; } = new();

    /// <summary>Whether a pair of reads is reported by its best chain alone, with no primaries, MAPQ or self hits.</summary>
    public bool AllVersusAll { get; init; }

    /// <summary>The names of the targets that are circles although their headers do not say so, or the one word "all".</summary>
    public IReadOnlyList<string> CircularTargets { get; init; } = [];

    public override int MaxIntron => Splice.IsOn ? Splice.MaxIntron : 0;

    public override bool NeedsAlignment => Output.NeedsAlignment;

    public override bool NeedsSecondaries => Output.Secondaries;

    public bool RecognisesQueries => AllVersusAll || SkipsSelf || SkipsDual;

    /// <summary>Whether short reads are placed by a vote on diagonals, in place of chaining, given the targets' bases.</summary>
    public bool SuitsVoting =>
        !RecognisesQueries && ShortReads.Kind == ShortReadKind.Dna && !Splice.IsOn && !Selection.KeepsAllChains;

    /// <summary>As in minimap2, a step of a chain that <c>-r</c> allows is never too long for <c>-g</c>.</summary>
    public SearchOptions ForSearch => this with { Chains = Chains with { MaxGap = Math.Max(Chains.MaxGap, Chains.Bandwidth) } };
}
