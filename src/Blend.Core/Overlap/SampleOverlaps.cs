using System.Collections.Concurrent;
using Blend.Hits;
using Blend.Indexing;
using Blend.Indexing.Loading;
using Blend.Pipeline;
using Blend.Seeding;
using Blend.Sequences;

namespace Blend.Overlap;

/// <summary>The overlaps within a sample of the reads, found with the densest seeds, against which other seeds are judged.</summary>
internal sealed class SampleOverlaps
{
    /// <summary>So many overlaps show a loss of one in a hundred.</summary>
    public const int Enough = 300;

    // A sample's overlaps grow as its square, so a large run needs a tiny share of its reads. With more than a quarter, the trial
    // would cost what it can save. The bases bound its memory, at about 2 GB.
    private const double FirstReads = 128, LargestShare = 0.25, MostBases = 250e6;

    private readonly SequenceCatalog _catalog;
    private readonly PackedSketcher _sketcher;
    private readonly OverlapOptions _options;
    private readonly RepeatOptions _repeats;
    private readonly int _threads;
    private readonly List<TrialOverlap> _wanted = [];

    public SampleOverlaps(SequenceCatalog catalog, PackedSketcher sketcher, OverlapOptions options, RepeatOptions repeats, int threads)
    {
        (_catalog, _sketcher, _options, _repeats, _threads) = (catalog, sketcher, options, repeats, threads);
        double largest = Math.Min(LargestShare, MostBases / catalog.Extents.Total);
        for (double share = FirstReads / catalog.Count, tried = 0; Count < Enough && tried < largest;)
        {
            int[] reads = Sample(tried = Math.Min(share, largest));
            _wanted = TrialOverlap.WithoutRepeats(Overlap(reads, options.Seeds), reads, catalog);
            // Aims a third too high, so that the next sample is the last; but a count near 0 says little.
            share *= Math.Sqrt(1.33 * Enough / (Count + 4));
        }
    }

    public int Count => _wanted.Count;

    /// <summary>The share of an overlap that other seeds cover, on average. One that they lose counts as 0.</summary>
    public double CoveredBy(SeedOptions seeds)
    {
        SortedSet<int> reads = [.. _wanted.ConvertAll(found => found.Query), .. _wanted.ConvertAll(found => found.Target)];
        Dictionary<(int, int), int> spans = [];
        foreach (TrialOverlap found in Overlap([.. reads], seeds))
            spans[(found.Query, found.Target)] = found.Span;
        // Whole numbers add up the same in whatever order the threads found the overlaps.
        long thousandths = 0;
        foreach (TrialOverlap found in _wanted)
            thousandths += Math.Min(1000, 1000L * spans.GetValueOrDefault((found.Query, found.Target)) / found.Span);
        return thousandths / (1000.0 * Count);
    }

    // By a hash, because reads may be sorted by place, length or time.
    private int[] Sample(double share) => [.. Enumerable.Range(0, _catalog.Count)
        .Where(read => StoredSeed.KeyOf(StoredSeed.KeyOf((ulong)read)) < share * (1L << StoredSeed.KeyBits))];

    private List<TrialOverlap> Overlap(int[] reads, SeedOptions seeds)
    {
        using var store = new SeedStore();
        _sketcher.Sketch(reads, seeds, store);
        var extents = new Boundaries();
        Array.ForEach(reads, read => extents.Add(_catalog.Length(read)));
        extents.Seal();
        using var table = new OverlapTable(store, extents, _repeats, _threads);

        ConcurrentBag<TrialOverlap> found = [];
        // Flags that only filter the output must not change which seeds are used.
        var options = new OverlapOptions(_options.Seeds.Using(seeds), _options.Chains);
        ParallelWork.For(_threads, reads.Length, () =>
        {
            var overlaps = new LinkedOverlaps(options, reads.Length, new RunCounters());
            return read =>
            {
                int length = extents.Length(read);
                foreach (Hit hit in overlaps.Of(table, read, length))
                    found.Add(new TrialOverlap(reads[read], reads[hit.Target], hit, length, extents.Length(hit.Target)));
            };
        });
        return [.. found];
    }
}
