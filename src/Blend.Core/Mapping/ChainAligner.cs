using Blend.Alignment;
using Blend.Chaining;
using Blend.Formats;
using Blend.Sequences;

namespace Blend.Mapping;

/// <summary>
/// Aligns a chain tile by tile and extends its ends. Where the score falls too far the chain is cut into pieces, and
/// an inversion between two pieces becomes a hit of its own. One instance serves one thread.
/// </summary>
internal sealed class ChainAligner
{
    private const int TileLength = 120;

    private readonly AlignmentOptions _options;
    private readonly ChainOptions _chains;
    private readonly Reference _reference;
    private readonly TileAligner _tiles;
    private readonly EndExtender _extender;
    private readonly CutPoints _cutPoints;
    private readonly InversionFinder _inversions;
    private readonly Cigar _tile = new(), _probe = new();
    private Scratch<byte> _forward, _reverse, _window;
    private int _queryLength;

    public ChainAligner(MapOptions options, Reference reference)
    {
        (_options, _chains, _reference) = (options.Alignment, options.Chains, reference);
        int band = _chains.Bandwidth * 3 / 2;
        var aligner = new PairAligner(_options.Scoring);
        _tiles = new TileAligner(aligner, _options, band);
        _extender = new EndExtender(aligner, _options.Scoring, new ExtensionLimits(band, _options.ZDrop, _options.EndBonus), _chains.MaxGap);
        _cutPoints = new CutPoints(_chains, TileLength);
        _inversions = new InversionFinder(_extender);
    }

    /// <summary>Sets the query whose chains are aligned next.</summary>
    public void Load(ReadOnlySpan<byte> letters)
    {
        _queryLength = letters.Length;
        Bases.Encode(letters, _forward.Take(_queryLength));
        Bases.ReverseComplement(_forward.Keep(_queryLength), _reverse.Take(_queryLength));
    }

    /// <summary>Adds the alignments of a hit's chain that are good enough to the list. Returns whether the chain was cut.</summary>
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
            Inherit(piece, chained);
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

    private static void Inherit(Hit piece, Hit from) =>
        (piece.Target, piece.ChainIndex, piece.WholeChainScore, piece.TieBreak, piece.Rivals) =
            (from.Target, from.ChainIndex, from.WholeChainScore, from.TieBreak, from.Rivals);

    private bool IsGoodEnough(Hit hit) => hit.Matches >= _chains.MinScore && hit.Summary.PeakScore >= _options.MinPeakScore;

    private Strands Fetch(in Chain chain, ReadOnlySpan<Anchor> anchors)
    {
        // The extensions start from cuts, which may lie some way inside the chain.
        int slack = 2 * _chains.Bandwidth;
        int from = Math.Max(0, anchors[0].TargetEnd - _extender.TargetReach(anchors[0].QueryEnd + slack));
        long to = (long)chain.TargetEnd + _extender.TargetReach(_queryLength - chain.QueryEnd + slack);
        Span<byte> window = _window.Take((int)Math.Min(to, _reference.Catalog.Length(chain.Target)) - from);
        _reference.Bases!.Read(chain.Target, from, window);
        Span<byte> forward = _forward.Keep(_queryLength), reverse = _reverse.Keep(_queryLength);
        return chain.IsReverse ? new Strands(reverse, forward, window, from, true) : new Strands(forward, reverse, window, from, false);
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
        Finish(piece, strands, cuts[0].Query - left.QueryLength, cuts[0].Target - left.TargetLength);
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
        int from = after.Clips(_queryLength).After + after.QuerySpan, to = before.Clips(_queryLength).After;
        int targetFrom = before.TargetEnd - strands.Origin, targetTo = after.TargetStart - strands.Origin;
        if (Math.Min(to - from, targetTo - targetFrom) < _chains.MinScore || Math.Max(to - from, targetTo - targetFrom) > _chains.MaxGap)
            return;
        Hit hit = pool.Next();
        if (!_inversions.TryAlign(strands.Opposite[from..to], strands.Target[targetFrom..targetTo], hit.Cigar, out int queryStart, out int targetStart, out _))
            return;
        Inherit(hit, before);
        (hit.IsInversion, hit.AnchorCount, hit.ChainScore, hit.Rivals) = (true, 0, 0, default);
        Finish(hit, new Strands(strands.Opposite, strands.Query, strands.Target, strands.Origin, !strands.IsReverse), from + queryStart, targetFrom + targetStart);
        if (IsGoodEnough(hit))
            aligned.Add(hit);
    }

    // Fills in everything that follows from the CIGAR and where it starts.
    private void Finish(Hit hit, in Strands strands, int queryStart, int targetStart)
    {
        (int queryCut, int targetCut) = hit.Cigar.TrimEndGaps();
        (queryStart, targetStart) = (queryStart + queryCut, targetStart + targetCut);
        (int queryLength, int targetLength) = hit.Cigar.Lengths();
        ReadOnlySpan<byte> query = strands.Query.Slice(queryStart, queryLength), target = strands.Target.Slice(targetStart, targetLength);
        GapNormalizer.LeftAlign(hit.Cigar, query, target);
        AlignmentSummary summary = AlignmentSummary.Of(hit.Cigar.Ops, query, target, _options.Scoring);

        (hit.IsAligned, hit.IsReverse, hit.Summary, hit.Rank) = (true, strands.IsReverse, summary, summary.PeakScore);
        hit.QueryStart = strands.IsReverse ? _queryLength - queryStart - queryLength : queryStart;
        hit.TargetStart = strands.Origin + targetStart;
        (hit.QueryEnd, hit.TargetEnd) = (hit.QueryStart + queryLength, hit.TargetStart + targetLength);
        (hit.Matches, hit.Columns) = (summary.Matches, summary.Matches + summary.Mismatches + summary.GapBases - summary.AmbiguousGapBases);
    }

    /// <summary>The query on a chain's strand and on the other, and the target's bases from <paramref name="origin"/> on.</summary>
    private readonly ref struct Strands(ReadOnlySpan<byte> query, ReadOnlySpan<byte> opposite, ReadOnlySpan<byte> target, int origin, bool isReverse)
    {
        public ReadOnlySpan<byte> Query { get; } = query;

        public ReadOnlySpan<byte> Opposite { get; } = opposite;

        public ReadOnlySpan<byte> Target { get; } = target;

        public int Origin { get; } = origin;

        public bool IsReverse { get; } = isReverse;
    }
}
