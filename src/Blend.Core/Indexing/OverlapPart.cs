using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using Blend.Pipeline;
using Blend.Platform;
using Blend.Sequences;

namespace Blend.Indexing;

/// <summary>
/// What a range of queries needs of a <see cref="SpilledOverlapTable"/>. The range's seeds are sorted before they are looked up, so the
/// table's file is read once and in order.
/// </summary>
internal sealed class OverlapPart : ILinkedReads, IDisposable
{
    private const int PartitionsPerTask = 8, LinksAhead = 32;

    private readonly SpilledOverlapTable _table;
    private readonly OverlapQueries _queries;
    private readonly int _firstRead, _keyBits;
    private readonly SeedStore _store = new();
    private readonly AppendBuffer<Occurrence> _occurrences = new();

    public OverlapPart(SpilledOverlapTable table, OverlapQueries queries, int firstRead, int endRead, int threads)
    {
        (_table, _queries, _firstRead) = (table, queries, firstRead);
        CopySeeds(endRead);
        // The keys keep as many bits as the targets' do, and the rest of a word has room for the seed's number.
        _keyBits = SortedSeeds.WordKeyBitsFor(table.Index.PayloadBits);
        using var own = new SortedSeeds(SeedBins.From(_store, extents: null, threads), KeyShift, threads);
        var idle = new ConcurrentStack<(List<Occurrence>, List<Link>)>();
        while (own.NextRound())
        {
            own.Sort();
            ParallelWork.For(threads, (own.Round.End - own.Round.First) / PartitionsPerTask, () => task =>
            {
                (List<Occurrence> found, List<Link> links) = idle.TryPop(out (List<Occurrence>, List<Link>) used) ? used : ([], []);
                int first = own.Round.First + (task * PartitionsPerTask);
                for (int partition = first; partition < first + PartitionsPerTask; partition++)
                {
                    LookUp(partition, own.Partition(partition), found, links);
                    Keep(found, links);
                }
                table.Index.Evict(first, first + PartitionsPerTask);
                idle.Push((found, links));
            });
        }
    }

    public unsafe ref Occurrence FirstOccurrence => ref *_occurrences.Items.Pointer;

    private int KeyShift => 64 - _keyBits;

    public ReadOnlySpan<StoredSeed> SeedsOf(int read) => _store.Of(read - _firstRead);

    public int SameTarget(int read) => _queries.SameTargets?[read] ?? read;

    public void Dispose()
    {
        _store.Dispose();
        _occurrences.Dispose();
    }

    private void CopySeeds(int endRead)
    {
        Boundaries owners = _queries.Seeds.Owners;
        _queries.Seeds.Seeds.Stream(
            owners.Start(_firstRead), owners.Start(endRead), bytes => _store.Append(MemoryMarshal.Cast<byte, StoredSeed>(bytes)));
        for (int read = _firstRead; read < endRead; read++)
            _store.Owners.Add(owners.Length(read));
    }

    private void LookUp(int partition, ReadOnlySpan<ulong> words, List<Occurrence> found, List<Link> links)
    {
        Span<ulong> keys = stackalloc ulong[SeedIndex.GroupSize];
        Span<PostingRange> postings = stackalloc PostingRange[SeedIndex.GroupSize];
        Span<int> ends = stackalloc int[SeedIndex.GroupSize];
        var burst = new PrefetchBurst();
        ulong topBits = (ulong)partition << SortedSeeds.BitsBelowPartition;
        for (int next = 0, shift = KeyShift; next < words.Length;)
        {
            // Each distinct key, and where its words end. Whether a word is the last of its key cannot be predicted.
            int count = 0;
            for (int i = next; i < words.Length && count < keys.Length; i++)
            {
                keys[count] = topBits | (words[i] >> shift << (SortedSeeds.BitsBelowPartition - _keyBits));
                ends[count] = i + 1;
                count += i + 1 == words.Length || words[i] >> shift != words[i + 1] >> shift ? 1 : 0;
            }
            _table.Index.Find(keys[..count], postings[..count], ref burst);
            for (int key = 0; key < count; next = ends[key++])
            {
                if (postings[key].Count > 0)
                    LinkGroup(words[next..ends[key]], postings[key], found, links);
            }
        }
    }

    // The words of one key. Only those postings are copied that some seed of the range links to.
    private void LinkGroup(ReadOnlySpan<ulong> own, PostingRange postings, List<Occurrence> found, List<Link> links)
    {
        if (postings.Count > _table.CutOff)
        {
            foreach (ulong word in own)
                _store.Seeds[OrdinalOf(word)].MarkRepetitive();
        }
        else if (_queries.SameTargets is { } sameTargets)
        {
            LinkToTargets(own, postings, sameTargets, found, links);
        }
        else if (postings.Count > 1)
        {
            LinkToLater(own, postings, found, links);
        }
    }

    // The range's own words stand for consecutive postings.
    private void LinkToLater(ReadOnlySpan<ulong> own, PostingRange postings, List<Occurrence> found, List<Link> links)
    {
        int later = 0, copied = 0;
        while (_table.Index[postings.First + later].LastBase < _table.Extents.Start(_firstRead))
            later++;
        foreach (ulong word in own)
        {
            later++;
            int count = Math.Min(postings.Count - later, StoredSeed.MaxLinked);
            for (copied = Math.Max(copied, later); copied < later + count; copied++)
                found.Add(OccurrenceOf(postings.First + copied));
            links.Add(new Link(OrdinalOf(word), found.Count - count, count));
        }
    }

    // Queries that are no targets leave nothing out, and so share one copy.
    private void LinkToTargets(ReadOnlySpan<ulong> own, PostingRange postings, int[] sameTargets, List<Occurrence> found, List<Link> links)
    {
        Link? shared = null;
        foreach (ulong word in own)
        {
            int same = sameTargets[ReadOf(word)], first = found.Count;
            if (same < 0 && shared is { } copy)
            {
                links.Add(copy with { Ordinal = OrdinalOf(word) });
                continue;
            }
            int end = _store.Seeds[OrdinalOf(word)].End;
            for (int i = 0; i < postings.Count && found.Count - first < StoredSeed.MaxLinked; i++)
            {
                Occurrence occurrence = OccurrenceOf(postings.First + i);
                if (same < 0 || !_queries.Ledger!.LeavesOut(same, end, occurrence, _queries.SkipsDual))
                    found.Add(occurrence);
            }
            links.Add(new Link(OrdinalOf(word), first, found.Count - first));
            shared = same < 0 ? links[^1] : shared;
        }
    }

    private long OrdinalOf(ulong word) => (long)((word & ((1ul << KeyShift) - 1)) >> 1);

    private int ReadOf(ulong word) => _firstRead + _store.Owners.RangeOf(OrdinalOf(word));

    private Occurrence OccurrenceOf(long posting) => Occurrence.Of(_table.Index[posting], _table.Extents);

    private void Keep(List<Occurrence> found, List<Link> links)
    {
        long origin;
        lock (_occurrences)
        {
            origin = _occurrences.Count;
            _occurrences.Append(CollectionsMarshal.AsSpan(found));
        }
        for (int i = 0; i < links.Count; i++)
        {
            Simd.Prefetch(in _store.Seeds[links[Math.Min(i + LinksAhead, links.Count - 1)].Ordinal]);
            _store.Seeds[links[i].Ordinal].Link(origin + links[i].First, links[i].Count);
        }
        found.Clear();
        links.Clear();
    }

    private readonly record struct Link(long Ordinal, int First, int Count);
}
