using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Blend.Chaining;
using Blend.Indexing;
using Blend.Platform;

namespace Blend.Overlap;

/// <summary>Those of a query's seeds that occur in other reads, each of which makes at most <paramref name="cap"/> anchors.</summary>
internal readonly ref struct LinkedSeeds(ReadOnlySpan<StoredSeed> seeds, int cap, int anchorCount)
{
    public ReadOnlySpan<StoredSeed> Seeds { get; } = seeds;

    public int Cap { get; } = cap;

    public int AnchorCount { get; } = anchorCount;
}

/// <summary>The anchors that a query has with one strand of one read.</summary>
/// <param name="Id">Twice the read's number, plus 1 for opposite strands.</param>
/// <param name="First">Where its anchors start.</param>
/// <param name="Count">How many there are.</param>
internal readonly record struct AnchorGroup(int Id, int First, int Count)
{
    public int Read => Id >> 1;

    public bool IsReverse => (Id & 1) != 0;
}

/// <summary>
/// Turns a query's linked seeds into anchors, grouped by read and strand. Anchors arise in query order, so one stable counting
/// sort readies them for chaining. Its passes run over one flat list, because a loop for each seed would mispredict its end.
/// One instance serves one thread.
/// </summary>
internal sealed unsafe class OverlapAnchors(int readCount, int fewestInGroup)
{
    private const int PrefetchDistance = 16, Lanes = 8;

    // An entry for each group: first its size, then the slot from which it fills. All are 0 between queries.
    private readonly int[] _table = new int[2 * readCount];
    private readonly RadixSorter _sorter = new();
    private Scratch<int> _groupIds, _ranks, _metIds;
    private Scratch<ulong> _order;
    private Scratch<AnchorGroup> _groups;
    private AnchorScratch _listed, _grouped;

    /// <summary>Returns the groups that are large enough, in order. They and their anchors last until the next call.</summary>
    public ReadOnlySpan<AnchorGroup> Collect(int queryLength, in LinkedSeeds seeds, ref Occurrence occurrences, out AnchorColumns anchors)
    {
        int count = seeds.AnchorCount;
        AnchorColumns listed = _listed.Take(count);
        Span<int> groupIds = _groupIds.Take(count), ranks = _ranks.Take(count);
        fixed (Occurrence* first = &occurrences)
            List(queryLength, seeds, first, groupIds, listed);
        Rank(groupIds, ranks);
        Span<int> met = MetIds(groupIds, ranks);
        ReadOnlySpan<AnchorGroup> groups = Place(met);
        anchors = _grouped.Take(count);
        Scatter(groupIds, ranks, listed, anchors);
        foreach (int id in met)
            _table[id] = 0;
        return groups;
    }

    // Eight occurrences are copied at a time. Those past a seed's last are overwritten by the next seed's.
    private static void List(int queryLength, in LinkedSeeds seeds, Occurrence* occurrences, Span<int> groupIds, in AnchorColumns listed)
    {
        ReadOnlySpan<StoredSeed> linked = seeds.Seeds;
        ref int ids = ref MemoryMarshal.GetReference(groupIds), targetEnds = ref MemoryMarshal.GetReference(listed.TargetEnds);
        ref int queryEnds = ref MemoryMarshal.GetReference(listed.QueryEnds), spans = ref MemoryMarshal.GetReference(listed.Spans);
        int cap = seeds.Cap;
        for (int i = 0; i < Math.Min(PrefetchDistance, linked.Length); i++)
            Prefetch(linked[i], occurrences);
        nuint end = 0;
        for (int i = 0; i < linked.Length; i++)
        {
            if (i + PrefetchDistance < linked.Length)
                Prefetch(linked[i + PrefetchDistance], occurrences);
            StoredSeed seed = linked[i];
            Vector256<int> strand = Vector256.Create((int)seed.StrandBit), span = Vector256.Create(seed.Span);
            Vector256<int> forwardEnd = Vector256.Create(seed.End), toMirrored = forwardEnd ^ Vector256.Create(queryLength - seed.Start);
            int* from = (int*)(occurrences + seed.FirstLinked);
            nuint at = end;
            end += (nuint)Math.Min(seed.LinkedCount, cap);
            do
            {
                Simd.Unzip(Vector256.Load(from), Vector256.Load(from + Lanes), out Vector256<int> ends, out Vector256<int> id);
                id ^= strand;
                id.StoreUnsafe(ref ids, at);
                ends.StoreUnsafe(ref targetEnds, at);
                (forwardEnd ^ (toMirrored & ((id << 31) >> 31))).StoreUnsafe(ref queryEnds, at);
                span.StoreUnsafe(ref spans, at);
                from += 2 * Lanes;
            }
            while ((at += Lanes) < end);
        }
    }

    // The first two cache lines, which every seed reads, and the last two.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Prefetch(in StoredSeed seed, Occurrence* occurrences)
    {
        Occurrence* first = occurrences + seed.FirstLinked, lastEight = first + ((seed.LinkedCount - 1) & -Lanes);
        Simd.Prefetch(in first[0]);
        Simd.Prefetch(in first[Lanes - 1]);
        Simd.Prefetch(in lastEight[0]);
        Simd.Prefetch(in lastEight[Lanes - 1]);
    }

    // An anchor's rank is the number of earlier ones in its group.
    private void Rank(ReadOnlySpan<int> groupIds, Span<int> ranks)
    {
        fixed (int* sizes = _table, ids = groupIds, rank = ranks)
        {
            nint i = 0;
            for (; i + 4 <= groupIds.Length; i += 4)
            {
                uint a = (uint)ids[i], b = (uint)ids[i + 1], c = (uint)ids[i + 2], d = (uint)ids[i + 3];
                rank[i] = sizes[a]++;
                rank[i + 1] = sizes[b]++;
                rank[i + 2] = sizes[c]++;
                rank[i + 3] = sizes[d]++;
            }
            for (; i < groupIds.Length; i++)
                rank[i] = sizes[ids[i]]++;
        }
    }

    private Span<int> MetIds(ReadOnlySpan<int> groupIds, ReadOnlySpan<int> ranks)
    {
        Span<int> met = _metIds.Take(Math.Min(groupIds.Length, _table.Length));
        ref int rank = ref MemoryMarshal.GetReference(ranks);
        int count = 0;
        for (int start = 0; start < ranks.Length; start += 64)
        {
            ulong firsts = 0;
            for (int i = 64 - Lanes; i >= 0; i -= Lanes)
            {
                var isFirst = Vector256.Equals(Vector256.LoadUnsafe(ref rank, (nuint)(start + i)), Vector256<int>.Zero);
                firsts = (firsts << Lanes) | isFirst.ExtractMostSignificantBits();
            }
            if (ranks.Length - start < 64)
                firsts &= (1ul << (ranks.Length - start)) - 1;
            for (; firsts != 0; firsts &= firsts - 1)
                met[count++] = groupIds[start + BitOperations.TrailingZeroCount(firsts)];
        }
        return met[..count];
    }

    // A reverse group fills backwards from its end, because its query positions are mirrored.
    private Span<AnchorGroup> Place(ReadOnlySpan<int> met)
    {
        Span<ulong> order = _order.Take(met.Length + 1);
        int[] table = _table;
        int count = 0, first = 0, fewest = fewestInGroup;
        foreach (int id in met)
        {
            int size = table[id];
            table[id] = first + (size & -(id & 1));
            order[count] = ((ulong)id << 32) | (uint)size;
            count += size >= fewest ? 1 : 0;
            first += size;
        }
        _sorter.Sort(order[..count], 32, int.Log2(table.Length) + 1);
        Span<AnchorGroup> groups = _groups.Take(count);
        for (int i = 0; i < groups.Length; i++)
        {
            int id = (int)(order[i] >> 32), size = (int)order[i];
            groups[i] = new AnchorGroup(id, table[id] - (size & -(id & 1)), size);
        }
        return groups;
    }

    private void Scatter(ReadOnlySpan<int> groupIds, ReadOnlySpan<int> ranks, in AnchorColumns from, in AnchorColumns to)
    {
        fixed (int* origins = _table, ids = groupIds, rank = ranks, targetEnds = from.TargetEnds, queryEnds = from.QueryEnds)
        fixed (int* spans = from.Spans, toTargetEnds = to.TargetEnds, toQueryEnds = to.QueryEnds, toSpans = to.Spans)
        {
            for (nint i = 0; i < groupIds.Length; i++)
            {
                uint id = (uint)ids[i], slot = (uint)(origins[id] + (rank[i] ^ -(int)(id & 1)));
                toTargetEnds[slot] = targetEnds[i];
                toQueryEnds[slot] = queryEnds[i];
                toSpans[slot] = spans[i];
            }
        }
    }
}
