using System.Runtime.InteropServices;

namespace Blend.Sketches.Identity;

/// <summary>A stretch of a query that is sketched as one.</summary>
/// <param name="Start">Its first base.</param>
/// <param name="Length">Its bases; at most a segment's.</param>
/// <param name="From">The first base that it answers for. A query's last segment reaches back over bases that are done.</param>
/// <param name="To">The end of the bases that it answers for, which may include a tail too short to sketch.</param>
internal readonly record struct Segment(int Start, int Length, int From, int To);

/// <summary>A segment of a query's letters, with its sketch by hash.</summary>
internal readonly ref struct SketchedSegment(ReadOnlySpan<byte> letters, Segment segment, ReadOnlySpan<KmerWord> sketch, bool hasN)
{
    public ReadOnlySpan<byte> Letters { get; } = letters;

    public Segment Segment { get; } = segment;

    public ReadOnlySpan<KmerWord> Sketch { get; } = sketch;

    public bool HasAmbiguousBases { get; } = hasN;
}

/// <summary>
/// Finds the best places of one segment in one reference. <see cref="CandidateFinder"/> lists the likely windows, and
/// <see cref="RollingMinhash"/> scores them until no other can catch up. A place's identity is estimated from the sketches or,
/// where the reference has kept its bases, measured by alignment. One instance serves one thread.
/// </summary>
internal sealed class SegmentSearch(
    MinmerOptions minmers, SearchOptions search, OverlapFilter filter, SearchCounters counters, Predicate<int>? skipsTarget)
{
    // Enough for all the k-mers of a segment outside repeats.
    private const int FirstVisitsPerKmer = 5;

    // In a satellite, every window is a candidate.
    private const int MostRivalsScored = 16;

    private readonly CandidateFinder _finder = new(minmers, filter, skipsTarget);
    private readonly LonePlaceFinder _lonePlace = new(minmers, search.LeastIdentity);
    private readonly RollingMinhash _minhash = new(minmers);
    private readonly IdentityEstimator _estimator = new(minmers, search);
    private readonly SegmentAligner _aligner = new(minmers.KmerLength);
    private readonly List<int> _numerators = [];
    private readonly bool _keepsAll = search.Filter == MappingFilter.None;

    /// <summary>Appends the places. Frequent k-mers are visited only if a place that has nothing but them could still compete.</summary>
    public void Find(in SketchedSegment query, MinmerReference reference, List<Homology> found)
    {
        if (AlignedToLonePlace(query, reference) is { } lone)
        {
            found.Add(lone);
            counters.AddSegment(scored: 1, isCapped: false);
            return;
        }
        int kmers = query.Segment.Length - minmers.KmerLength + 1;
        int least = filter.ForLeastIdentity(Math.Min(query.Sketch.Length, (double)minmers.SketchSize * kmers / minmers.Window));
        int first = found.Count, scored = 0;
        _finder.LookUp(reference, query.Sketch);
        for (int visits = Math.Min(FirstVisitsPerKmer, search.VisitsPerKmer); ; visits = Math.Min(16 * visits, search.VisitsPerKmer))
        {
            ReadOnlySpan<Candidate> candidates = _finder.Find(least, visits * minmers.SketchSize);
            int needed = _keepsAll || candidates.Length < search.Kept
                ? least : Math.Max(least, filter.CutOff(candidates[search.Kept - 1].Overlap));
            bool isLast = visits == search.VisitsPerKmer;
            // A best overlap is at most what is seen plus what is skipped, so scoring cannot settle a round that fails this.
            bool maySettle = isLast
                || SeesAllFrom(Math.Max(needed, _keepsAll || candidates.IsEmpty ? 0 : candidates[0].Overlap + _finder.Skipped));
            bool scoredAll = maySettle && Score(query, reference, candidates, ref needed, found);
            scored += maySettle ? _numerators.Count : 0;
            if (isLast || (maySettle && SeesAllFrom(needed)))
            {
                counters.AddSegment(scored, isCapped: !scoredAll || !SeesAllFrom(needed));
                return;
            }
            CollectionsMarshal.SetCount(found, first);
        }
    }

    // The shortcut has worked if most of the segment aligns there, with the least identity.
    private Homology? AlignedToLonePlace(in SketchedSegment query, MinmerReference reference)
    {
        if (reference.Bases is null || _keepsAll || _lonePlace.Find(query, reference, out int target) is not [var first, ..] anchors)
            return null;
        Homology? aligned = _aligner.Align(query, anchors, first.IsReverse, reference, target);
        return 2 * aligned?.Covered > query.Segment.To - query.Segment.From && aligned?.Identity >= search.LeastIdentity ? aligned : null;
    }

    // Whether every place with this overlap or more is among the candidates, in spite of the k-mers that were skipped.
    private bool SeesAllFrom(int overlap) => _finder.Skipped == 0 || _finder.LowestPeak + _finder.Skipped <= overlap;

    // A minhash's numerator never exceeds its overlap, so the scores so far end the search early. False if the cap ended it instead.
    private bool Score(
        in SketchedSegment query, MinmerReference reference, ReadOnlySpan<Candidate> candidates, ref int needed, List<Homology> found)
    {
        int first = found.Count;
        _numerators.Clear();
        foreach (Candidate candidate in candidates)
        {
            if (candidate.Overlap + _finder.Skipped < needed)
                break;
            if (!_keepsAll && _numerators.Count == search.Kept + MostRivalsScored)
                return false;
            // An alignment wants the window with the most anchors, and finds the exact place itself.
            Candidate run = reference.Bases is null ? candidate : candidate with { From = candidate.Peak, To = candidate.Peak + 1 };
            int numerator = _minhash.Best(query.Sketch, IntervalsAround(run, reference.Index), run.From, run.To).Numerator;
            int rank = _numerators.BinarySearch(numerator);
            _numerators.Insert(rank < 0 ? ~rank : rank, numerator);
            if (!_keepsAll && _numerators.Count >= search.Kept)
                needed = Math.Max(needed, filter.WithinSlack(_numerators[^search.Kept]));
            if (Measure(query, reference, candidate.Target) is { } homology)
                AddUnlessKnown(homology, first, found);
        }
        return true;
    }

    private Homology? Measure(in SketchedSegment query, MinmerReference reference, int target)
    {
        bool isFull = query.Segment.Length == minmers.SegmentLength && !query.HasAmbiguousBases;
        int targetLength = reference.Index.Catalog.Length(target);
        Homology? estimate = _estimator.Estimate(query.Segment, isFull, query.Sketch, _minhash.BestSketch, target, targetLength);
        if (estimate is not { Place: var place } || reference.Bases is null)
            return estimate;
        Homology? aligned = _aligner.Align(query, _estimator.Anchors, place.IsReverse, reference, target);
        return search.IsStrict && aligned?.Identity < search.LeastIdentity ? null : aligned;
    }

    // Neighbouring candidates can lead to one place.
    private static void AddUnlessKnown(Homology homology, int first, List<Homology> found)
    {
        foreach (ref readonly Homology known in CollectionsMarshal.AsSpan(found)[first..])
        {
            if (known.Place == homology.Place)
                return;
        }
        found.Add(homology);
    }

    private ReadOnlySpan<MinmerInterval> IntervalsAround(Candidate candidate, SketchIndex<MinmerInterval> index)
    {
        long origin = index.Owners.Start(candidate.Target);
        ReadOnlySpan<MinmerInterval> intervals = index.Entries.Slice(origin, index.Owners.Length(candidate.Target));
        int first = (int)(candidate.Entry - origin), last = first, earliest = candidate.From - minmers.Window;
        while (first > 0 && intervals[first - 1].Start > earliest)
            first--;
        while (last < intervals.Length && intervals[last].Start < candidate.To)
            last++;
        return intervals[first..last];
    }
}
