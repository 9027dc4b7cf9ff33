using System.Collections.Concurrent;
using Blend.Hits;
using Blend.Indexing;
using Blend.Indexing.Loading;
using Blend.Mapping.Search;
using Blend.Pipeline;
using Blend.Seeding;
using Blend.Sequences;

namespace Blend.Overlap;

/// <summary>
/// The overlaps within a growing sample of the reads, found with the densest seeds, against which other seeds are judged.
/// </summary>
internal sealed class SampleOverlaps(
    SequenceCatalog catalog, PackedSketcher sketcher, SearchOptions options, RepeatOptions repeats, int threads)
{
    /// <summary>The overlaps that a sample needs in order to show a loss of 1 %.</summary>
    public const int Enough = 300;

    /// <summary>With more bases to choose from, a sample gets no larger.</summary>
    public const double MostBasesDrawnOn = MostBases / LargestShare;

    // A sample's overlaps grow as its square, so a large run needs a tiny share of its reads. With more than a quarter, the trial
    // would cost what it can save. The bases bound its memory, at under 2 GB.
    private const double FirstReads = 128, LargestShare = 0.25, MostBases = 250e6;

    private readonly Dictionary<SeedOptions, (double Mean, double Error)> _covered = [];
    private List<TrialOverlap> _wanted = [];
    private double _share;

    public int Count => _wanted.Count;

    /// <summary>Whether it lacks overlaps, and may take more reads.</summary>
    public bool CanGrow => Count < Enough && _share < Largest;

    private double Largest => LargestShareOf(catalog.Extents.Total);

    /// <summary>Whether any sample could hold a read, if the file has <paramref name="bases"/> or more.</summary>
    public static bool MayTake(int read, long bases) => IsIn(read, LargestShareOf(bases));

    /// <summary>Takes a first or a larger sample.</summary>
    public void Grow()
    {
        // Aims a third too high, so that this sample is the last; but a count near 0 says little.
        _share = Math.Min(Largest, _share == 0 ? FirstReads / catalog.Count : _share * Math.Sqrt(1.33 * Enough / (Count + 4)));
        int[] reads = [.. Enumerable.Range(0, catalog.Count).Where(read => IsIn(read, _share))];
        _wanted = TrialOverlap.WithoutRepeats(Overlap(reads, options.Seeds), reads, catalog);
        _covered.Clear();
    }

    /// <summary>The share of an overlap that other seeds cover: its mean, and the standard error of that. A lost one counts as 0.</summary>
    public (double Mean, double Error) CoveredBy(SeedOptions seeds)
    {
        if (_covered.TryGetValue(seeds, out (double, double) known))
            return known;
        SortedSet<int> reads = [.. _wanted.ConvertAll(found => found.Query), .. _wanted.ConvertAll(found => found.Target)];
        Dictionary<(int, int), int> spans = [];
        foreach (TrialOverlap found in Overlap([.. reads], seeds))
            spans[(found.Query, found.Target)] = found.Span;
        // Whole numbers add up the same in whatever order the threads found the overlaps.
        (long sum, long squares) = (0, 0);
        foreach (TrialOverlap found in _wanted)
        {
            long thousandths = Math.Min(1000, 1000L * spans.GetValueOrDefault((found.Query, found.Target)) / found.Span);
            (sum, squares) = (sum + thousandths, squares + (thousandths * thousandths));
        }
        double mean = (double)sum / Count, variance = Math.Max(0, ((double)squares / Count) - (mean * mean));
        return _covered[seeds] = (mean / 1000, Math.Sqrt(variance / (Count - 1)) / 1000);
    }

    private static double LargestShareOf(long bases) => Math.Min(LargestShare, MostBases / bases);

    // By a hash, because reads may be sorted by place, length or time.
    private static bool IsIn(int read, double share) =>
        StoredSeed.KeyOf(StoredSeed.KeyOf((ulong)read)) < share * (1L << StoredSeed.KeyBits);

    private List<TrialOverlap> Overlap(int[] reads, SeedOptions seeds)
    {
        var extents = new Boundaries();
        Array.ForEach(reads, read => extents.Add(catalog.Length(read)));
        extents.Seal();
        using var blocks = new SeedBlocks(extents);
        sketcher.Sketch(reads, seeds, blocks);
        using var table = new OverlapTable(blocks, repeats, threads);

        ConcurrentBag<TrialOverlap> found = [];
        // Flags that only filter the output must not change which seeds are used.
        var trial = new SearchOptions(options.Seeds.Using(seeds)) { Chains = options.Chains };
        ParallelWork.For(threads, reads.Length, () =>
        {
            var overlaps = new LinkedOverlaps(trial, reads.Length, new RunCounters());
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
