using System.Runtime.InteropServices;

namespace Blend.Sketches.Identity;

/// <summary>Cuts a query into segments and takes each through both stages. One instance serves one thread.</summary>
internal sealed class SegmentMapper(
    SketchIndex<MinmerInterval> index, MinmerOptions minmers, SearchOptions search, OverlapFilter filter, SearchCounters counters)
{
    // Enough for all the k-mers of a segment outside repeats.
    private const int FirstVisitsPerKmer = 5;

    // In a satellite, every window is a candidate.
    private const int MostRivalsScored = 16;

    private readonly KmerSampler _sampler = new(minmers);
    private readonly CandidateFinder _finder = new(index, minmers, filter);
    private readonly RollingMinhash _minhash = new(minmers);
    private readonly IdentityEstimator _estimator = new(minmers, search.LeastIdentity);
    private readonly List<int> _numerators = [];
    private readonly bool _keepsAll = search.Filter == MappingFilter.None;

    public static int Stride(MinmerOptions minmers) => minmers.SegmentLength * Math.Max(1, 100_000 / minmers.SegmentLength);

    /// <summary>Appends the places of the segments that start in a range, which begins at a multiple of their length.</summary>
    public void Map(ReadOnlySpan<byte> letters, int from, int to, List<Homology> found)
    {
        if (letters.Length < minmers.ShortestQuery)
            return;
        // A tail this short is below a sketch's resolution, and goes with the segment before it.
        int length = Math.Min(minmers.SegmentLength, letters.Length), shortTail = minmers.SegmentLength / 20;
        for (int at = from, end; at < to && (at == 0 || letters.Length - at > shortTail); at = end)
        {
            end = letters.Length - at - length <= shortTail ? letters.Length : at + length;
            Map(letters, new Segment(Math.Min(at, letters.Length - length), length, at, end), found);
        }
    }

    private void Map(ReadOnlySpan<byte> letters, Segment segment, List<Homology> found)
    {
        int first = found.Count;
        _sampler.Load(letters.Slice(segment.Start, segment.Length));
        Search(segment, _sampler.Sketch(), found);
        if (_keepsAll || found.Count == first)
            return;

        // Where the segment spans a breakpoint, the best place has outshone that of the other side.
        CollectionsMarshal.AsSpan(found)[first..].Sort(Homology.BestFirst);
        Placement best = found[first].Place;
        foreach ((int from, int to) in (ReadOnlySpan<(int, int)>)[(segment.From, best.QueryStart), (best.QueryEnd, segment.To)])
        {
            if (to - from >= minmers.ShortestQuery)
                Map(letters, new Segment(from, Math.Min(to - from, minmers.SegmentLength), from, to), found);
        }
    }

    // Frequent k-mers are visited only if a place that has nothing but them could still compete.
    private void Search(Segment segment, ReadOnlySpan<KmerWord> sketch, List<Homology> found)
    {
        int least = filter.ForLeastIdentity(Math.Min(sketch.Length, (double)minmers.SketchSize * _sampler.Count / minmers.Window));
        int first = found.Count, scored = 0;
        _finder.LookUp(sketch);
        for (int visits = Math.Min(FirstVisitsPerKmer, search.VisitsPerKmer); ; visits = Math.Min(16 * visits, search.VisitsPerKmer))
        {
            ReadOnlySpan<Candidate> candidates = _finder.Find(least, visits * minmers.SketchSize);
            int needed = _keepsAll || candidates.Length < search.Kept
                ? least : Math.Max(least, filter.CutOff(candidates[search.Kept - 1].Overlap));
            bool isLast = visits == search.VisitsPerKmer;
            // A best overlap is at most what is seen plus what is skipped, so scoring cannot settle a round that fails this.
            bool maySettle = isLast
                || SeesAllFrom(Math.Max(needed, _keepsAll || candidates.IsEmpty ? 0 : candidates[0].Overlap + _finder.Skipped));
            bool scoredAll = maySettle && Score(segment, sketch, candidates, ref needed, found);
            scored += maySettle ? _numerators.Count : 0;
            if (isLast || (maySettle && SeesAllFrom(needed)))
            {
                counters.AddSegment(scored, isCapped: !scoredAll || !SeesAllFrom(needed));
                return;
            }
            CollectionsMarshal.SetCount(found, first);
        }
    }

    private bool SeesAllFrom(int overlap) => _finder.Skipped == 0 || _finder.LowestPeak + _finder.Skipped <= overlap;

    // A numerator never exceeds its overlap, so the scores so far end the search early. False if the cap ended it instead.
    private bool Score(
        Segment segment, ReadOnlySpan<KmerWord> sketch, ReadOnlySpan<Candidate> candidates, ref int needed, List<Homology> found)
    {
        bool isFull = segment.Length == minmers.SegmentLength && !_sampler.HasAmbiguousBases;
        int first = found.Count;
        _numerators.Clear();
        foreach (Candidate candidate in candidates)
        {
            if (candidate.Overlap + _finder.Skipped < needed)
                break;
            if (!_keepsAll && _numerators.Count == search.Kept + MostRivalsScored)
                return false;
            int numerator = _minhash.Best(sketch, IntervalsAround(candidate), candidate.From, candidate.To).Numerator;
            int rank = _numerators.BinarySearch(numerator);
            _numerators.Insert(rank < 0 ? ~rank : rank, numerator);
            if (!_keepsAll && _numerators.Count >= search.Kept)
                needed = Math.Max(needed, filter.WithinSlack(_numerators[^search.Kept]));

            int targetLength = index.Catalog.Length(candidate.Target);
            if (_estimator.Estimate(segment, isFull, sketch, _minhash.BestSketch, candidate.Target, targetLength) is { } homology)
                AddUnlessKnown(homology, first, found);
        }
        return true;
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

    private ReadOnlySpan<MinmerInterval> IntervalsAround(Candidate candidate)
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
