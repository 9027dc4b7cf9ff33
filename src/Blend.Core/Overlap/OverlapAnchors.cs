using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Blend.Chaining;
using Blend.Indexing;
using Blend.Platform;
using Blend.Seeding;

namespace Blend.Overlap;

/// <summary>
/// Turns a query's linked seeds into anchors, grouped by read and strand. Anchors arise in query order, so one stable counting
/// sort readies them for chaining. Its passes run over one flat list, because a loop for each seed would mispredict its end.
/// One instance serves one thread.
/// </summary>
internal sealed unsafe class OverlapAnchors(int readCount, int fewestInGroup)
{
    private const int PrefetchDistance = 16, Lanes = 8;

    // Until its group is asked for, an anchor is one word, which is cheap to move: its end on the target, and above that its end on the
    // query and its span. A query too long for that has the number of the seed there instead.
    private const int LongestPackedQuery = (1 << (32 - StoredSeed.SpanBits)) - 1;

    // An entry for each group: first its size, then its first slot. All are 0 between queries.
    private readonly int[] _table = new int[2 * readCount];
    private readonly RadixSorter _sorter = new();
    private Scratch<int> _groupIds, _ranks, _metIds;
    private Scratch<ulong> _listed, _grouped, _order;
    private Scratch<AnchorGroup> _groups;
    private AnchorScratch _columns;

    /// <summary>Returns the groups that are large enough, in order. They last until the next call.</summary>
    public ReadOnlySpan<AnchorGroup> Collect(in LinkedSeeds seeds, ref Occurrence occurrences)
    {
        int count = seeds.AnchorCount;
        Span<ulong> listed = _listed.Take(count);
        Span<int> groupIds = _groupIds.Take(count), ranks = _ranks.Take(count);
        fixed (Occurrence* first = &occurrences)
            List(seeds, first, groupIds, listed);
        Rank(groupIds, ranks);
        Span<int> met = MetIds(groupIds, ranks);
        ReadOnlySpan<AnchorGroup> groups = Place(met);
        Scatter(groupIds, ranks, listed, _grouped.Take(Lanes + count));
        foreach (int id in met)
            _table[id] = 0;
        return groups;
    }

    /// <summary>A group's anchors, in order along the strand of the query that matches. They last until the next call.</summary>
    public AnchorColumns AnchorsOf(AnchorGroup group, in LinkedSeeds seeds)
    {
        AnchorColumns anchors = _columns.Take(group.Count);
        // A reverse group is read from its end, because its query positions are mirrored.
        nint step = group.IsReverse ? -Lanes : Lanes;
        Vector256<int> order = Vector256<int>.Indices ^ Vector256.Create(group.IsReverse ? Lanes - 1 : 0);
        fixed (ulong* words = _grouped.Keep(Lanes + seeds.AnchorCount))
        fixed (int* targetEnds = anchors.TargetEnds, queryEnds = anchors.QueryEnds, spans = anchors.Spans)
        {
            ulong* from = words + group.First + (group.IsReverse ? group.Count - Lanes : 0);
            for (nint i = 0; i < group.Count; i += Lanes, from += step)
            {
                Vector256<int> first = Vector256.Load((int*)from), second = Vector256.Load((int*)from + Lanes);
                Simd.Unzip(first, second, out Vector256<int> ends, out Vector256<int> rest);
                rest = Vector256.ShuffleNative(rest, order);
                Vector256.ShuffleNative(ends, order).Store(targetEnds + i);
                (rest >>> StoredSeed.SpanBits).Store(queryEnds + i);
                (rest & Vector256.Create(Seed.MaxSpan)).Store(spans + i);
            }
        }
        for (int i = 0; seeds.QueryLength > LongestPackedQuery && i < anchors.Count; i++)
        {
            StoredSeed seed = seeds.Seeds[(anchors.QueryEnds[i] << StoredSeed.SpanBits) | anchors.Spans[i]];
            (anchors.QueryEnds[i], anchors.Spans[i]) = (group.IsReverse ? seeds.QueryLength - seed.Start : seed.End, seed.Span);
        }
        return anchors;
    }

    // Eight occurrences are copied at a time. Those past a seed's last are overwritten by the next seed's.
    private static void List(in LinkedSeeds seeds, Occurrence* occurrences, Span<int> groupIds, Span<ulong> listed)
    {
        ReadOnlySpan<StoredSeed> linked = seeds.Seeds;
        ref int ids = ref MemoryMarshal.GetReference(groupIds);
        ref ulong words = ref MemoryMarshal.GetReference(listed);
        (int cap, int queryLength) = (seeds.Cap, seeds.QueryLength);
        for (int i = 0; i < Math.Min(PrefetchDistance, linked.Length); i++)
            Prefetch(linked[i], occurrences);
        nuint end = 0;
        for (int i = 0; i < linked.Length; i++)
        {
            if (i + PrefetchDistance < linked.Length)
                Prefetch(linked[i + PrefetchDistance], occurrences);
            StoredSeed seed = linked[i];
            (int ahead, int toMirrored) = ((seed.End << StoredSeed.SpanBits) | seed.Span, seed.End ^ (queryLength - seed.Start));
            if (queryLength > LongestPackedQuery)
                (ahead, toMirrored) = (i, 0);
            Vector256<int> strand = Vector256.Create((int)seed.StrandBit), forward = Vector256.Create(ahead);
            var mirror = Vector256.Create(toMirrored << StoredSeed.SpanBits);
            int* from = (int*)(occurrences + seed.FirstLinked);
            nuint at = end;
            end += (nuint)Math.Min(seed.LinkedCount, cap);
            do
            {
                Vector256<int> first = Vector256.Load(from), second = Vector256.Load(from + Lanes);
                Simd.Unzip(first, second, out _, out Vector256<int> id);
                (id ^ strand).StoreUnsafe(ref ids, at);
                Words(first, strand, forward, mirror).StoreUnsafe(ref words, at);
                Words(second, strand, forward, mirror).StoreUnsafe(ref words, at + (Lanes / 2));
                from += 2 * Lanes;
            }
            while ((at += Lanes) < end);
        }
    }

    // Four occurrences become anchors: each keeps its end, and trades its read and strand for the query's half.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<ulong> Words(Vector256<int> occurrences, Vector256<int> strand, Vector256<int> forward, Vector256<int> mirror)
    {
        Vector256<int> onQuery = forward ^ (mirror & (((occurrences ^ strand) << 31) >> 31));
        return Vector256.ConditionalSelect(Vector256.Create(0, -1, 0, -1, 0, -1, 0, -1), onQuery, occurrences).AsUInt64();
    }

    // The first two cache lines, which every seed reads, one in the middle, and the last two.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Prefetch(in StoredSeed seed, Occurrence* occurrences)
    {
        Occurrence* first = occurrences + seed.FirstLinked, lastEight = first + ((seed.LinkedCount - 1) & -Lanes);
        Simd.Prefetch(in first[0]);
        Simd.Prefetch(in first[Lanes - 1]);
        Simd.Prefetch(in first[seed.LinkedCount >> 1]);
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

    // The first slots stay empty, because reading a reverse group overruns its start.
    private Span<AnchorGroup> Place(ReadOnlySpan<int> met)
    {
        Span<ulong> order = _order.Take(met.Length + 1);
        int[] table = _table;
        int count = 0, first = Lanes, fewest = fewestInGroup;
        foreach (int id in met)
        {
            int size = table[id];
            table[id] = first;
            order[count] = ((ulong)id << 32) | (uint)size;
            count += size >= fewest ? 1 : 0;
            first += size;
        }
        _sorter.Sort(order[..count], 32, int.Log2(table.Length) + 1);
        Span<AnchorGroup> groups = _groups.Take(count);
        for (int i = 0; i < groups.Length; i++)
        {
            int id = (int)(order[i] >> 32), size = (int)order[i];
            groups[i] = new AnchorGroup(id, table[id], size);
        }
        return groups;
    }

    private void Scatter(ReadOnlySpan<int> groupIds, ReadOnlySpan<int> ranks, ReadOnlySpan<ulong> listed, Span<ulong> grouped)
    {
        fixed (int* origins = _table, ids = groupIds, rank = ranks)
        fixed (ulong* from = listed, to = grouped)
        {
            for (nint i = 0; i < groupIds.Length; i++)
                to[(uint)(origins[(uint)ids[i]] + rank[i])] = from[i];
        }
    }
}
