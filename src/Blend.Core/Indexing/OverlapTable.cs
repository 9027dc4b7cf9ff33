using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Blend.Pipeline;
using Blend.Platform;
using Blend.Sequences;

namespace Blend.Indexing;

/// <summary>Where a seed ends in a read.</summary>
/// <param name="End">One past the seed's last base.</param>
/// <param name="ReadAndStrand">Twice the read's number, plus 1 if the seed's hash came from the reverse strand.</param>
internal readonly record struct Occurrence(int End, uint ReadAndStrand)
{
    public int Read => (int)(ReadAndStrand >> 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Occurrence Of(Posting posting, Boundaries extents)
    {
        int read = extents.RangeOf(posting.LastBase);
        return new Occurrence((int)(posting.LastBase - extents.Start(read)) + 1, ((uint)read << 1) | posting.StrandBit);
    }
}

/// <summary>Reads whose seeds link to those of their occurrences that they may overlap by.</summary>
internal interface ILinkedReads
{
    /// <summary>What <see cref="StoredSeed.FirstLinked"/> counts from.</summary>
    ref Occurrence FirstOccurrence { get; }

    ReadOnlySpan<StoredSeed> SeedsOf(int read);

    /// <summary>The target that is the same read, or -1.</summary>
    int SameTarget(int read);
}

/// <summary>
/// The index for reads against themselves. Each seed links straight to its later occurrences, so that a query needs no
/// sketching and no look-up, and meets each pair once. It is built in passes that run through memory in order or stay within
/// a partition, which keeps the cost of a seed about the same for any number of them.
/// </summary>
internal sealed class OverlapTable : ILinkedReads, IDisposable
{
    private readonly SeedStore _store;
    private readonly OccurrenceLayout _layout;

    /// <summary>Links the store's seeds, to later reads and perhaps within their own, and takes the store over.</summary>
    public OverlapTable(SeedStore store, Boundaries extents, RepeatOptions repeats, int threads, bool linksWithinReads = false)
    {
        (_store, _layout) = (store, new OccurrenceLayout(extents.Total, store.Count));
        var dealer = new SeedDealer(store, threads);
        using var words = new NativeBuffer<ulong>(store.Count);
        dealer.Deal(new PositionPayload(extents), words, 0, SortedSeeds.Partitions, freesStore: false);

        var histograms = new ConcurrentBag<OccurrenceHistogram>();
        ParallelWork.For(threads, SortedSeeds.Partitions, () =>
        {
            (SeedGroups groups, OccurrenceHistogram own) = (new(extents, _layout), new());
            histograms.Add(own);
            return partition => groups.Number(WordsOf(partition), own);
        });
        var histogram = new OccurrenceHistogram();
        foreach (OccurrenceHistogram own in histograms)
            histogram.Add(own);
        CutOff = repeats.CutOff(histogram);

        _layout.Allocate();
        ParallelWork.For(threads, SortedSeeds.Partitions, () =>
        {
            var groups = new SeedGroups(extents, _layout);
            return partition => groups.Link(WordsOf(partition), CutOff, linksWithinReads);
        });
        dealer.Collect(words);

        Span<ulong> WordsOf(int partition) => words.Slice(
            dealer.PartitionStarts[partition], checked((int)(dealer.PartitionStarts[partition + 1] - dealer.PartitionStarts[partition])));
    }

    public int CutOff { get; }

    public long SeedCount => _store.Count;

    public unsafe ref Occurrence FirstOccurrence => ref *_layout.Occurrences.Pointer;

    public ReadOnlySpan<StoredSeed> SeedsOf(int read) => _store.Of(read);

    public int SameTarget(int read) => read;

    public void Dispose()
    {
        _store.Dispose();
        _layout.Dispose();
    }
}
