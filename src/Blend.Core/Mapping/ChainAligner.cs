using Blend.Alignment;
using Blend.Chaining;
using Blend.Formats;
using Blend.Sequences;

namespace Blend.Mapping;

/// <summary>
/// Aligns a chain tile by tile and extends its ends. Where the score falls too far the chain is cut into pieces, and
/// an inversion between two pieces becomes a hit of its own. One instance serves one thread.
/// </summary>
internal sealed class ChainAligner : IChainAligner
{
    private const int TileLength = 120;

    private readonly AlignmentOptions _options;
    private readonly ChainOptions _chains;
    private readonly StrandSource _source;
    private readonly TileAligner _tiles;
    private readonly EndExtender _extender;
    private readonly CutPoints _cutPoints;
    private readonly InversionFinder _inversions;
    private readonly Cigar _tile = new(), _probe = new();

    public ChainAligner(MapOptions options, Reference reference)
    {
        (_options, _chains, _source) = (options.Alignment, options.Chains, new StrandSource(reference));
        int band = _chains.Bandwidth * 3 / 2;
        var aligner = new PairAligner(_options.Scoring);
        _tiles = new TileAligner(aligner, _options, band);
        _extender = new EndExtender(aligner, _options.Scoring, new ExtensionLimits(band, _options.ZDrop, _options.EndBonus), _chains.MaxGap);
        _cutPoints = new CutPoints(_chains, TileLength);
        _inversions = new InversionFinder(_extender);
    }

    public void Load(ReadOnlySpan<byte> letters) => _source.Load(letters);

    public bool Align(Hit chained, ChainSet set, HitPool pool, List<Hit> aligned)
    {
        Chain chain = set.Chains[chained.ChainIndex];
        Span<Anchor> anchors = set.AnchorsOf(chain);
        Strands strands = Fetch(chain, anchors);
        Span<Cut> cuts = _cutPoints.Choose(anchors, strands.Query, strands.Target, strands.Origin);
        foreach (ref Cut cut in cuts)
            cut = cut with { Target = cut.Target - strands.Origin };

        Hit? previous = null;
        bool isCut = false;
        for (int firstAnchor = 0; !cuts.IsEmpty;)
        {
            Hit piece = pool.Next();
            int used = AlignPiece(piece, strands, cuts);
            int endAnchor = used == cuts.Length ? anchors.Length : cuts[used - 1].Anchor + 1;
            piece.Split = (isCut ? SplitEnds.Left : SplitEnds.None) | (used < cuts.Length ? SplitEnds.Right : SplitEnds.None);
            (piece.AnchorCount, piece.ChainScore) =
                (endAnchor - firstAnchor, anchors[endAnchor - 1].Score - anchors[firstAnchor].Score + anchors[firstAnchor].Span);
            piece.InheritFrom(chained);
            if (piece.AnchorCount >= _chains.MinAnchors && IsGoodEnough(piece))
            {
                if (previous is not null)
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

    private Strands Fetch(in Chain chain, ReadOnlySpan<Anchor> anchors)
    {
        // The extensions start from cuts, which may lie some way inside the chain.
        int slack = 2 * _chains.Bandwidth;
        int from = anchors[0].TargetEnd - _extender.TargetReach(anchors[0].QueryEnd + slack);
        return _source.Fetch(chain.Target, chain.IsReverse, from, (long)chain.TargetEnd + _extender.TargetReach(_source.QueryLength - chain.QueryEnd + slack));
    }

    // Aligns from the first cut until the last, or until a tile breaks. Returns the number of cuts passed.
    private int AlignPiece(Hit piece, in Strands strands, ReadOnlySpan<Cut> cuts)
    {
        ReadOnlySpan<byte> query = strands.Query, target = strands.Target;
        Cigar cigar = piece.Cigar;
        Extension left = _extender.Left(query[..cuts[0].Query], target[..cuts[0].Target], cigar);
        int used = 1;
        while (used < cuts.Length && TryAlignTile(strands, cuts[used - 1], cuts[used], cigar))
            used++;
        if (used == cuts.Length)
            _extender.Right(query[cuts[^1].Query..], target[cuts[^1].Target..], cigar);
        strands.Finish(piece, cuts[0].Query - left.QueryLength, cuts[0].Target - left.TargetLength, _options.Scoring);
        return used;
    }

    // Appends a tile's alignment; or, if the tile breaks, as much of it as is good.
    private bool TryAlignTile(in Strands strands, Cut from, Cut to, Cigar cigar)
    {
        ReadOnlySpan<byte> query = strands.Query[from.Query..to.Query], target = strands.Target[from.Target..to.Target];
        _tile.Clear();
        bool isWhole = _tiles.TryAlign(query, target, to.Detour, _tile, out int shortfall);
        if (isWhole && shortfall > Math.Min(_options.ZDrop, _options.InversionZDrop))
        {
            Drop drop = ScoreDrop.Deepest(_tile.Ops, query, target, _options.Scoring);
            isWhole = drop.Depth <= _options.ZDrop && (drop.Depth <= _options.InversionZDrop || !IsInversion(strands, from, drop));
            if (!isWhole)
                _tile.KeepStart(drop.QueryStart, drop.TargetStart);
        }
        cigar.Append(_tile.Ops);
        return isWhole;
    }

    private bool IsInversion(in Strands strands, Cut origin, Drop drop)
    {
        ReadOnlySpan<byte> query = strands.Opposite[^(origin.Query + drop.QueryEnd)..^(origin.Query + drop.QueryStart)];
        ReadOnlySpan<byte> target = strands.Target[(origin.Target + drop.TargetStart)..(origin.Target + drop.TargetEnd)];
        return _inversions.TryAlign(query, target, _probe, out _, out _, out int score)
            && score >= Math.Max(_options.MinPeakScore, _chains.MinScore * _options.Scoring.Match);
    }

    private void AddInversion(Hit before, Hit after, in Strands strands, HitPool pool, List<Hit> aligned)
    {
        // The hole, on the strand opposite to the chain's.
        int from = after.Clips(_source.QueryLength).After + after.QuerySpan, to = before.Clips(_source.QueryLength).After;
        int targetFrom = before.TargetEnd - strands.Origin, targetTo = after.TargetStart - strands.Origin;
        if (Math.Min(to - from, targetTo - targetFrom) < _chains.MinScore || Math.Max(to - from, targetTo - targetFrom) > _chains.MaxGap)
            return;
        Hit hit = pool.Next();
        if (!_inversions.TryAlign(strands.Opposite[from..to], strands.Target[targetFrom..targetTo], hit.Cigar, out int queryStart, out int targetStart, out _))
            return;
        hit.InheritFrom(before);
        (hit.IsInversion, hit.AnchorCount, hit.ChainScore, hit.Rivals) = (true, 0, 0, default);
        strands.Flipped.Finish(hit, from + queryStart, targetFrom + targetStart, _options.Scoring);
        if (IsGoodEnough(hit))
            aligned.Add(hit);
    }
}
