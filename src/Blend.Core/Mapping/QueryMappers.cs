using Blend.Mapping.ShortReads;

namespace Blend.Mapping;

/// <summary>Chooses the mapper that the options call for.</summary>
internal static class QueryMappers
{
    public static IQueryMapper For(MapOptions options, Reference reference, PairLedger? ledger, RunCounters counters) => options switch
    {
        { AllVersusAll: true } => new ReadOverlapper(options, reference, ledger!, counters),
        { RecognisesQueries: false } when ShortReadMapper.Suits(options) => new ShortReadMapper(options, reference, counters),
        { RecognisesQueries: false } when options.ShortReads.ReadsMates || options.ShortReads.Kind == ShortReadKind.Dna =>
            new ChainedMapper(options, reference, counters),
        _ => new ReadMapper(options, reference, counters, ledger),
    };
}
