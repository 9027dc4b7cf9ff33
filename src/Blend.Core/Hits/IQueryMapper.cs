using Blend.Sequences;

namespace Blend.Hits;

/// <summary>Finds a query's hits. One instance serves one thread.</summary>
internal interface IQueryMapper
{
    /// <summary>The result lasts until the next call.</summary>
    /// <param name="query">The query.</param>
    /// <param name="sameTarget">In an all-vs-all run, the target that is this very read; otherwise -1.</param>
    MappedRead Map(SequenceRecord query, int sameTarget);
}

/// <summary>Finds the hits of two mates. One instance serves one thread.</summary>
internal interface IPairMapper : IQueryMapper
{
    /// <summary>The result lasts until the next call.</summary>
    MappedPair Map(SequenceRecord first, SequenceRecord second);
}
