using Blend.Hits;
using Blend.Indexing;
using Blend.Mapping;
using Blend.Mapping.Tiles;
using Blend.Overlap;
using Blend.Pipeline;
using Blend.Splicing;

namespace Blend.Runs;

/// <summary>Chooses the mapper that the options call for.</summary>
internal static class QueryMappers
{
    /// <param name="options">Those of the run.</param>
    /// <param name="reference">The targets.</param>
    /// <param name="ledger">Needed if the options recognise queries among the targets.</param>
    /// <param name="counters">Where caps on the work are counted.</param>
    /// <param name="threads">Those that a long query may borrow. They change its speed alone.</param>
    public static IQueryMapper For(MapOptions options, Reference reference, PairLedger? ledger, RunCounters counters, ThreadBudget threads)
    {
        if (options.AllVersusAll)
        {
            ChainAligner? aligner = options.Output.NeedsAlignment ? NewChainAligner(options, reference, new ThreadBudget(0)) : null;
            return new ReadOverlapper(options.ForOverlap, aligner, reference, ledger!, counters);
        }
        IQueryMapper? pairMapper = options.RecognisesQueries ? null : PairMappers.For(options, reference, counters);
        IQueryMapper mapper = pairMapper ?? NewReadMapper(options, reference, counters, threads, ledger);
        bool crossesOrigins = reference.Catalog.HasCircular && options.Output.NeedsAlignment;
        return crossesOrigins ? new CircularMapper(mapper, options.Alignment, reference) : mapper;
    }

    private static ChainAligner NewChainAligner(MapOptions options, Reference reference, ThreadBudget threads) =>
        new(options.Alignment, options.Chains, options.Strands, reference, threads);

    public static ReadMapper NewReadMapper(
        MapOptions options, Reference reference, RunCounters counters, ThreadBudget threads, PairLedger? ledger)
    {
        IChainAligner? aligner = !options.Output.NeedsAlignment ? null
            : options.Splice.IsOn ? new SplicedAligner(options.Splice, options.Alignment, options.Chains, reference)
            : NewChainAligner(options, reference, threads);
        return new ReadMapper(options.ForSearch, options.Alignment, aligner, reference, counters, threads, ledger);
    }
}
