using System.Text;
using Blend.Hits;
using Blend.Indexing;
using Blend.Indexing.Loading;
using Blend.Overlap;
using Blend.Pipeline;
using Blend.Reading;
using Blend.Runs;

namespace Blend;

/// <summary>Finds the overlaps within a set of reads.</summary>
public static class Overlapper
{
    private const int ReadsPerRound = 512;

    /// <summary>
    /// Each overlapping pair once, with the earlier read as the query, in the order of the reads. A read that repeats itself
    /// is such a pair too. The work starts with the enumeration, and keeps only a little ahead of it.
    /// </summary>
    /// <param name="reads">The reads, which are enumerated once and not kept.</param>
    /// <param name="preset"><c>ava-hifi</c>, <c>ava-ont</c> or <c>ava-pb</c>.</param>
    /// <param name="threads">The threads to use, or 0 for one on each processor.</param>
    /// <param name="cancellation">Ends the enumeration with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="BlendException">A name or a letter is not allowed.</exception>
    public static IEnumerable<SequenceHit> Find(
        IEnumerable<NamedSequence> reads, string preset, int threads = 0, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(reads);
        threads = threads == 0 ? Environment.ProcessorCount : threads;
        MapOptions options = new MapperOptions { Preset = preset, Align = false, Threads = threads }.Resolve();
        return options.AllVersusAll
            ? Enumerate(reads, options, threads, cancellation)
            : throw new ArgumentException($"The preset {preset} is for {nameof(Mapper)}.", nameof(preset));
    }

    private static IEnumerable<SequenceHit> Enumerate(
        IEnumerable<NamedSequence> reads, MapOptions options, int threads, CancellationToken cancellation)
    {
        using var targets = new Targets(keepsBases: false, keepsFingerprints: false);
        var trial = new SeedTrial(options.ForSearch, options.Repeats, threads, cancellation);
        using (var reader = new SequenceReader(SequenceFeed.Open(reads), SequenceFeed.DisplayName))
            options = options with { Seeds = trial.Load(reader, targets) };
        using var table = new OverlapTable(targets.Seeds, targets.Catalog.Extents, options.Repeats, threads, linksWithinReads: true);

        var counters = new RunCounters();
        LinkedOverlaps[] workers =
            [.. Enumerable.Range(0, threads).Select(_ => new LinkedOverlaps(options.ForSearch, targets.Catalog.Count, counters))];
        for (int first = 0; first < targets.Catalog.Count; first += ReadsPerRound)
        {
            var found = new List<SequenceHit>[Math.Min(ReadsPerRound, targets.Catalog.Count - first)];
            int started = -1;
            ParallelWork.For(threads, found.Length, () =>
            {
                LinkedOverlaps worker = workers[Interlocked.Increment(ref started)];
                return offset =>
                {
                    cancellation.ThrowIfCancellationRequested();
                    int read = first + offset, length = targets.Catalog.Length(read);
                    string name = Encoding.UTF8.GetString(targets.Catalog.Name(read));
                    found[offset] = [];
                    foreach (Hit hit in worker.Of(table, read, length))
                        found[offset].Add(new SequenceHit(name, length, hit, targets.Catalog));
                };
            });
            foreach (SequenceHit hit in found.SelectMany(hits => hits))
                yield return hit;
        }
    }
}
