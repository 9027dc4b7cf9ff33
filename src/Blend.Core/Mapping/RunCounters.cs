namespace Blend.Mapping;

/// <summary>What the workers count for the closing lines of the log.</summary>
internal sealed class RunCounters
{
    private long _queries, _withHits, _capped;

    public long Queries => _queries;

    public long WithHits => _withHits;

    /// <summary>Queries that lost anchors to a cap on the work.</summary>
    public long Capped => _capped;

    public void AddQueries(int queries, int withHits)
    {
        Interlocked.Add(ref _queries, queries);
        Interlocked.Add(ref _withHits, withHits);
    }

    public void AddCapped() => Interlocked.Increment(ref _capped);
}
