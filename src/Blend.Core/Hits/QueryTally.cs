namespace Blend.Hits;

/// <summary>Counts over some queries.</summary>
/// <param name="Queries">How many there are.</param>
/// <param name="Bases">Their total length.</param>
/// <param name="WithHits">Those that have a hit.</param>
/// <param name="DivergenceSum">The sum of the divergence of each one's first hit.</param>
internal readonly record struct QueryTally(long Queries, long Bases, long WithHits, double DivergenceSum)
{
    public static QueryTally operator +(QueryTally a, QueryTally b) =>
        new(a.Queries + b.Queries, a.Bases + b.Bases, a.WithHits + b.WithHits, a.DivergenceSum + b.DivergenceSum);

    public static QueryTally Of(int length, ReadOnlySpan<Hit> hits) => hits is [Hit first, ..]
        ? new QueryTally(1, length, 1, first.IsAligned ? first.GapCompressedDivergence : first.Divergence)
        : new QueryTally(1, length, 0, 0);
}
