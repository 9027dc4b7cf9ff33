using Blend.Hits;
using Blend.Indexing;
using Blend.Platform;
using Blend.Seeding;

namespace Blend.Mapping.Search;

/// <summary>Chooses which of a query's seeds become anchors. One instance serves one thread.</summary>
internal sealed class SeedSelector(RescueOptions rescue, ReadTrace trace)
{
    /// <summary>The count that marks a seed as too frequent to use.</summary>
    public const int TooFrequent = -1;

    private readonly int[] _bucketSizes = new int[512];
    private readonly Dictionary<long, int> _timesInQuery = [];
    private Scratch<long> _candidates;

    /// <summary>Marks the seeds that are left out, and returns the number of anchors that the others make.</summary>
    public int Select(ReadOnlySpan<Seed> seeds, Span<PostingRange> found, int from, int to, int cutOff)
    {
        DropQueryRepeats(found, cutOff);
        long total = 0;
        for (int i = 0; i < found.Length; i++)
        {
            if (found[i].Count <= cutOff)
            {
                total += Math.Max(0, found[i].Count);
                continue;
            }
            // A stretch of repeats lasts until a seed that is usable. Seeds that occur nowhere do not end it.
            int before = i - 1, end = i + 1;
            while (before >= 0 && found[before].Count <= 0)
                before--;
            while (end < found.Length && (found[end].Count <= 0 || found[end].Count > cutOff))
                end++;
            int length = (end < found.Length ? seeds[end].End : to) - (before >= 0 ? seeds[before].End : from);
            total += KeepRarest(found[i..end], rescue.Distance > 0 ? (length + (rescue.Distance / 2)) / rescue.Distance : 0);
            i = end - 1;
        }
        return FitBudget(found, total, Math.Min(1 << 28, 200_000 + (20L * (to - from))));
    }

    // A tandem repeat in the query multiplies anchors as one in the target does. A seed that the target has only a few times is kept,
    // since each copy in a concatemer needs it. The others are treated as absent: they do not count as repeats of the target, which
    // would lower the MAPQ of a read for its telomere. Equal seeds share their first posting.
    private void DropQueryRepeats(Span<PostingRange> found, int cutOff)
    {
        int limit = Math.Max(cutOff, (int)(rescue.QueryShare * found.Length)), mask = _bucketSizes.Length - 1;
        if (rescue.QueryShare == 0 || found.Length <= limit)
            return;
        // Small counters rule out nearly every query before any exact count is needed.
        int[] sizes = _bucketSizes;
        Array.Clear(sizes);
        foreach (PostingRange range in found)
            sizes[range.First & mask] += range.Count > 0 ? 1 : 0;
        if (!sizes.AsSpan().ContainsAnyExceptInRange(0, limit))
            return;
        _timesInQuery.Clear();
        foreach (PostingRange range in found)
        {
            if (range.Count > 0 && sizes[range.First & mask] > limit)
                _timesInQuery[range.First] = _timesInQuery.GetValueOrDefault(range.First) + 1;
        }
        foreach (ref PostingRange range in found)
        {
            if (range.Count > Uniqueness.MostOfRare && _timesInQuery.GetValueOrDefault(range.First) > limit)
                range = range with { Count = 0 };
        }
    }

    private long KeepRarest(Span<PostingRange> stretch, int wanted)
    {
        Span<long> candidates = _candidates.Take(stretch.Length);
        int count = 0;
        for (int i = 0; i < stretch.Length; i++)
        {
            if (stretch[i].Count <= 0)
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
            trace.NoteCap();
        while (total > budget)
        {
            int highest = 0;
            foreach (PostingRange range in found)
                highest = Math.Max(highest, range.Count);
            foreach (ref PostingRange range in found)
            {
                if (range.Count <= highest * 3L / 4)
                    continue;
                total -= range.Count;
                range = range with { Count = TooFrequent };
            }
        }
        return (int)total;
    }
}
