using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Blend.Chaining;
using Blend.Indexing;
using Blend.Sequences;

namespace Blend.Mapping;

/// <summary>
/// Finds a read's best chain with each other read. Anchors arise in query order, so one stable counting sort by read
/// and strand readies them for chaining. One instance serves one thread.
/// </summary>
internal sealed class OverlapFinder(MapOptions options, int readCount, RunCounters counters)
{
    /// <summary>
    /// A seed is matched with at most so many reads. In an amplicon, each read then overlaps the next few hundred.
    /// </summary>
    public const int MaxOccurrencesPerSeed = 500;

    private const int PrefetchDistance = 8;

    private readonly Chainer _chainer = new(options.Chains, options.StepScore);
    private readonly StepScore _stepScore = options.StepScore;
    private readonly bool _keepsAnchors = options.Output.NeedsAlignment;

    // A group is twice the read's number, plus 1 for opposite strands. All entries are 0 between queries.
    private readonly int[] _groupCursors = new int[2 * readCount];
    private Scratch<int> _groups, _linkedSeeds;
    private Scratch<AnchorGroup> _chainable;
    private AnchorScratch _anchors;

    public SeedCoverage Coverage { get; } = new(options.Seeds);

    /// <summary>
    /// Fills the set with one chain for each overlapping read, in the order of the reads. The seeds' links count from
    /// <paramref name="occurrences"/>.
    /// </summary>
    public void Find(int queryLength, ReadOnlySpan<StoredSeed> seeds, ref Occurrence occurrences, ChainSet set)
    {
        set.Clear();
        if (queryLength > options.MaxQueryLength)
            seeds = [];
        Span<int> linked = LinkedSeeds(seeds, out int cap, out int anchorCount);
        Span<int> groups = CountGroups(seeds, linked, ref occurrences, cap, Math.Min(anchorCount, _groupCursors.Length));
        Span<AnchorGroup> chainable = PlaceGroups(groups);
        AnchorColumns anchors = _anchors.Take(anchorCount);
        Scatter(queryLength, seeds, linked, ref occurrences, cap, anchors);
        foreach (int group in groups)
            _groupCursors[group] = 0;

        foreach (AnchorGroup group in chainable)
        {
            bool isReverse = (group.Id & 1) != 0;
            if (options.Strands == (isReverse ? StrandChoice.Forward : StrandChoice.Reverse))
                continue;
            if (!TryChain(anchors.Slice(group.First, group.Count), group.Id >> 1, isReverse, set, out Chain chain))
                continue;
            if (set.Chains.Count == 0 || set.Chains[^1].Target != chain.Target)
                set.Chains.Add(chain);
            else if (chain.Score > set.Chains[^1].Score)
                set.Chains[^1] = chain;
        }
    }

    private static ReadOnlySpan<Occurrence> Linked(in StoredSeed seed, ref Occurrence occurrences, int cap) =>
        MemoryMarshal.CreateReadOnlySpan(ref Unsafe.Add(ref occurrences, (nint)seed.FirstLinked), Math.Min(seed.LinkedCount, cap));

    // Lists the seeds that occur elsewhere, and the cap on each one's occurrences.
    private Span<int> LinkedSeeds(ReadOnlySpan<StoredSeed> seeds, out int cap, out int anchorCount)
    {
        Span<int> linked = _linkedSeeds.Take(seeds.Length + 1);
        int count = 0;
        long total = 0;
        bool isCapped = false;
        Coverage.Clear(seeds.Length);
        for (int i = 0; i < seeds.Length; i++)
        {
            int occurrences = seeds[i].LinkedCount;
            Coverage.Add(seeds[i].Start, seeds[i].End, seeds[i].IsRepetitive);
            linked[count] = i;
            count += occurrences > 0 ? 1 : 0;
            total += occurrences;
            isCapped |= occurrences > MaxOccurrencesPerSeed;
        }

        // In a satellite every seed is at the cap, so the read as a whole has a budget too.
        long budget = Math.Min(1 << 28, 100_000 + (100L * seeds.Length));
        cap = 2 * MaxOccurrencesPerSeed;
        if (isCapped || total > budget)
        {
            counters.AddCapped();
            do
            {
                (cap, total) = (cap / 2, 0);
                foreach (int i in linked[..count])
                    total += Math.Min(seeds[i].LinkedCount, cap);
            }
            while (total > budget);
        }
        anchorCount = (int)total;
        return linked[..count];
    }

    private unsafe Span<int> CountGroups(ReadOnlySpan<StoredSeed> seeds, ReadOnlySpan<int> linked, ref Occurrence occurrences, int cap,
        int most)
    {
        Span<int> groups = _groups.Take(most + 1);
        nint count = 0;
        fixed (int* sizes = _groupCursors, seen = groups)
        {
            for (int i = 0; i < linked.Length; i++)
            {
                long ahead = seeds[linked[Math.Min(i + PrefetchDistance, linked.Length - 1)]].FirstLinked;
                var upcoming = (Occurrence*)Unsafe.AsPointer(ref occurrences) + ahead;
                Simd.Prefetch(in upcoming[0]);
                Simd.Prefetch(in upcoming[8]);
                Simd.Prefetch(in upcoming[16]);
                Simd.Prefetch(in upcoming[24]);
                ref readonly StoredSeed seed = ref seeds[linked[i]];
                uint strand = seed.StrandBit;
                foreach (Occurrence occurrence in Linked(seed, ref occurrences, cap))
                {
                    uint group = occurrence.ReadAndStrand ^ strand;
                    seen[count] = (int)group;
                    count += sizes[group]++ == 0 ? 1 : 0;
                }
            }
        }
        return groups[..(int)count];
    }

    // Turns sizes into cursors. A reverse group fills backwards, because its query positions are mirrored.
    private Span<AnchorGroup> PlaceGroups(ReadOnlySpan<int> groups)
    {
        Span<AnchorGroup> chainable = _chainable.Take(groups.Length);
        int count = 0, first = 0, fewest = options.Chains.MinAnchors;
        foreach (int group in groups)
        {
            int size = _groupCursors[group];
            _groupCursors[group] = first + ((size - 1) & -(group & 1));
            chainable[count] = new AnchorGroup(first, group, size);
            count += size >= fewest ? 1 : 0;
            first += size;
        }
        chainable[..count].Sort();
        return chainable[..count];
    }

    private unsafe void Scatter(
        int queryLength, ReadOnlySpan<StoredSeed> seeds, ReadOnlySpan<int> linked, ref Occurrence occurrences, int cap, in AnchorColumns anchors)
    {
        fixed (int* cursors = _groupCursors, targetEnds = anchors.TargetEnds, queryEnds = anchors.QueryEnds, spans = anchors.Spans)
        {
            foreach (int i in linked)
            {
                StoredSeed seed = seeds[i];
                int span = seed.Span, forwardEnd = seed.End, toMirrored = forwardEnd ^ (queryLength - seed.Start);
                uint strand = seed.StrandBit;
                foreach (Occurrence occurrence in Linked(seed, ref occurrences, cap))
                {
                    uint group = occurrence.ReadAndStrand ^ strand;
                    int ifReverse = -(int)(group & 1), slot = cursors[group];
                    cursors[group] = slot + (ifReverse | 1);
                    targetEnds[slot] = occurrence.End;
                    queryEnds[slot] = forwardEnd ^ (toMirrored & ifReverse);
                    spans[slot] = span;
                }
            }
        }
    }

    private bool TryChain(in AnchorColumns anchors, int read, bool isReverse, ChainSet set, out Chain chain)
    {
        if (_keepsAnchors || !ColinearPass.TryChain(anchors, options.Chains, _stepScore, out chain))
            return _chainer.TryBest(anchors, read, isReverse, set, out chain);
        (chain.Target, chain.IsReverse) = (read, isReverse);
        return chain.Score >= options.Chains.MinScore;
    }

    private readonly record struct AnchorGroup(int First, int Id, int Count) : IComparable<AnchorGroup>
    {
        public int CompareTo(AnchorGroup other) => Id - other.Id;
    }
}
