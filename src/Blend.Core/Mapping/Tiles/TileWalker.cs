using Blend.Alignment;
using Blend.Hits;
using Blend.Mapping.Search;
using Blend.Sequences;

namespace Blend.Mapping.Tiles;

/// <summary>Aligns tile after tile, and notices where the score falls too far to go on. One instance serves one thread.</summary>
internal sealed class TileWalker
{
    // In matches. Unrelated sequence of 50 bases falls at least so far, and a noisy read seldom does.
    private const int LeastInversionDrop = 10;

    // In matches. Fewer could be a stray unit of a tandem repeat.
    private const int ShortestOffPath = 100;

    // The deepest fall may be only part of an inversion.
    private const int InversionMargin = 100;

    private readonly AlignmentOptions _options;
    private readonly int _leastInversionScore;
    private readonly TileAligner _tiles;
    private readonly WordScanner _scanner = new();
    private readonly Cigar _tile = new(), _probe = new();

    public TileWalker(SearchOptions options)
    {
        _options = options.Alignment;
        var aligner = new PairAligner(_options.Scoring);
        var limits = new ExtensionLimits(Math.Max(1, options.Chains.Bandwidth * 3 / 2), _options.ZDrop, _options.EndBonus);
        _leastInversionScore = Math.Max(_options.MinPeakScore, options.Chains.MinScore * _options.Scoring.Match);
        _tiles = new TileAligner(aligner, _options, limits.Band);
        Extender = new EndExtender(aligner, _options.Scoring, limits, options.Chains.MaxGap);
    }

    public EndExtender Extender { get; }

    /// <summary>The best local alignment between bases that a chain skipped, if any diagonal stands out. It replaces the CIGAR.</summary>
    public (int QueryStart, int TargetStart, int Score)? AlignLocally(ReadOnlySpan<byte> query, ReadOnlySpan<byte> target, Cigar cigar)
    {
        if (_scanner.Find(query, target, stackalloc WordMatch[1]) is not [WordMatch match])
            return null;
        cigar.Clear();
        Extension left = Extender.Left(query[..match.QueryEnd], target[..match.TargetEnd], cigar);
        Extension right = Extender.Right(query[match.QueryEnd..], target[match.TargetEnd..], cigar);
        return (match.QueryEnd - left.QueryLength, match.TargetEnd - left.TargetLength, left.Score + right.Score);
    }

    /// <summary>
    /// Appends the alignment from the first cut until the last, or until a tile breaks. Returns the number of cuts passed.
    /// </summary>
    public int Walk(in Strands strands, ReadOnlySpan<Cut> cuts, Cigar cigar)
    {
        int passed = 1;
        while (passed < cuts.Length && TryAlignTile(strands, cuts[passed - 1], cuts[passed], cigar))
            passed++;
        return passed;
    }

    /// <summary>Appends a tile's alignment; or, if the tile breaks, as much of it as is good.</summary>
    public bool TryAlignTile(in Strands strands, Cut from, Cut to, Cigar cigar)
    {
        ReadOnlySpan<byte> query = strands.Query[from.Query..to.Query], target = strands.Target[from.Target..to.Target];
        _tile.Clear();
        bool isWhole = _tiles.TryAlign(query, target, _tile, out int shortfall);
        // What is left after one break may hold another.
        while (shortfall > Math.Min(_options.ZDrop, _options.InversionZDrop))
        {
            Drop drop = ScoreDrop.Deepest(_tile.Ops, query, target, _options.Scoring);
            int goodLength = drop.Depth > _options.ZDrop || MatchesOffPath(query, target, drop) ? drop.QueryStart
                : InversionStart(strands, from, to, drop);
            if (goodLength < 0)
                break;
            (int queryEnd, int targetEnd) = goodLength < drop.QueryStart ? _tile.PointInside(goodLength, 0, fromEnd: false)
                : (drop.QueryStart, drop.TargetStart);
            _tile.KeepStart(queryEnd, targetEnd);
            isWhole = false;
        }
        cigar.Append(_tile.Ops);
        return isWhole;
    }

    // Between an insertion and a deletion, the gaps may cost more than to force the bases through unrelated ones. They then match well
    // on another diagonal of the tile.
    private bool MatchesOffPath(ReadOnlySpan<byte> query, ReadOnlySpan<byte> target, Drop drop) =>
        Math.Min(drop.QueryEnd - drop.QueryStart, drop.TargetEnd - drop.TargetStart) >= ShortestOffPath
        && drop.Depth >= 2 * LeastInversionDrop * _options.Scoring.Match
        && AlignLocally(query[drop.QueryStart..drop.QueryEnd], target, _probe)?.Score
            >= Math.Max(_options.InversionZDrop, ShortestOffPath * _options.Scoring.Match);

    // Where in the tile an inversion starts that accounts for the drop, or -1. Unrelated bases align well enough to hide most of a small
    // inversion, so the second Z-drop is held against all that it costs: the fall, and the matches that it does not make.
    private int InversionStart(in Strands strands, Cut from, Cut to, Drop drop)
    {
        int match = _options.Scoring.Match, dropLength = drop.QueryEnd - drop.QueryStart;
        if (drop.Depth < LeastInversionDrop * match || 2 * dropLength * match < _leastInversionScore)
            return -1;
        (int start, int end) = new Interval(drop.QueryStart, drop.QueryEnd).Widened(InversionMargin, to.Query - from.Query);
        Interval onTarget = new Interval(drop.TargetStart, drop.TargetEnd).Widened(InversionMargin, to.Target - from.Target);
        ReadOnlySpan<byte> query = strands.Opposite[^(from.Query + end)..^(from.Query + start)];
        ReadOnlySpan<byte> target = strands.Target.Slice(from.Target + onTarget.Start, onTarget.Length);
        if (AlignLocally(query, target, _probe) is not (int skipped, _, int score))
            return -1;
        int length = _probe.Lengths().Query;
        var inverted = new Interval(end - skipped - length, end - skipped);
        int shared = inverted.Overlap(new Interval(drop.QueryStart, drop.QueryEnd));
        // A palindrome aligns as well forwards, and is no inversion.
        int mostForwards = (match * (length - shared)) - (int)((long)drop.Depth * shared / dropLength);
        bool breaks = shared > 0 && score >= _leastInversionScore && 2 * (score - mostForwards) >= _leastInversionScore
            && (match * length) + drop.Depth > _options.InversionZDrop;
        return breaks ? inverted.Start : -1;
    }
}
