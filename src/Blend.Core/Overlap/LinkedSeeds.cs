using Blend.Indexing;

namespace Blend.Overlap;

/// <summary>Those of a query's seeds that occur in other reads, each of which makes at most <paramref name="cap"/> anchors.</summary>
internal readonly ref struct LinkedSeeds(int queryLength, ReadOnlySpan<StoredSeed> seeds, int cap, int anchorCount)
{
    public int QueryLength { get; } = queryLength;

    public ReadOnlySpan<StoredSeed> Seeds { get; } = seeds;

    public int Cap { get; } = cap;

    public int AnchorCount { get; } = anchorCount;
}

/// <summary>The anchors that a query has with one strand of one read.</summary>
/// <param name="Id">Twice the read's number, plus 1 for opposite strands.</param>
/// <param name="First">Where its anchors start.</param>
/// <param name="Count">How many there are.</param>
internal readonly record struct AnchorGroup(int Id, int First, int Count)
{
    public int Read => Id >> 1;

    public bool IsReverse => (Id & 1) != 0;
}
