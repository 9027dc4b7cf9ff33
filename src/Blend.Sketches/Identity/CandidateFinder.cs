using System.Runtime.InteropServices;
using Blend.Indexing;
using Blend.Platform;
using Blend.Seeding;

namespace Blend.Sketches.Identity;

/// <summary>A run of one target's windows, around a peak in their sketches' overlap with a segment's.</summary>
/// <param name="Target">The target's number.</param>
/// <param name="From">The first window.</param>
/// <param name="To">The first window after the run.</param>
/// <param name="Peak">The first window of the peak.</param>
/// <param name="Overlap">The overlap at the peak, among the k-mers that were visited.</param>
/// <param name="Entry">An index entry that starts at or before the peak, and near it.</param>
internal readonly record struct Candidate(int Target, int From, int To, int Peak, int Overlap, long Entry);

/// <summary>
/// The first stage of the search: finds the target windows whose sketches have many k-mers in common with a segment's, which is
/// called their overlap. It sweeps the intervals of the segment's k-mers along the targets, counting how many cover each window.
/// It takes the rarest k-mers first, and leaves out those that exceed a budget. One instance serves one thread.
/// </summary>
internal sealed class CandidateFinder(MinmerOptions options, OverlapFilter filter, Predicate<int>? skipsTarget)
{
    // However frequent the k-mers are, the budget is shared among at least this many, if need be with some of their intervals each.
    private const int FewestVisitedKmers = 16;

    // A k-mer's number in the sketch is sorted along with its count, in so many bits below it.
    private const int SlotBits = 16;

    private readonly RadixSorter _sorter = new();
    private readonly List<Step> _steps = [];
    private readonly List<Candidate> _candidates = [];
    private Scratch<Seed> _seeds;
    private Scratch<PostingRange> _postings;
    private Scratch<ulong> _byRarity, _entries, _ends;
    private SketchIndex<MinmerInterval> _index = null!;

    // How many of the k-mers that were looked up occur in the index.
    private int _kmers;

    /// <summary>The k-mers whose intervals the last <see cref="Find"/> did not all visit. Each may add one to any overlap.</summary>
    public int Skipped { get; private set; }

    /// <summary>The lowest peak that the last <see cref="Find"/> would have reported.</summary>
    public int LowestPeak { get; private set; }

    public void LookUp(MinmerReference reference, ReadOnlySpan<KmerWord> sketch)
    {
        Span<Seed> seeds = reference.SeedsToLookUp(sketch, _seeds.Take(sketch.Length));
        Span<PostingRange> postings = _postings.Take(seeds.Length);
        Span<ulong> byRarity = _byRarity.Take(seeds.Length);
        reference.Index.Find(seeds, postings);

        int most = 1, present = 0;
        for (int slot = 0; slot < seeds.Length; slot++)
        {
            postings[present] = postings[slot];
            byRarity[present] = ((ulong)postings[slot].Count << SlotBits) | (uint)present;
            most = Math.Max(most, postings[slot].Count);
            present += postings[slot].Count > 0 ? 1 : 0;
        }
        _sorter.Sort(byRarity[..present], SlotBits, int.Log2(most) + 1);
        (_index, _kmers) = (reference.Index, present);
    }

    /// <summary>The places where the sketch that was looked up may reach <paramref name="leastOverlap"/>, highest peak first.</summary>
    public ReadOnlySpan<Candidate> Find(int leastOverlap, int budget)
    {
        ReadOnlySpan<ulong> entries = Gather(budget);
        LowestPeak = Math.Max(2, leastOverlap - Skipped);
        _candidates.Clear();
        for (int first = 0, last; first < entries.Length; first = last)
        {
            // A cluster's intervals cannot share a window with any others.
            int target = _index.Owners.RangeOf((long)entries[first]), reach = _index.Entries[(long)entries[first]].End;
            long ownedEnd = _index.Owners.End(target);
            for (last = first + 1; last < entries.Length && (long)entries[last] < ownedEnd; last++)
            {
                ref readonly MinmerInterval next = ref _index.Entries[(long)entries[last]];
                if (next.Start > reach)
                    break;
                reach = Math.Max(reach, next.End);
            }
            if (last - first < LowestPeak || (skipsTarget is not null && skipsTarget(target)))
                continue;
            Sweep(entries[first..last], reach);
            PickPeaks(target, CollectionsMarshal.AsSpan(_steps));
        }
        _candidates.Sort(static (a, b) => a.Overlap != b.Overlap ? b.Overlap - a.Overlap : (a.Entry, a.From).CompareTo((b.Entry, b.From)));
        return CollectionsMarshal.AsSpan(_candidates);
    }

    // Entries are numbered in the order of their starts, so sorting the numbers sorts the intervals.
    private Span<ulong> Gather(int budget)
    {
        Span<PostingRange> postings = _postings.Keep(_kmers);
        int count = 0, visited = 0, mostOfOne = Math.Max(1, budget / FewestVisitedKmers);
        Skipped = 0;
        foreach (ulong word in _byRarity.Keep(_kmers))
        {
            PostingRange range = postings[(ushort)word];
            int taken = range.Count <= mostOfOne || visited < FewestVisitedKmers ? Math.Min(range.Count, mostOfOne) : 0;
            taken = taken <= budget - count ? taken : 0;
            visited += taken > 0 ? 1 : 0;
            Skipped += taken < range.Count ? 1 : 0;
            Span<ulong> added = _entries.Keep(count + taken)[count..];
            for (int i = 0; i < added.Length; i++)
            {
                added[i] = (ulong)_index.EntryOf(range.First + i);
                Simd.Prefetch(in _index.Entries[(long)added[i]]);
            }
            count += taken;
        }
        _sorter.Sort(_entries.Keep(count), 0, (int)long.Log2(_index.Owners.Total) + 1);
        return _entries.Keep(count);
    }

    // Leaves a step at each window where an interval starts or ends. The last step's overlap is zero.
    private void Sweep(ReadOnlySpan<ulong> cluster, int reach)
    {
        Span<ulong> ends = _ends.Take(cluster.Length);
        int origin = _index.Entries[(long)cluster[0]].Start;
        for (int i = 0; i < cluster.Length; i++)
            ends[i] = (ulong)(_index.Entries[(long)cluster[i]].End - origin);
        _sorter.Sort(ends, 0, int.Log2(reach - origin) + 1);

        _steps.Clear();
        for (int started = 0, ended = 0, nextStart = origin; ended < ends.Length;)
        {
            int window = Math.Min(nextStart, origin + (int)ends[ended]);
            while (nextStart == window)
                nextStart = ++started < cluster.Length ? _index.Entries[(long)cluster[started]].Start : int.MaxValue;
            while (ended < ends.Length && origin + (int)ends[ended] == window)
                ended++;
            // The index's keys are shorter than the hashes, so a stray entry could lift the count above a sketch's size.
            _steps.Add(new Step(window, Math.Min(started - ended, options.SketchSize), (long)cluster[started - 1]));
        }
    }

    // One place's overlap falls to nothing within a window's length of its peak; what rises after that is another place.
    private void PickPeaks(int target, ReadOnlySpan<Step> steps)
    {
        for (int i = 1, peak = 0; i <= steps.Length; i++)
        {
            bool isPast = i == steps.Length || steps[i].Window - steps[peak].Window >= options.Window;
            if (isPast && steps[peak].Overlap >= LowestPeak)
                _candidates.Add(Around(peak, target, steps));
            if (isPast || steps[i].Overlap > steps[peak].Overlap)
                peak = i;
        }
    }

    // The windows beside a peak that might have a higher minhash than the peak itself.
    private Candidate Around(int peak, int target, ReadOnlySpan<Step> steps)
    {
        (int window, int overlap, long entry) = steps[peak];
        int cutOff = filter.CutOff(overlap), first = peak, last = peak + 1;
        while (first > 0 && steps[first - 1].Overlap >= cutOff && window - steps[first - 1].Window < options.Window)
            first--;
        while (steps[last].Overlap >= cutOff && steps[last].Window - window < options.Window)
            last++;
        return new Candidate(target, steps[first].Window, steps[last].Window, window, overlap, entry);
    }

    private readonly record struct Step(int Window, int Overlap, long Entry);
}
