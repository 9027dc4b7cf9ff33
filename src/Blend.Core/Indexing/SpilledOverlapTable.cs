using Blend.Sequences;

namespace Blend.Indexing;

/// <summary>
/// The index for reads against themselves, in temporary files. It is brought into memory for one range of reads at a
/// time. Each range sees all occurrences and the cut-off of the whole, so its overlaps are those of an <see cref="OverlapTable"/>.
/// </summary>
internal sealed class SpilledOverlapTable : IDisposable
{
    // A stored seed and its sorted word, and an occurrence.
    private const int BytesPerSeed = 20, BytesPerOccurrence = 8;
    private const long SmallestBudget = 256 << 10;

    private readonly double _budget, _occurrencesPerSeed;

    /// <summary>Sorts a spilled store's seeds, and takes the store over. Memory is held to one in <paramref name="parts"/> of a whole table.</summary>
    public SpilledOverlapTable(SeedStore store, Boundaries extents, RepeatOptions repeats, int parts, int threads)
    {
        (Store, Extents) = (store, extents);
        Sorted = SortedSeeds.Build(store, new PositionPayload(extents), threads, parts);
        CutOff = repeats.CutOff(Sorted.Histogram);
        _budget = Math.Max(SmallestBudget, BytesPerSeed * store.Count / parts);
        foreach ((int count, long seeds) in Sorted.Histogram.Descending())
            _occurrencesPerSeed += count > CutOff ? 0 : (double)seeds * count * Math.Min(count - 1, StoredSeed.MaxLinked) / store.Count;
    }

    public SeedStore Store { get; }

    public Boundaries Extents { get; }

    /// <summary>Every seed, with its position.</summary>
    public SortedSeeds Sorted { get; }

    public int CutOff { get; }

    /// <summary>The end of the longest range of reads that is expected to fit the memory. It holds one read at least.</summary>
    public int EndOfPart(int firstRead, int endRead)
    {
        long firstSeed = Store.Owners.Start(firstRead), laterSeeds = Store.Count - firstSeed;
        double linksPerSeed = _occurrencesPerSeed * laterSeeds / Math.Max(1, Store.Count);
        int end = firstRead + 1;
        for (; end < endRead; end++)
        {
            long seeds = Store.Owners.End(end) - firstSeed;
            // Seeds with one key share their occurrences, so no occurrence is held twice.
            if ((BytesPerSeed * seeds) + (BytesPerOccurrence * Math.Min(laterSeeds, seeds * linksPerSeed)) > _budget)
                break;
        }
        return end;
    }

    public void Dispose()
    {
        Store.Dispose();
        Sorted.Dispose();
    }
}
