using Blend.Sequences;

namespace Blend.Indexing;

/// <summary>The sketched queries of an overlap that is done in parts.</summary>
/// <param name="Seeds">Their seeds, in a sealed store.</param>
/// <param name="SameTargets">For each query, the target that is the same read, or -1. Null if the queries are the targets
/// themselves.</param>
/// <param name="Ledger">Which pairs are reported already. It comes with <paramref name="SameTargets"/>.</param>
/// <param name="SkipsDual">Whether those are left out.</param>
internal sealed record OverlapQueries(SeedStore Seeds, int[]? SameTargets = null, PairLedger? Ledger = null, bool SkipsDual = false);

/// <summary>
/// An index of reads that lies in a file, and is brought into memory for one range of queries at a time. Each range sees
/// every occurrence of its seeds and the cut-off of the whole, so its overlaps are those of an index that is all in memory.
/// </summary>
internal sealed class SpilledOverlapTable
{
    // A stored seed and its sorted word, and an occurrence.
    private const int BytesPerSeed = 20, BytesPerOccurrence = 8;
    private const long SmallestBudget = 256 << 10;

    private readonly double _budget, _occurrencesPerSeed;

    /// <summary>Memory is held to one in <paramref name="parts"/> of what a whole table takes.</summary>
    public SpilledOverlapTable(SeedIndex index, Boundaries extents, int cutOff, int parts)
    {
        (Index, Extents, CutOff) = (index, extents, cutOff);
        _budget = Math.Max(SmallestBudget, BytesPerSeed * index.SeedCount / parts);
        foreach ((int count, long seeds) in index.Histogram.Descending())
            _occurrencesPerSeed += count > cutOff ? 0 : (double)seeds * count * Math.Min(count - 1, StoredSeed.MaxLinked) / index.SeedCount;
    }

    public SeedIndex Index { get; }

    public Boundaries Extents { get; }

    public int CutOff { get; }

    /// <summary>The end of the longest range of queries that is expected to fit the memory. It holds one query at least.</summary>
    public int EndOfPart(OverlapQueries queries, int first, int end)
    {
        Boundaries owners = queries.Seeds.Owners;
        // Among themselves, reads meet later reads only, and all seeds with one key share their occurrences.
        bool areTargets = queries.SameTargets is null;
        long firstSeed = owners.Start(first), mostOccurrences = areTargets ? owners.Total - firstSeed : long.MaxValue;
        double linksPerSeed = areTargets ? _occurrencesPerSeed * mostOccurrences / Math.Max(1, owners.Total) : _occurrencesPerSeed + 1;
        int next = first + 1;
        for (; next < end; next++)
        {
            long seeds = owners.End(next) - firstSeed;
            if ((BytesPerSeed * seeds) + (BytesPerOccurrence * Math.Min(mostOccurrences, seeds * linksPerSeed)) > _budget)
                break;
        }
        return next;
    }
}
