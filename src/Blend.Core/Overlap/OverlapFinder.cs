using System.Runtime.CompilerServices;
using Blend.Chaining;
using Blend.Hits;
using Blend.Indexing;
using Blend.Mapping.Search;
using Blend.Platform;

namespace Blend.Overlap;

/// <summary>Finds a read's best chain with each other read. One instance serves one thread.</summary>
internal sealed class OverlapFinder(SearchOptions options, int readCount, RunCounters counters, bool keepsAnchors)
{
    /// <summary>
    /// A seed is matched with at most so many reads. In an amplicon, each read then overlaps the next few hundred.
    /// </summary>
    public const int MaxOccurrencesPerSeed = 500;

    private readonly Chainer _chainer = new(options.Chains, StepScore.For(options.Seeds, options.Chains.GapCostScale));
    private readonly StepScore _stepScore = StepScore.For(options.Seeds, options.Chains.GapCostScale);
    private readonly OverlapAnchors _anchors = new(readCount, options.Chains.MinAnchors);
    private Scratch<StoredSeed> _linked;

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
        LinkedSeeds linked = WithinBudget(queryLength, CoverAndKeepLinked(seeds), seeds.Length);
        foreach (AnchorGroup group in _anchors.Collect(linked, ref occurrences))
        {
            if (options.Strands == (group.IsReverse ? StrandChoice.Forward : StrandChoice.Reverse))
                continue;
            if (!TryChain(_anchors.AnchorsOf(group, linked), group.Read, group.IsReverse, set, out Chain chain))
                continue;
            if (set.Chains.Count == 0 || set.Chains[^1].Target != chain.Target)
                set.Chains.Add(chain);
            else if (chain.Score > set.Chains[^1].Score)
                set.Chains[^1] = chain;
        }
    }

    // Apart from its caller, so that all it needs stays in registers.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private Span<StoredSeed> CoverAndKeepLinked(ReadOnlySpan<StoredSeed> seeds)
    {
        ref StoredSeed linked = ref _linked.Take(seeds.Length + 1)[0];
        SeedCoverage.Tally coverage = Coverage.Start(seeds.Length);
        nint count = 0;
        foreach (StoredSeed seed in seeds)
        {
            Unsafe.Add(ref linked, count) = seed;
            count += seed.IsLinked ? 1 : 0;
            coverage.Add(seed.Start, seed.End, seed.IsRepetitive);
        }
        Coverage.End(coverage);
        return _linked.Keep((int)count);
    }

    private LinkedSeeds WithinBudget(int queryLength, Span<StoredSeed> linked, int seedCount)
    {
        (long total, int overCap) = (0, 0);
        foreach (ref readonly StoredSeed seed in linked)
            (total, overCap) = (total + seed.LinkedCount, overCap | (MaxOccurrencesPerSeed - seed.LinkedCount));

        // In a satellite every seed is at the cap, so the read as a whole has a budget too.
        long budget = Math.Min(1 << 28, 100_000 + (100L * seedCount));
        int cap = 2 * MaxOccurrencesPerSeed;
        if (overCap < 0 || total > budget)
        {
            counters.AddCapped();
            do
            {
                (cap, total) = (cap / 2, 0);
                foreach (StoredSeed seed in linked)
                    total += Math.Min(seed.LinkedCount, cap);
            }
            while (total > budget);
        }
        return new LinkedSeeds(queryLength, linked, cap, (int)total);
    }

    private bool TryChain(in AnchorColumns anchors, int read, bool isReverse, ChainSet set, out Chain chain)
    {
        if (keepsAnchors || !ColinearPass.TryChain(anchors, options.Chains, _stepScore, out chain))
            return _chainer.TryBest(anchors, read, isReverse, set, out chain);
        (chain.Target, chain.IsReverse) = (read, isReverse);
        return chain.Score >= options.Chains.MinScore;
    }
}
