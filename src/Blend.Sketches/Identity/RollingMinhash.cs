using System.Numerics;
using System.Runtime.InteropServices;
using Blend.Platform;

namespace Blend.Sketches.Identity;

/// <summary>A k-mer of a window's sketch, and its place in a segment's sketch.</summary>
/// <param name="Interval">The k-mer.</param>
/// <param name="Slot">How many of the segment's hashes are smaller.</param>
/// <param name="IsShared">Whether the segment's hash in that slot is the same.</param>
internal readonly record struct SlottedMinmer(MinmerInterval Interval, int Slot, bool IsShared);

/// <summary>
/// The second stage of the search: the minhash of a segment with each window of a candidate. Of the s smallest hashes in the union
/// of two sketches, those that both hold are the numerator of the Jaccard index. The segment's sketch stands still, so it is enough
/// to count the window's own hashes between each two of the segment's. One instance serves one thread.
/// </summary>
internal sealed class RollingMinhash(MinmerOptions options)
{
    private const int BucketsPerHash = 4;

    private readonly RadixSorter _sorter = new();
    private readonly List<SlottedMinmer> _minmers = [];
    private Scratch<ulong> _departures;
    private Scratch<int> _firstSlots;

    // By slot: the window's unshared hashes just below the segment's, and 1 if the segment's is shared.
    private readonly int[] _between = new int[options.SketchSize + 1], _shared = new int[options.SketchSize + 1];

    // The segment's hashes before the pivot are among the union's smallest s. The rank is that of the last of them.
    private int _slots, _pivot, _rank, _numerator;

    /// <summary>The sketch of the window that <see cref="Best"/> chose.</summary>
    public ReadOnlySpan<SlottedMinmer> BestSketch => CollectionsMarshal.AsSpan(_minmers);

    /// <summary>
    /// Finds the window from <paramref name="from"/> up to <paramref name="to"/> with the most shared hashes among the
    /// union's smallest s. Of equal ones it takes the middle of the longest run.
    /// </summary>
    /// <param name="sketch">The segment's sketch, by hash.</param>
    /// <param name="intervals">Intervals by start, among them all that meet the range.</param>
    /// <param name="from">The first window.</param>
    /// <param name="to">The first window after the range.</param>
    public (int Window, int Numerator) Best(ReadOnlySpan<KmerWord> sketch, ReadOnlySpan<MinmerInterval> intervals, int from, int to)
    {
        ReadOnlySpan<ulong> departures = Load(sketch, intervals, from, to);
        Span<SlottedMinmer> minmers = CollectionsMarshal.AsSpan(_minmers);
        int best = -1, bestStart = from, bestEnd = from, runStart = from, runNumerator = -1;
        for (int window = from, arrived = 0, departed = 0, next; window < to; window = next)
        {
            for (; departed < departures.Length && from + (int)(departures[departed] >> 32) == window; departed++)
                Count(minmers[(int)(uint)departures[departed]], -1);
            for (; arrived < minmers.Length && minmers[arrived].Interval.Start <= window; arrived++)
                Count(minmers[arrived], 1);
            MovePivot();
            next = Math.Min(
                arrived < minmers.Length ? minmers[arrived].Interval.Start : to,
                departed < departures.Length ? from + (int)(departures[departed] >> 32) : to);

            if (_numerator != runNumerator)
                (runStart, runNumerator) = (window, _numerator);
            if (_numerator > best || (_numerator == best && next - runStart > bestEnd - bestStart))
                (best, bestStart, bestEnd) = (_numerator, runStart, next);
        }

        int chosen = bestStart + ((bestEnd - bestStart) / 2), kept = 0;
        foreach (SlottedMinmer minmer in minmers)
        {
            minmers[kept] = minmer;
            kept += (minmer.Interval.Start <= chosen ? 1 : 0) & (chosen < minmer.Interval.End ? 1 : 0);
        }
        CollectionsMarshal.SetCount(_minmers, kept);
        return (chosen, best);
    }

    // Returns, in order, the ends that fall inside the range, each above its minmer's number.
    private Span<ulong> Load(ReadOnlySpan<KmerWord> sketch, ReadOnlySpan<MinmerInterval> intervals, int from, int to)
    {
        Span<ulong> departures = _departures.Take(intervals.Length);
        ReadOnlySpan<int> firstSlots = FirstSlots(sketch, out int shift);
        int count = 0;
        _minmers.Clear();
        foreach (MinmerInterval interval in intervals)
        {
            if (interval.End <= from || interval.Start >= to)
                continue;
            departures[count] = ((ulong)(interval.End - from) << 32) | (uint)_minmers.Count;
            count += interval.End < to ? 1 : 0;
            int slot = firstSlots[(int)Math.Min(interval.Hash >> shift, (ulong)firstSlots.Length - 1)];
            while (slot < sketch.Length && sketch[slot].Hash < interval.Hash)
                slot++;
            _minmers.Add(new SlottedMinmer(interval, slot, slot < sketch.Length && sketch[slot].Hash == interval.Hash));
        }
        _sorter.Sort(departures[..count], 32, int.Log2(to - from) + 1);
        Array.Clear(_between);
        Array.Clear(_shared);
        (_slots, _pivot, _rank, _numerator) = (sketch.Length, 0, 0, 0);
        return departures[..count];
    }

    // Hashes are spread evenly, so with several buckets for each, a bucket's first slot is nearly always the one that is sought.
    private ReadOnlySpan<int> FirstSlots(ReadOnlySpan<KmerWord> sketch, out int shift)
    {
        ulong largest = sketch.IsEmpty ? 0 : sketch[^1].Hash;
        shift = Math.Max(0, BitOperations.Log2(largest) - int.Log2(BucketsPerHash * sketch.Length));
        Span<int> firstSlots = _firstSlots.Take((int)(largest >> shift) + 2);
        firstSlots.Clear();
        foreach (KmerWord kmer in sketch)
            firstSlots[(int)(kmer.Hash >> shift) + 1]++;
        int below = 0;
        foreach (ref int count in firstSlots)
            count = below += count;
        return firstSlots;
    }

    private void Count(in SlottedMinmer minmer, int change)
    {
        int shared = minmer.IsShared ? 1 : 0, beforePivot = minmer.Slot < _pivot ? 1 : 0;
        _shared[minmer.Slot] += change * shared;
        _between[minmer.Slot] += change * (1 - shared);
        _numerator += change * shared * beforePivot;
        _rank += change * (1 - shared) * beforePivot;
    }

    private void MovePivot()
    {
        while (_rank > options.SketchSize)
        {
            _pivot--;
            _rank -= _between[_pivot] + 1;
            _numerator -= _shared[_pivot];
        }
        for (; _pivot < _slots && _rank + _between[_pivot] < options.SketchSize; _pivot++)
        {
            _rank += _between[_pivot] + 1;
            _numerator += _shared[_pivot];
        }
    }
}
