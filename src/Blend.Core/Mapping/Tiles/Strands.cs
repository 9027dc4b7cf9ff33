using Blend.Alignment;
using Blend.Hits;
using Blend.Indexing;
using Blend.Mapping.Search;
using Blend.Platform;
using Blend.Sequences;

namespace Blend.Mapping.Tiles;

/// <summary>The codes under a chain: the query on its strand and on the other, and the target from <paramref name="origin"/> on.</summary>
internal readonly ref struct Strands(ReadOnlySpan<byte> query, ReadOnlySpan<byte> opposite, ReadOnlySpan<byte> target,
    int targetNumber, int origin, bool isReverse)
{
    public ReadOnlySpan<byte> Query { get; } = query;

    public ReadOnlySpan<byte> Opposite { get; } = opposite;

    public ReadOnlySpan<byte> Target { get; } = target;

    public int TargetNumber { get; } = targetNumber;

    public int Origin { get; } = origin;

    public bool IsReverse { get; } = isReverse;

    public Strands Flipped => new(Opposite, Query, Target, TargetNumber, Origin, !IsReverse);

    /// <summary>Left-aligns a hit's gaps, and fills in everything that follows from its CIGAR and where that starts.</summary>
    public void Finish(Hit hit, int queryStart, int targetStart, Scoring scoring)
    {
        (int queryCut, int targetCut) = hit.Cigar.TrimEndGaps();
        queryStart += queryCut;
        targetStart += targetCut;
        (int queryLength, int targetLength) = hit.Cigar.Lengths();
        ReadOnlySpan<byte> query = Query.Slice(queryStart, queryLength), target = Target.Slice(targetStart, targetLength);
        GapNormalizer.LeftAlign(hit.Cigar, query, target);
        hit.Align(TargetNumber, IsReverse, new Interval(queryStart, queryStart + queryLength).On(IsReverse, Query.Length),
            new Interval(Origin + targetStart, Origin + targetStart + targetLength),
            AlignmentSummary.Of(hit.Cigar.Ops, query, target, scoring));
    }
}

/// <summary>
/// A worker's storage for <see cref="Strands"/>. A circular target goes on past both its ends, so a read across the origin is scored
/// whole, and does not lose to a poorer copy elsewhere, as a mitochondrial read would to one in the nucleus.
/// </summary>
internal sealed class StrandSource(Reference reference)
{
    private Scratch<byte> _forward, _reverse, _window;
    private int _target, _origin, _windowLength;
    private bool _isReverse;

    public int QueryLength { get; private set; }

    /// <summary>What <see cref="Fetch"/> last returned.</summary>
    public Strands Fetched => _isReverse ? Forward.Flipped : Forward;

    private Strands Forward =>
        new(_forward.Keep(QueryLength), _reverse.Keep(QueryLength), _window.Keep(_windowLength), _target, _origin, false);

    public void Load(ReadOnlySpan<byte> letters)
    {
        QueryLength = letters.Length;
        Bases.Encode(letters, _forward.Take(QueryLength));
        Bases.ReverseComplement(_forward.Keep(QueryLength), _reverse.Take(QueryLength));
    }

    public ReadOnlySpan<byte> QueryOn(bool isReverse) => isReverse ? _reverse.Keep(QueryLength) : _forward.Keep(QueryLength);

    /// <summary>Unpacks a range, which is cut short at the ends of a linear target. The result lasts until the next call.</summary>
    public Strands Fetch(int target, bool isReverse, long from, long to)
    {
        int length = reference.Catalog.Length(target);
        bool isCircle = reference.Catalog.IsCircular(target);
        _target = target;
        _isReverse = isReverse;
        _origin = (int)(isCircle ? from : Math.Max(0, from));
        _windowLength = (int)((isCircle ? to : Math.Min(to, length)) - _origin);
        Span<byte> window = _window.Take(_windowLength);
        for (int at = isCircle ? Circles.Wrap(_origin, length) : _origin, count; !window.IsEmpty; window = window[count..], at = 0)
        {
            count = Math.Min(window.Length, length - at);
            reference.Bases!.Read(target, at, window[..count]);
        }
        return Fetched;
    }
}
