using Blend.Alignment;
using Blend.Chaining;
using Blend.Hits;
using Blend.Indexing;
using Blend.Pipeline;

namespace Blend.Mapping.Tiles;

/// <summary>
/// Aligns a chain tile by tile and extends its ends. Where the score falls too far the chain is cut into pieces, and
/// an inversion between two pieces becomes a hit of its own. One instance serves one thread.
/// </summary>
internal sealed class ChainAligner : IChainAligner
{
    private readonly AlignmentOptions _options;
    private readonly ChainOptions _chains;
    private readonly StrandSource _source;
    private readonly CutPoints _cutPoints;
    private readonly TileWalker _walker;
    private readonly SharedTileWalker _shared;
    private readonly bool _seeksInversions;
    private int _selfTarget;

    public ChainAligner(AlignmentOptions options, ChainOptions chains, StrandChoice strands, Reference reference, ThreadBudget threads)
    {
        (_options, _chains, _source) = (options, chains, new StrandSource(reference));
        _seeksInversions = strands == StrandChoice.Both;
        _cutPoints = new CutPoints(_chains, _options.TileLength, _options.TrimsChainEnds);
        _walker = new TileWalker(_options, _chains);
        _shared = new SharedTileWalker(options, chains, _source, threads);
    }

    public void Load(ReadOnlySpan<byte> letters, int selfTarget)
    {
        _source.Load(letters);
        _selfTarget = selfTarget;
    }

    public bool Align(Hit chained, ChainSet set, HitPool pool, List<Hit> aligned)
    {
        Span<Anchor> anchors = set.AnchorsOf(set.Chains[chained.ChainIndex]);
        (int first, int count) = _cutPoints.Trusted(anchors).GetOffsetAndLength(anchors.Length);

        // An end that is too short to carry the long indel before it may still be a hit of its own, as it would be had it not been joined.
        int start = StandsAlone(anchors[..first], anchors[first], anchors[Math.Max(0, first - 1)]) ? first : 0, end = first + count;
        if (!StandsAlone(anchors[end..], anchors[end - 1], anchors[Math.Min(anchors.Length - 1, end)]))
            end = anchors.Length;
        bool isCut = AlignAnchors(chained, anchors[start..end], pool, aligned);
        if (start > 0)
            AlignAnchors(chained, anchors[..start], pool, aligned);
        if (end < anchors.Length)
            AlignAnchors(chained, anchors[end..], pool, aligned);
        return isCut || count < anchors.Length;
    }

    private bool StandsAlone(ReadOnlySpan<Anchor> end, Anchor lastInside, Anchor firstOutside) =>
        end.Length >= _chains.MinAnchors && Math.Abs(lastInside.Diagonal - firstOutside.Diagonal) > _chains.Bandwidth;

    private bool AlignAnchors(Hit chained, ReadOnlySpan<Anchor> anchors, HitPool pool, List<Hit> aligned)
    {
        (int first, int count) = _cutPoints.Trusted(anchors).GetOffsetAndLength(anchors.Length);
        Strands strands = Fetch(chained, anchors.Slice(first, count));
        Span<Cut> cuts = _cutPoints.Choose(anchors.Slice(first, count), strands.Query, strands.Target, strands.Origin);
        foreach (ref Cut cut in cuts)
            cut = cut with { Target = cut.Target - strands.Origin, Anchor = cut.Anchor + first };

        _shared.TryAlignAhead(cuts);
        // Extensions no longer than the distance to the main diagonal cannot gain by jumping onto it.
        int reach = chained.Target == _selfTarget && !chained.IsReverse ? Math.Abs(anchors[0].Diagonal) : _source.QueryLength;
        Hit? previous = null;
        bool isCut = false;
        for (int firstAnchor = 0; !cuts.IsEmpty;)
        {
            Hit piece = pool.Next();
            int used = AlignPiece(piece, strands, cuts, reach);
            int endAnchor = used == cuts.Length ? anchors.Length : cuts[used - 1].Anchor + 1;
            piece.Split = (isCut ? SplitEnds.Left : SplitEnds.None) | (used < cuts.Length ? SplitEnds.Right : SplitEnds.None);
            piece.AnchorCount = endAnchor - firstAnchor;
            piece.ChainScore = anchors[endAnchor - 1].Score - anchors[firstAnchor].Score + anchors[firstAnchor].Span;
            piece.InheritFrom(chained);
            if (piece.AnchorCount >= _chains.MinAnchors && IsGoodEnough(piece))
            {
                if (previous is not null && _seeksInversions)
                    AddInversion(previous, piece, strands, pool, aligned);
                aligned.Add(previous = piece);
            }
            isCut |= used < cuts.Length;
            firstAnchor = endAnchor;
            cuts = cuts[used..];
        }
        return isCut;
    }

    private bool IsGoodEnough(Hit hit) => hit.Matches >= _chains.MinScore && hit.Summary.PeakScore >= _options.MinPeakScore;

    private Strands Fetch(Hit chained, ReadOnlySpan<Anchor> anchors)
    {
        // The extensions start from cuts, which may lie some way inside the chain.
        int slack = 2 * _chains.Bandwidth;
        int from = anchors[0].TargetEnd - _walker.Extender.TargetReach(anchors[0].QueryEnd + slack);
        long to = (long)anchors[^1].TargetEnd + _walker.Extender.TargetReach(_source.QueryLength - anchors[^1].QueryEnd + slack);
        return _source.Fetch(chained.Target, chained.IsReverse, from, to);
    }

    // Aligns from the first cut until the last, or until a tile breaks. Returns the number of cuts passed.
    private int AlignPiece(Hit piece, in Strands strands, ReadOnlySpan<Cut> cuts, int reach)
    {
        ReadOnlySpan<byte> query = strands.Query, target = strands.Target;
        Extension left =
            _walker.Extender.Left(query[Math.Max(0, cuts[0].Query - reach)..cuts[0].Query], target[..cuts[0].Target], piece.Cigar);
        int used = _shared.IsAhead ? _shared.Walk(piece.Cigar) : _walker.Walk(strands, cuts, piece.Cigar);
        if (used == cuts.Length)
            _walker.Extender.Right(query.Slice(cuts[^1].Query, Math.Min(reach, query.Length - cuts[^1].Query)), target[cuts[^1].Target..],
                piece.Cigar);
        strands.Finish(piece, cuts[0].Query - left.QueryLength, cuts[0].Target - left.TargetLength, _options.Scoring);
        return used;
    }

    private void AddInversion(Hit before, Hit after, in Strands strands, HitPool pool, List<Hit> aligned)
    {
        // The hole, on the strand opposite to the chain's.
        int from = after.Clips(_source.QueryLength).After + after.QuerySpan, to = before.Clips(_source.QueryLength).After;
        int targetFrom = before.TargetEnd - strands.Origin, targetTo = after.TargetStart - strands.Origin;
        if (Math.Min(to - from, targetTo - targetFrom) < _chains.MinScore || Math.Max(to - from, targetTo - targetFrom) > _chains.MaxGap)
            return;
        Hit hit = pool.Next();
        if (!_walker.Inversions.TryAlign(strands.Opposite[from..to], strands.Target[targetFrom..targetTo], hit.Cigar, out int queryStart,
            out int targetStart, out _))
            return;
        hit.InheritFrom(before);
        (hit.IsInversion, hit.AnchorCount, hit.ChainScore, hit.Rivals) = (true, 0, 0, default);
        strands.Flipped.Finish(hit, from + queryStart, targetFrom + targetStart, _options.Scoring);
        if (IsGoodEnough(hit))
            aligned.Add(hit);
    }
}
