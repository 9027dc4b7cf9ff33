using Blend.Alignment;
using Blend.Hits;
using Blend.Indexing;
using Blend.Mapping.Tiles;
using Blend.Platform;

namespace Blend.ShortReads;

/// <summary>
/// Fetches the target about a short read, and lets a circular target go on past its ends. A read across the origin is thus scored whole,
/// and does not lose to a poorer copy elsewhere, as a mitochondrial read would to one in the nucleus. During the search its hit starts
/// within the target and may end beyond it. One instance serves one read at a time.
/// </summary>
internal sealed class TargetWindows(Reference reference, Scoring scoring)
{
    private readonly StrandSource _source = new(reference);
    private Scratch<byte> _unrolled;

    public int QueryLength => _source.QueryLength;

    public void Load(ReadOnlySpan<byte> letters) => _source.Load(letters);

    /// <summary>The bases of a range, which is cut short only at the ends of a linear target. They last until the next call.</summary>
    public Strands Fetch(int target, bool isReverse, long from, long to)
    {
        if (!reference.Catalog.IsCircular(target))
            return _source.Fetch(target, isReverse, from, to);

        int length = reference.Catalog.Length(target), origin = (int)(((from % length) + length) % length);
        Span<byte> bases = _unrolled.Take((int)(to - from));
        for (int filled = 0, at = origin, count; filled < bases.Length; filled += count, at = 0)
        {
            count = Math.Min(bases.Length - filled, length - at);
            reference.Bases!.Read(target, at, bases.Slice(filled, count));
        }
        Strands query = _source.Fetch(target, isReverse, 0, 0);
        return new Strands(query.Query, query.Opposite, bases, (int)from, isReverse);
    }

    /// <summary>Moves a hit by whole turns of its circle until it starts within the target.</summary>
    public void Normalize(Hit hit)
    {
        if (!reference.Catalog.IsCircular(hit.Target))
            return;
        int length = reference.Catalog.Length(hit.Target), start = ((hit.TargetStart % length) + length) % length;
        (hit.TargetStart, hit.TargetEnd) = (start, start + hit.TargetSpan);
    }

    /// <summary>
    /// Cuts a hit that runs over the origin down to its longer side, since a record cannot. It keeps its rank and MAPQ, and
    /// <see cref="Mapping.OriginCrosser"/> later adds the other side as a record of its own.
    /// </summary>
    public void CutAtOrigin(Hit hit)
    {
        int length = reference.Catalog.Length(hit.Target), rank = hit.Score;
        if (hit.TargetEnd <= length)
            return;
        (int queryStart, int targetStart) = (hit.Clips(QueryLength).Before, hit.TargetStart);
        if (hit.TargetEnd - length > length - targetStart)
        {
            (int query, int target) = hit.Cigar.PointInside(0, length - targetStart, fromEnd: false);
            hit.Cigar.DropStart(query, target);
            (queryStart, targetStart) = (queryStart + query, (targetStart + target) % length);
        }
        if (targetStart + hit.Cigar.Lengths().Target - length is > 0 and int beyond)
        {
            (int query, int target) = hit.Cigar.PointInside(0, beyond, fromEnd: true);
            hit.Cigar.DropEnd(query, target);
        }
        _source.Fetch(hit.Target, hit.IsReverse, targetStart, (long)targetStart + hit.Cigar.Lengths().Target)
            .Finish(hit, queryStart, 0, scoring);
        hit.Score = rank;
    }
}
