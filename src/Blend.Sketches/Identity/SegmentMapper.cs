using System.Runtime.InteropServices;
using Blend.Platform;

namespace Blend.Sketches.Identity;

/// <summary>
/// Cuts a query into segments, sketches each once, and seeks it in every reference by itself. One instance serves one thread.
/// </summary>
internal sealed class SegmentMapper(
    IReadOnlyList<MinmerReference> references, MinmerOptions minmers, SearchOptions options, SegmentSearch search)
{
    private readonly KmerSampler _sampler = new(minmers);
    private Scratch<KmerWord> _keptSketch;

    /// <summary>How much of a long query a thread takes at a time: whole segments, of about 100 kb together.</summary>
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
            PlaceInAll(Sketch(letters, new Segment(Math.Min(at, letters.Length - length), length, at, end)), found);
        }
    }

    // The sketch is empty for a segment of too little complexity, and lasts until the next call.
    private SketchedSegment Sketch(ReadOnlySpan<byte> letters, Segment segment)
    {
        _sampler.Load(letters.Slice(segment.Start, segment.Length));
        bool isTooSimple = options.LeastComplexity > 0 && _sampler.Complexity() < options.LeastComplexity;
        return new SketchedSegment(letters, segment, isTooSimple ? [] : _sampler.Sketch(), _sampler.HasAmbiguousBases);
    }

    private void PlaceInAll(in SketchedSegment query, List<Homology> found)
    {
        // Placing may sketch parts of the segment, which overwrites the sampler's sketch.
        Span<KmerWord> sketch = _keptSketch.Take(query.Sketch.Length);
        query.Sketch.CopyTo(sketch);
        for (int reference = 0; reference < references.Count; reference++)
        {
            int first = found.Count;
            Place(new SketchedSegment(query.Letters, query.Segment, sketch, query.HasAmbiguousBases), references[reference], found);
            foreach (ref Homology homology in CollectionsMarshal.AsSpan(found)[first..])
                homology = homology with { Reference = reference };
        }
    }

    private void Place(in SketchedSegment query, MinmerReference reference, List<Homology> found)
    {
        int first = found.Count;
        search.Find(query, reference, found);
        if (options.Filter == MappingFilter.None || found.Count == first)
            return;

        // Where the segment spans a breakpoint, the best place has outshone that of the other side.
        CollectionsMarshal.AsSpan(found)[first..].Sort(Homology.BestFirst);
        Placement best = found[first].Place;
        foreach ((int from, int to) in (ReadOnlySpan<(int, int)>)[(query.Segment.From, best.QueryStart), (best.QueryEnd, query.Segment.To)])
        {
            if (to - from >= minmers.ShortestQuery)
                Place(Sketch(query.Letters, new Segment(from, Math.Min(to - from, minmers.SegmentLength), from, to)), reference, found);
        }
    }
}
