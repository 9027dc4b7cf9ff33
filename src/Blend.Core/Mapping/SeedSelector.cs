using Blend.Indexing;
using Blend.Seeding;
using Blend.Sequences;

namespace Blend.Mapping;

/// <summary>Chooses which of a query's seeds become anchors. One instance serves one thread.</summary>
internal sealed class SeedSelector(RescueOptions rescue, RunCounters counters)
{
    /// <summary>The count that marks a seed as too frequent to use.</summary>
    public const int TooFrequent = -1;

    private Scratch<long> _candidates;

    /// <summary>Marks the seeds that are left out, and returns the number of anchors that the others make.</summary>
    public int Select(ReadOnlySpan<Seed> seeds, Span<PostingRange> found, int queryLength, int cutOff)
    {
        long total = 0;
        for (int i = 0; i < found.Length; i++)
        {
            if (found[i].Count <= cutOff)
            {
                total += found[i].Count;
                continue;
            }
            // A stretch of repeats lasts until a seed that is usable. Seeds that occur nowhere do not end it.
            int before = i - 1, end = i + 1;
            while (before >= 0 && found[before].Count == 0)
                before--;
            while (end < found.Length && (found[end].Count == 0 || found[end].Count > cutOff))
                end++;
            int length = (end < found.Length ? seeds[end].End : queryLength) - (before >= 0 ? seeds[before].End : 0);
            total += KeepRarest(found[i..end], rescue.Distance > 0 ? (length + (rescue.Distance / 2)) / rescue.Distance : 0);
            i = end - 1;
        }
        return FitBudget(found, total, Math.Min(1 << 28, 200_000 + (20L * queryLength)));
    }

    private long KeepRarest(Span<PostingRange> stretch, int wanted)
    {
        Span<long> candidates = _candidates.Take(stretch.Length);
        int count = 0;
        for (int i = 0; i < stretch.Length; i++)
        {
            if (stretch[i].Count == 0)
                continue;
            if (wanted > 0 && stretch[i].Count <= rescue.MaxOccurrences)
                candidates[count++] = ((long)stretch[i].Count << 32) | (uint)i;
            stretch[i] = stretch[i] with { Count = TooFrequent };
        }
        candidates[..count].Sort();
        long total = 0;
        foreach (long candidate in candidates[..Math.Min(count, wanted)])
        {
            stretch[(int)candidate] = stretch[(int)candidate] with { Count = (int)(candidate >> 32) };
            total += candidate >> 32;
        }
        return total;
    }

    // A tandem array makes anchors in proportion to the square of its length. The most frequent seeds go first.
    private int FitBudget(Span<PostingRange> found, long total, long budget)
    {
        if (total > budget)
            counters.AddCapped();
        while (total > budget)
        {
            int highest = 0;
            foreach (PostingRange range in found)
                highest = Math.Max(highest, range.Count);
            foreach (ref PostingRange range in found)
            {
                if (range.Count > highest * 3L / 4)
                    (total, range) = (total - range.Count, range with { Count = TooFrequent });
            }
        }
        return (int)total;
    }
}
