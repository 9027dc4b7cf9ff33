using System.Collections.Concurrent;
using Blend.Hits;
using Blend.Indexing;
using Blend.Indexing.Loading;
using Blend.Pipeline;
using Blend.Seeding;
using Blend.Sequences;

namespace Blend.Overlap;

/// <summary>
/// The overlaps within a sample of the reads, found with the densest seeds, against which other seeds are judged. The matches of
/// a repeat's copies are left out: they are weak, they outnumber the true overlaps of a large genome, and nobody misses them.
/// </summary>
internal sealed class SampleOverlaps
{
    /// <summary>So many overlaps show a loss of one in a hundred.</summary>
    public const int Enough = 300;

    // A sample's overlaps grow as its square, so a large run needs a tiny share of its reads. With more than a quarter, the trial
    // would cost what it can save. The bases bound its memory, at about 2 GB.
    private const double FirstReads = 64, LargestShare = 0.25, MostBases = 250e6;

    // Assemblers ignore shorter overlaps of long reads.
    private const int UsefulLength = 2000;

    // A read that lies under so many times the median depth of reads, itself included, is taken for a repeat.
    private const double RepeatFactor = 2.5;

    private readonly SequenceCatalog _catalog;
    private readonly PackedSketcher _sketcher;
    private readonly OverlapOptions _options;
    private readonly RepeatOptions _repeats;
    private readonly int _threads;
    private readonly List<Found> _wanted = [];

    public SampleOverlaps(SequenceCatalog catalog, PackedSketcher sketcher, OverlapOptions options, RepeatOptions repeats, int threads)
    {
        (_catalog, _sketcher, _options, _repeats, _threads) = (catalog, sketcher, options, repeats, threads);
        double largest = Math.Min(LargestShare, MostBases / catalog.Extents.Total);
        for (double share = FirstReads / catalog.Count, tried = 0; Count < Enough && tried < largest;)
        {
            int[] reads = Sample(tried = Math.Min(share, largest));
            _wanted = WithoutRepeats(reads, Overlap(reads, options.Seeds));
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
        foreach (Found found in Overlap([.. reads], seeds))
            spans[(found.Query, found.Target)] = found.Span;
        // Whole numbers add up the same in whatever order the threads found the overlaps.
        long thousandths = 0;
        foreach (Found found in _wanted)
            thousandths += Math.Min(1000, 1000L * spans.GetValueOrDefault((found.Query, found.Target)) / found.Span);
        return thousandths / (1000.0 * Count);
    }

    // A true overlap would run on to an end of a read on both sides. A repeat's copies stop short of that, or meet only at tips.
    private static bool LooksTrue(Hit hit, int queryLength, int targetLength)
    {
        (int before, int after) = hit.Clips(queryLength);
        long whole = (long)Math.Min(before, hit.TargetStart) + hit.QuerySpan + Math.Min(after, targetLength - hit.TargetEnd);
        return hit.QuerySpan >= whole * 2 / 3 && whole >= Math.Min(UsefulLength, Math.Min(queryLength, targetLength) / 2);
    }

    private List<Found> WithoutRepeats(int[] reads, List<Found> overlaps)
    {
        Dictionary<int, long> covered = [];
        foreach (Found found in overlaps)
        {
            covered[found.Query] = covered.GetValueOrDefault(found.Query) + found.Span;
            covered[found.Target] = covered.GetValueOrDefault(found.Target) + found.Span;
        }
        double[] depths = Array.ConvertAll(reads, DepthOf);
        Array.Sort(depths);
        return overlaps.FindAll(found =>
            found.LooksTrue && Math.Max(DepthOf(found.Query), DepthOf(found.Target)) < RepeatFactor * depths[depths.Length / 2]);

        double DepthOf(int read) => 1 + ((double)covered.GetValueOrDefault(read) / Math.Max(1, _catalog.Length(read)));
    }

    // By a hash, because reads may be sorted by place, length or time.
    private int[] Sample(double share) => [.. Enumerable.Range(0, _catalog.Count)
        .Where(read => StoredSeed.KeyOf(StoredSeed.KeyOf((ulong)read)) < share * (1L << StoredSeed.KeyBits))];

    private List<Found> Overlap(int[] reads, SeedOptions seeds)
    {
        using var store = new SeedStore();
        _sketcher.Sketch(reads, seeds, store);
        var extents = new Boundaries();
        Array.ForEach(reads, read => extents.Add(_catalog.Length(read)));
        extents.Seal();
        using var table = new OverlapTable(store, extents, _repeats, _threads);

        ConcurrentBag<Found> found = [];
        // Flags that only filter the output must not change which seeds are used.
        var options = new OverlapOptions(_options.Seeds.Using(seeds), _options.Chains);
        ParallelWork.For(_threads, reads.Length, () =>
        {
            var overlaps = new LinkedOverlaps(options, reads.Length, new RunCounters());
            return read =>
            {
                int length = extents.Length(read);
                foreach (Hit hit in overlaps.Of(table, read, length))
                    found.Add(new(reads[read], reads[hit.Target], hit.QuerySpan, LooksTrue(hit, length, extents.Length(hit.Target))));
            };
        });
        return [.. found];
    }

    private sealed record Found(int Query, int Target, int Span, bool LooksTrue);
}
