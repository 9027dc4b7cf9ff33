using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using Blend.Pipeline;
using Blend.Platform;
using Blend.Sequences;

namespace Blend.Indexing;

/// <summary>
/// What a range of queries needs of a <see cref="SpilledOverlapTable"/>. The range's seeds are sorted and merged with the
/// targets', so the table's file is read once and in order.
/// </summary>
internal sealed class OverlapPart : ILinkedReads, IDisposable
{
    private const int PartitionsPerTask = 8, SkipLength = 16;

    private readonly SpilledOverlapTable _table;
    private readonly OverlapQueries _queries;
    private readonly int _firstRead, _ownShift, _targetShift;
    private readonly SeedStore _store = new();
    private readonly AppendBuffer<Occurrence> _occurrences = new();

    public OverlapPart(SpilledOverlapTable table, OverlapQueries queries, int firstRead, int endRead, int threads)
    {
        (_table, _queries, _firstRead) = (table, queries, firstRead);
        CopySeeds(endRead);
        // The keys keep as many bits as the targets' do, and the rest of a word has room for the seed's number.
        _targetShift = table.Index.PayloadBits;
        _ownShift = 64 - SortedSeeds.WordKeyBitsFor(_targetShift);
        using var own = new SortedSeeds(SeedBins.From(_store, extents: null, threads), _ownShift, threads);
        var idle = new ConcurrentStack<Merger>();
        while (own.NextRound())
        {
            own.Sort();
            ParallelWork.For(threads, (own.Round.End - own.Round.First) / PartitionsPerTask, () => task =>
            {
                Merger merger = idle.TryPop(out Merger? used) ? used : new Merger();
                int first = own.Round.First + (task * PartitionsPerTask);
                for (int partition = first; partition < first + PartitionsPerTask; partition++)
                {
                    Merge(own.Partition(partition), table.Index.Read(partition, ref merger.Room), merger.Found, merger.Links);
                    Keep(merger.Found, merger.Links);
                }
                table.Index.Evict(first, first + PartitionsPerTask);
                idle.Push(merger);
            });
        }
    }

    public unsafe ref Occurrence FirstOccurrence => ref *_occurrences.Items.Pointer;

    public ReadOnlySpan<StoredSeed> SeedsOf(int read) => _store.Of(read - _firstRead);

    public int SameTarget(int read) => _queries.SameTargets?[read] ?? read;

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
        Boundaries owners = _queries.Seeds.Owners;
        _queries.Seeds.Seeds.Stream(
            owners.Start(_firstRead), owners.Start(endRead), bytes => _store.Append(MemoryMarshal.Cast<byte, StoredSeed>(bytes)));
        for (int read = _firstRead; read < endRead; read++)
            _store.Owners.Add(owners.Length(read));
    }

    private void Merge(ReadOnlySpan<ulong> own, ReadOnlySpan<ulong> all, List<Occurrence> found, List<Link> links)
    {
        for (int next = 0, end = 0; next < own.Length;)
        {
            ulong key = own[next] >> _ownShift;
            int ownEnd = SkipBelow(own, next, _ownShift, key + 1), start = SkipBelow(all, end, _targetShift, key);
            end = SkipBelow(all, start, _targetShift, key + 1);
            if (end > start)
                LinkGroup(own[next..ownEnd], all[start..end], found, links);
            next = ownEnd;
        }
    }

    // The words of one key. Only those postings are copied that some seed of the range links to.
    private void LinkGroup(ReadOnlySpan<ulong> own, ReadOnlySpan<ulong> postings, List<Occurrence> found, List<Link> links)
    {
        if (postings.Length > _table.CutOff)
        {
            foreach (ulong word in own)
                _store.Seeds[OrdinalOf(word)].MarkRepetitive();
        }
        else if (_queries.SameTargets is { } sameTargets)
        {
            LinkToTargets(own, postings, sameTargets, found, links);
        }
        else if (postings.Length > 1)
        {
            LinkToLater(own, postings, found, links);
        }
    }

    // The range's own words stand for consecutive postings.
    private void LinkToLater(ReadOnlySpan<ulong> own, ReadOnlySpan<ulong> postings, List<Occurrence> found, List<Link> links)
    {
        int later = 0, copied = 0;
        while (LastBaseOf(postings[later]) < _table.Extents.Start(_firstRead))
            later++;
        foreach (ulong word in own)
        {
            later++;
            int count = Math.Min(postings.Length - later, StoredSeed.MaxLinked);
            for (copied = Math.Max(copied, later); copied < later + count; copied++)
                found.Add(OccurrenceOf(postings[copied]));
            links.Add(new Link(OrdinalOf(word), found.Count - count, count));
        }
    }

    // Queries that are no targets leave nothing out, and so share one copy.
    private void LinkToTargets(ReadOnlySpan<ulong> own, ReadOnlySpan<ulong> postings, int[] sameTargets, List<Occurrence> found,
        List<Link> links)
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
            for (int i = 0; i < postings.Length && found.Count - first < StoredSeed.MaxLinked; i++)
            {
                Occurrence occurrence = OccurrenceOf(postings[i]);
                if (same < 0 || !_queries.Ledger!.LeavesOut(same, end, occurrence, _queries.SkipsDual))
                    found.Add(occurrence);
            }
            links.Add(new Link(OrdinalOf(word), first, found.Count - first));
            shared = same < 0 ? links[^1] : shared;
        }
    }

    private long OrdinalOf(ulong word) => (long)((word & ((1ul << _ownShift) - 1)) >> 1);

    private int ReadOf(ulong word) => _firstRead + _store.Owners.RangeOf(OrdinalOf(word));

    private long LastBaseOf(ulong posting) => (long)((posting & ((1ul << _targetShift) - 1)) >> 1);

    private Occurrence OccurrenceOf(ulong posting) => Occurrence.Of(new Posting(LastBaseOf(posting), (uint)posting & 1), _table.Extents);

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

    /// <summary>One thread's scratch memory.</summary>
    private sealed class Merger
    {
        public readonly List<Occurrence> Found = [];
        public readonly List<Link> Links = [];
        public Scratch<ulong> Room;
    }
}
