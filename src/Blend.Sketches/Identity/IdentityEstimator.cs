using System.Runtime.InteropServices;
using Blend.Platform;

namespace Blend.Sketches.Identity;

/// <summary>A shared k-mer: its number among the segment's compared ones, its two starts, and whether the strands differ.</summary>
internal readonly record struct SharedKmer(int Sample, int Query, int Target, bool IsReverse);

/// <summary>
/// Turns the sketches of a segment and of its best window into a place and an identity. Both sketches are complete up to
/// the smaller of their largest hashes, so it compares all k-mers up to there: more than the union's smallest s.
/// One instance serves one thread.
/// </summary>
internal sealed class IdentityEstimator(MinmerOptions options, SearchOptions search)
{
    // A run of unshared k-mers that is less likely than this is a gap, not divergence.
    private const double GapChance = 1e-6;

    // Between near-equal sequences a few differences side by side are already that unlikely, yet they are no gap.
    private const int ShortestGapKmers = 8;

    // The median of this many diagonals is not moved by a stray match or two.
    private const int AnchorsForAnEnd = 7;

    // In standard deviations. Nineteen in twenty segments of just the least identity fall short of it by less than this.
    private const double SamplingAllowance = 1.645;

    private readonly RadixSorter _sorter = new();
    private readonly List<SharedKmer> _anchors = [];
    private Scratch<ulong> _samples;
    private Scratch<long> _diagonals;

    /// <summary>The k-mers behind the last estimate, in query order.</summary>
    public ReadOnlySpan<SharedKmer> Anchors => CollectionsMarshal.AsSpan(_anchors);

    /// <summary>Null if the segment as a whole falls short of the least identity.</summary>
    /// <param name="segment">Where the sketch was taken.</param>
    /// <param name="isFull">Whether it has as many k-mers as a window.</param>
    /// <param name="sketch">Its sketch, by hash.</param>
    /// <param name="window">The window's sketch.</param>
    /// <param name="target">The window's target.</param>
    /// <param name="targetLength">That target's length.</param>
    public Homology? Estimate(
        Segment segment, bool isFull, ReadOnlySpan<KmerWord> sketch, ReadOnlySpan<SlottedMinmer> window, int target, int targetLength)
    {
        (int own, int theirs) = Compare(segment, sketch, window);
        int shared = _anchors.Count;
        if (shared < OverlapFilter.FewestShared)
            return null;
        // The Jaccard index needs equal sizes. Otherwise the share of the query's k-mers that are found tells the same.
        double identity = isFull && targetLength >= options.SegmentLength
            ? options.IdentityOfJaccard((double)shared / (own + theirs - shared))
            : options.IdentityOfShare((double)shared / own);
        if (FallsShort(identity, own))
            return null;

        (int start, int end, int inGaps, int inFlanks) = FindGaps(segment, own);
        if (inGaps + inFlanks > 0)
            identity = options.IdentityOfShare((double)shared / (own - inGaps - inFlanks));
        if (start >= end || Place(start, end, target, targetLength) is not { IsEmpty: false } place)
            return null;
        double covered = place.QuerySpan * (1 - ((double)inGaps / (own - inFlanks)));
        return new Homology(place, covered, covered * identity);
    }

    // Near the least identity a sketch shares only about a dozen k-mers, so chance alone would drop every other segment there.
    private bool FallsShort(double identity, int compared)
    {
        if (identity >= search.LeastIdentity)
            return false;
        double expected = options.SurvivingShare(search.LeastIdentity), deviation = Math.Sqrt(expected * (1 - expected) / compared);
        return search.IsStrict || options.SurvivingShare(identity) < expected - (SamplingAllowance * deviation);
    }

    // Lists the shared k-mers in query order, and returns how many k-mers of each side were compared.
    private (int Own, int Theirs) Compare(Segment segment, ReadOnlySpan<KmerWord> sketch, ReadOnlySpan<SlottedMinmer> window)
    {
        ulong largest = 0;
        foreach (ref readonly SlottedMinmer minmer in window)
            largest = Math.Max(largest, minmer.Interval.Hash);
        ulong limit = Math.Min(
            window.Length < options.SketchSize ? ulong.MaxValue : largest,
            sketch.Length < options.SketchSize ? ulong.MaxValue : sketch[^1].Hash);
        int own = sketch.Length, theirs = 0;
        while (own > 0 && sketch[own - 1].Hash > limit)
            own--;

        // A sample is a position above the number, from 1, of the window's k-mer that it shares.
        Span<ulong> samples = _samples.Take(own);
        for (int slot = 0; slot < own; slot++)
            samples[slot] = (ulong)sketch[slot].Position << 32;
        for (int i = 0; i < window.Length; i++)
        {
            theirs += window[i].Interval.Hash <= limit ? 1 : 0;
            if (window[i].IsShared)
                samples[window[i].Slot] |= (uint)i + 1;
        }
        _sorter.Sort(samples, 32, int.Log2(segment.Length) + 1);

        _anchors.Clear();
        for (int i = 0; i < own; i++)
        {
            if ((uint)samples[i] == 0)
                continue;
            (MinmerInterval partner, int slot, _) = window[(int)(uint)samples[i] - 1];
            _anchors.Add(
                new SharedKmer(i, segment.Start + sketch[slot].Position, partner.Position, sketch[slot].IsReverse != partner.IsReverse));
        }
        return (own, theirs);
    }

    // A segment that runs over a contig's end, a rearrangement or an insertion would pass for a diverged one. Returns the
    // range without its foreign flanks, and the compared k-mers that lie in gaps within it and in those flanks.
    private (int Start, int End, int InGaps, int InFlanks) FindGaps(Segment segment, int compared)
    {
        ReadOnlySpan<SharedKmer> anchors = Anchors;
        int before = anchors[0].Sample, after = compared - 1 - anchors[^1].Sample, longest = 0, inGaps = 0;
        for (int i = 1; i < anchors.Length; i++)
            longest = Math.Max(longest, anchors[i].Sample - anchors[i - 1].Sample - 1);

        // The three runs under suspicion are left out of the rate, each with the shared k-mer that ends it.
        double missRate = 1 - ((anchors.Length - 3.0) / Math.Max(1, compared - before - after - longest - 3));
        if (missRate >= 1)
            return (segment.From, segment.To, 0, 0);
        // Sampled k-mers that overlap fall to the same mutation, so they count for less than independent ones.
        double spacing = (double)segment.Length / compared, dependence = 1 + (options.KmerLength / (2 * spacing));
        double shortestGap = dependence * Math.Max(ShortestGapKmers, Math.Log(GapChance) / Math.Log(missRate));

        for (int i = 1; i < anchors.Length; i++)
            inGaps += anchors[i].Sample - anchors[i - 1].Sample - 1 is int run && run >= shortestGap ? run : 0;
        (before, after) = (before >= shortestGap ? before : 0, after >= shortestGap ? after : 0);
        int margin = (int)(spacing / (1 - missRate));
        return (
            before == 0 ? segment.From : Math.Max(segment.From, anchors[0].Query - margin),
            after == 0 ? segment.To : (int)Math.Min(segment.To, (long)anchors[^1].Query + options.KmerLength + margin),
            inGaps, before + after);
    }

    // Each end follows the anchors nearest to it, since insertions and deletions shift the diagonal along the way.
    private Placement Place(int start, int end, int target, int targetLength)
    {
        int reversed = 0, count = 0, skipped = 0;
        foreach (SharedKmer anchor in _anchors)
            reversed += anchor.IsReverse ? 1 : 0;
        bool isReverse = 2 * reversed > _anchors.Count;
        Span<long> diagonals = _diagonals.Take(_anchors.Count);
        foreach (SharedKmer anchor in _anchors)
        {
            if (anchor.IsReverse != isReverse)
                continue;
            diagonals[count++] = Placement.Diagonal(anchor.Query, anchor.Target, options.KmerLength, isReverse);
            skipped += anchor.Query < start ? 1 : 0;
        }
        int near = Math.Min(AnchorsForAnEnd, count);
        long first = Median(diagonals.Slice(Math.Min(skipped, count - near), near)), last = Median(diagonals[(count - near)..count]);
        // In a tandem repeat, anchors pair up copies at random.
        if (Math.Abs(first - last) > (end - start) / 2)
            first = last = Median(diagonals[..count]);
        return Placement.Project(target, targetLength, isReverse, start, end, first, last);
    }

    private static long Median(Span<long> values)
    {
        values.Sort();
        return values[values.Length / 2];
    }
}
