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
    /// <param name="trace">Where the mapper notes what it does for each read.</param>
    /// <param name="threads">Those that a long query may borrow. They change its speed alone.</param>
    public static IQueryMapper For(MapOptions options, Reference reference, PairLedger? ledger, ReadTrace trace, ThreadBudget threads)
    {
        if (options.AllVersusAll)
        {
            ChainAligner? aligner = options.NeedsAlignment ? new UnsplicedAligner(options, reference, new ThreadBudget(0)) : null;
            return CuttingAtOrigins(new ReadOverlapper(options.ForSearch, aligner, reference, ledger!, trace), options, reference);
        }
        IQueryMapper? pairMapper = options.RecognisesQueries ? null : PairMappers.For(options, reference, trace);
        return CuttingAtOrigins(pairMapper ?? NewReadMapper(options, reference, trace, threads, ledger), options, reference);
    }

    private static IQueryMapper CuttingAtOrigins(IQueryMapper mapper, MapOptions options, Reference reference) =>
        reference.Catalog.HasCircular && reference.Bases is not null && (options.NeedsAlignment || options.SuitsVoting)
            ? new OriginCutter(mapper, options.Alignment.Scoring, reference)
            : mapper;

    public static ReadMapper NewReadMapper(
        MapOptions options, Reference reference, ReadTrace trace, ThreadBudget threads, PairLedger? ledger)
    {
        ChainAligner? aligner = !options.NeedsAlignment ? null
            : options.Splice.IsOn ? new SplicedAligner(options, options.Splice, reference)
            : new UnsplicedAligner(options, reference, threads);
        return new ReadMapper(options.ForSearch, aligner, reference, trace, threads, ledger);
    }
}
