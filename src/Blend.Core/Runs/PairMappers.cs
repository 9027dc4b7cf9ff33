using Blend.Chaining;
using Blend.Hits;
using Blend.Indexing;
using Blend.Mapping;
using Blend.Pipeline;
using Blend.ShortReads;
using Blend.Splicing;

namespace Blend.Runs;

/// <summary>Chooses the mapper for short reads and for mates.</summary>
internal static class PairMappers
{
    /// <summary>Null if the options ask for neither.</summary>
    public static IPairMapper? For(MapOptions options, Reference reference, ReadTrace trace) =>
        options.SuitsVoting && reference.Bases is not null ? NewShortReadMapper(options, reference, trace)
        : options.ShortReads.ReadsMates || options.ShortReads.Kind == ShortReadKind.Dna ? NewMateMapper(options, reference, trace)
        : null;

    private static ShortReadMapper NewShortReadMapper(MapOptions options, Reference reference, ReadTrace trace)
    {
        PairJudge judge = NewJudge(options, reference, ScoreScale.Of(options.Alignment.Scoring));
        return new ShortReadMapper(options, judge, () => NewMateMapper(options, reference, trace), reference, trace);
    }

    private static MateMapper NewMateMapper(MapOptions options, Reference reference, ReadTrace trace)
    {
        // A mismatch takes from a chain the bases of the seeds that it breaks, less those that other seeds still cover.
        ScoreScale scale =
            options.NeedsAlignment ? ScoreScale.Of(options.Alignment.Scoring) : new ScoreScale(options.Seeds.MatchedLength);
        return new MateMapper(NewMapper, NewJudge(options, reference, scale), scale);

        IQueryMapper NewMapper(bool isSecond, bool isLong)
        {
            MapOptions own = isSecond ? ForSecondMate(options) : options;
            if (isLong && options.ShortReads.Kind == ShortReadKind.Dna && !options.Splice.IsOn)
                own = own with { Chains = Loosened(own.Chains), Evidence = own.Evidence with { IsForShortReads = false } };
            ReadMapper chained = QueryMappers.NewReadMapper(own, reference, trace, new ThreadBudget(0), null);
            bool triesExons = !isLong && own is
            {
                ShortReads.Kind: ShortReadKind.Rna, Splice.IsOn: true, NeedsAlignment: true, NeedsSecondaries: false,
                Shortcuts.SamplesSeeds: true, Selection.KeepsAllChains: false,
            };
            return triesExons ? new ExonReadMapper(chained, own, own.Splice, reference, trace) : chained;
        }
    }

    private static PairJudge NewJudge(MapOptions options, Reference reference, ScoreScale scale) =>
        new(options, options.ShortReads, scale, reference.Catalog);

    // A strand, of the target or of the transcript, is meant of the fragment. The second mate reads the other.
    private static MapOptions ForSecondMate(MapOptions options) => options with
    {
        Strands = options.Strands.Opposite(),
        Splice = options.Splice with
        {
            Sense = options.Splice.Sense switch
            {
                TranscriptSense.Forward => TranscriptSense.Reverse,
                TranscriptSense.Reverse => TranscriptSense.Forward,
                var either => either,
            },
        },
    };

    // Limits that suit short reads would cut a long one at every stretch without a seed, and take stray seeds for chains.
    private static ChainOptions Loosened(ChainOptions chains)
    {
        var usual = new ChainOptions();
        return chains with
        {
            MaxGap = Math.Max(chains.MaxGap, usual.MaxGap),
            Bandwidth = Math.Max(chains.Bandwidth, usual.Bandwidth),
            MinAnchors = Math.Max(chains.MinAnchors, usual.MinAnchors),
            MinScore = Math.Max(chains.MinScore, usual.MinScore),
        };
    }
}
