using System.Runtime.InteropServices;
using Blend.Pipeline;
using Blend.Sequences;

namespace Blend.Indexing;

/// <summary>
/// What a range of reads needs of a <see cref="SpilledOverlapTable"/>. The range's seeds are sorted and merged with all
/// seeds, so the table's file is read once and in order.
/// </summary>
internal sealed class OverlapPart : ILinkedReads, IDisposable
{
    private const int PartitionsPerTask = 8, SkipLength = 16;

    private readonly SpilledOverlapTable _table;
    private readonly int _firstRead;
    private readonly SeedStore _store = new();
    private readonly AppendBuffer<Occurrence> _occurrences = new();

    public OverlapPart(SpilledOverlapTable table, int firstRead, int endRead, int threads)
    {
        (_table, _firstRead) = (table, firstRead);
        CopySeeds(endRead);
        using SortedSeeds own = SortedSeeds.Build(_store, new OrdinalPayload(table.Extents), threads);
        ParallelWork.For(threads, SortedSeeds.Partitions / PartitionsPerTask, () =>
        {
            (List<Occurrence> found, List<Link> links) = ([], []);
            return task =>
            {
                int first = task * PartitionsPerTask;
                for (int partition = first; partition < first + PartitionsPerTask; partition++)
                {
                    Merge(own.Partition(partition), table.Sorted.Partition(partition), found, links);
                    Keep(found, links);
                }
                table.Sorted.Evict(first, first + PartitionsPerTask);
            };
        });
    }

    public unsafe ref Occurrence FirstOccurrence => ref *_occurrences.Items.Pointer;

    public ReadOnlySpan<StoredSeed> SeedsOf(int read) => _store.Of(read - _firstRead);

    public void Dispose()
    {
        _store.Dispose();
        _occurrences.Dispose();
    }

    private static int SkipBelow(ReadOnlySpan<ulong> words, int at, int keyShift, ulong key)
    {
        while (at + SkipLength < words.Length && words[at + SkipLength] >> keyShift < key)
            at += SkipLength;
        while (at < words.Length && words[at] >> keyShift < key)
            at++;
        return at;
    }

    private void CopySeeds(int endRead)
    {
        Boundaries owners = _table.Store.Owners;
        _table.Store.Seeds.Stream(
            owners.Start(_firstRead), owners.Start(endRead), bytes => _store.Append(MemoryMarshal.Cast<byte, StoredSeed>(bytes)));
        for (int read = _firstRead; read < endRead; read++)
            _store.Owners.Add(owners.Length(read));
    }

    private void Merge(ReadOnlySpan<ulong> own, ReadOnlySpan<ulong> all, List<Occurrence> found, List<Link> links)
    {
        int keyShift = _table.Sorted.PayloadBits;
        for (int next = 0, end = 0; next < own.Length;)
        {
            ulong key = own[next] >> keyShift;
            int ownEnd = SkipBelow(own, next, keyShift, key + 1), start = SkipBelow(all, end, keyShift, key);
            end = SkipBelow(all, start, keyShift, key + 1);
            if (end - start > 1)
                LinkGroup(own[next..ownEnd], all[start..end], found, links);
            next = ownEnd;
        }
    }

    // The words of one key. Only those postings are copied that some seed of the range links to.
    private void LinkGroup(ReadOnlySpan<ulong> own, ReadOnlySpan<ulong> postings, List<Occurrence> found, List<Link> links)
    {
        Boundaries extents = _table.Extents;
        ulong payloadMask = (1ul << _table.Sorted.PayloadBits) - 1;
        int later = 0, copied = 0;
        foreach (ulong word in own)
        {
            long ordinal = (long)(word & payloadMask);
            if (postings.Length > _table.CutOff)
            {
                _store.Seeds[ordinal].MarkRepetitive();
                continue;
            }
            long readEnd = extents.End(_firstRead + _store.Owners.RangeOf(ordinal));
            while (later < postings.Length && (long)((postings[later] & payloadMask) >> 1) < readEnd)
                later++;
            int count = Math.Min(postings.Length - later, StoredSeed.MaxLinked);
            for (copied = Math.Max(copied, later); copied < later + count; copied++)
            {
                long lastBase = (long)((postings[copied] & payloadMask) >> 1);
                int read = extents.RangeOf(lastBase);
                found.Add(new Occurrence((int)(lastBase - extents.Start(read)) + 1, ((uint)read << 1) | ((uint)postings[copied] & 1)));
            }
            links.Add(new Link(ordinal, found.Count - count, count));
        }
    }

    private void Keep(List<Occurrence> found, List<Link> links)
    {
        long origin;
        lock (_occurrences)
        {
            origin = _occurrences.Count;
            _occurrences.Append(CollectionsMarshal.AsSpan(found));
        }
        foreach (Link link in links)
            _store.Seeds[link.Ordinal].Link(origin + link.First, link.Count);
        found.Clear();
        links.Clear();
    }

    private readonly record struct Link(long Ordinal, int First, int Count);
}
