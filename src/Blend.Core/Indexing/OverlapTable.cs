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

    // First the dealt words; in the end the links of the shared ones, which are of no more use, and then their occurrences.
    private readonly NativeBuffer<ulong> _words;

    /// <summary>Links the store's seeds, to later reads and perhaps within their own, and takes the store over.</summary>
    public OverlapTable(SeedStore store, Boundaries extents, RepeatOptions repeats, int threads, bool linksWithinReads = false)
    {
        (_store, _words) = (store, new NativeBuffer<ulong>(store.Count));
        (SeedDealer dealer, PositionPayload payload) = (new(store, threads), new(extents));
        dealer.Deal(payload, _words, 0, SortedSeeds.Partitions, freesStore: false);

        var shared = new SharedWords(_words, dealer.PartitionStarts);
        var layout = new OccurrenceLayout(extents.Total, store.Count, threads);
        SeedGroups[] groups = [.. Enumerable.Range(0, threads).Select(thread => new SeedGroups(extents, layout, thread))];
        ForEachPartition(groups, (own, partition) =>
        {
            own.Number(shared.Dealt(partition));
            shared.Keep(partition, payload.Bits);
        });
        var histogram = new OccurrenceHistogram();
        Array.ForEach(groups, own => histogram.Add(own.Histogram));
        CutOff = repeats.CutOff(histogram);

        shared.Join();
        layout.Place(shared.Count);
        _words.Resize(2 * shared.Count);
        using NativeBuffer<Occurrence> table = _words.View<Occurrence>(0, _words.Length);
        ForEachPartition(groups, (own, partition) => own.Link(shared.Of(partition), table, CutOff, linksWithinReads));
        dealer.Collect(shared);
        _words.Discard(0, shared.Count);
    }

    public int CutOff { get; }

    public long SeedCount => _store.Count;

    public unsafe ref Occurrence FirstOccurrence => ref *(Occurrence*)_words.Pointer;

    public ReadOnlySpan<StoredSeed> SeedsOf(int read) => _store.Of(read);

    public int SameTarget(int read) => read;

    public void Dispose()
    {
        _store.Dispose();
        _words.Dispose();
    }

    // A partition has the same owner in both passes, because the room that the first reserves is the owner's.
    private static void ForEachPartition(SeedGroups[] owners, Action<SeedGroups, int> work) =>
        ParallelWork.For(owners.Length, owners.Length, () => owner =>
        {
            for (int partition = owner; partition < SortedSeeds.Partitions; partition += owners.Length)
                work(owners[owner], partition);
        });
}
