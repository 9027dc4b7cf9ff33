using Blend.Mapping.Overlaps;
using Blend.Mapping.ShortReads;
using Blend.Pipeline;

namespace Blend.Mapping;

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
            return new ReadOverlapper(options, reference, ledger!, counters);
        if (!options.RecognisesQueries && ShortReadMapper.Suits(options))
            return new ShortReadMapper(options, reference, counters);
        if (!options.RecognisesQueries && (options.ShortReads.ReadsMates || options.ShortReads.Kind == ShortReadKind.Dna))
            return new ChainedMapper(options, reference, counters);
        return new ReadMapper(options, reference, counters, threads, ledger);
    }
}
