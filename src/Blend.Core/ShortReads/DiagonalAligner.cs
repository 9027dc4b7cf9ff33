using Blend.Alignment;
using Blend.Hits;
using Blend.Mapping.Search;
using Blend.Mapping.Tiles;
using Blend.Sequences;

namespace Blend.ShortReads;

/// <summary>
/// Aligns a short read about one diagonal. The best ungapped stretch, its core, is taken as it is, and only what is left of the read
/// on either side, which is usually nothing, is extended into with gaps. An end that still aligns badly is looked for beyond a long
/// indel. One instance serves one thread.
/// </summary>
internal sealed class DiagonalAligner
{
    // An extension may have run this far past an indel on chance matches.
    private const int Overrun = 8;

    // The diagonals on either side of a long indel that its alignment may use for small ones.
    private const int Slack = 16;

    // The most that a read which belongs differs from its place, in errors and variants.
    private const int UsualPercent = 2;

    private readonly AlignmentOptions _options;
    private readonly Scoring _scoring;
    private readonly PairAligner _aligner;
    private readonly EndExtender _extender;
    private readonly FlankFinder? _flanks;
    private readonly TailEstimate _tails;
    private readonly Hit _trial = new();
    private readonly int _clipCost, _leastMatches, _bandwidth;

    public DiagonalAligner(SearchOptions options, FlankFinder? flanks)
    {
        _options = options.Alignment;
        _scoring = _options.Scoring;
        _flanks = flanks;
        _leastMatches = options.Chains.MinScore;
        _bandwidth = options.Chains.Bandwidth;
        _aligner = new PairAligner(_scoring);
        // A longer gap is left to the search for flanks.
        int band = flanks is not null ? Math.Min(_bandwidth, ByteExtender.NarrowBand) : _bandwidth;
        var limits = new ExtensionLimits(band, _options.ZDrop, _options.EndBonus);
        _extender = new EndExtender(_aligner, _scoring, limits, ShortReadMapper.LongestRead);
        _clipCost = Math.Clamp(_options.EndBonus, 0, ScoreScale.Of(_scoring).Mismatch);
        _tails = new TailEstimate(_scoring, _clipCost);
    }

    /// <summary>The target bases that are needed on each side of the read.</summary>
    public int Margin(int readLength) => Math.Min(_bandwidth, 2 * readLength);

    /// <summary>Fills in a hit, unless it is too poor to report or is plainly going to lose more than is allowed.</summary>
    /// <param name="strands">The read, and the target about it.</param>
    /// <param name="diagonal">Where in that stretch of the target the read would start. It may hang over either end.</param>
    /// <param name="limit">The most that the hit may fall short of a perfect score and still be of interest.</param>
    /// <param name="hit">A fresh hit, whose score becomes its alignment's less a cost for each clipped end.</param>
    /// <param name="leastPenalty">On failure, the least <paramref name="limit"/> with which another try could succeed.</param>
    public bool TryAlign(in Strands strands, int diagonal, int limit, Hit hit, out int leastPenalty)
    {
        ReadOnlySpan<byte> query = strands.Query, target = strands.Target;
        var core = UngappedMatch.Best(query, target, diagonal, 0, query.Length, _options);
        leastPenalty = core.Length == 0 ? ReadSearch.Hopeless : (core.Length * _scoring.Match) - core.Score;
        if (core.Length > 0 && leastPenalty <= limit)
            leastPenalty += _tails.Of(strands, diagonal, 0, core.Start) + _tails.Of(strands, diagonal, core.End, query.Length);
        if (core.Length == 0 || leastPenalty > limit)
            return false;

        (Extension left, Extension right) = Align(strands, core, core, hit);
        bool seeksLeft = MayHideFlank(strands, 0, core.Start, core.Diagonal, left);
        bool seeksRight = MayHideFlank(strands, core.End, query.Length, core.Diagonal, right);
        // At best, a flank costs its gap and no more.
        leastPenalty = (query.Length * _scoring.Match) - hit.Score - (seeksLeft ? Loss(core.Start, left) - _flanks!.GapPrice : 0)
            - (seeksRight ? Loss(query.Length - core.End, right) - _flanks!.GapPrice : 0);
        if (leastPenalty > limit)
            return false;
        JoinFlanks(strands, core, seeksLeft ? left : null, seeksRight ? right : null, hit);
        leastPenalty = ReadSearch.Hopeless;
        return hit.Matches >= _leastMatches && hit.Summary.PeakScore >= _options.MinPeakScore;
    }

    // Aligns from the start of one stretch to the end of another, or of the same, and extends from there.
    private (Extension Left, Extension Right) Align(in Strands strands, UngappedMatch first, UngappedMatch last, Hit hit)
    {
        ReadOnlySpan<byte> query = strands.Query, target = strands.Target;
        int start = first.Start, targetStart = start + first.Diagonal, end = last.End, targetEnd = end + last.Diagonal;
        Extension left = start == 0 ? default : _extender.Left(query[..start], target[..targetStart], hit.Cigar);
        if (first == last)
        {
            hit.Cigar.Append(CigarKind.Match, end - start);
        }
        else
        {
            // The outer columns are fixed, or the gap of a duplication could slide off the end and be trimmed.
            hit.Cigar.Append(CigarKind.Match, 1);
            _aligner.AlignGlobal(query[(start + 1)..(end - 1)], target[(targetStart + 1)..(targetEnd - 1)], Slack, hit.Cigar);
            hit.Cigar.Append(CigarKind.Match, 1);
        }
        Extension right = end == query.Length ? default : _extender.Right(query[end..], target[targetEnd..], hit.Cigar);
        strands.Finish(hit, start - left.QueryLength, targetStart - left.TargetLength, _scoring);
        hit.Score = hit.Summary.Score - (_clipCost * (Math.Sign(hit.QueryStart) + Math.Sign(query.Length - hit.QueryEnd)));
        hit.ChainScore = Math.Max(0, hit.Summary.Score) / _scoring.Match;
        return (left, right);
    }

    private void JoinFlanks(in Strands strands, UngappedMatch core, Extension? left, Extension? right, Hit hit)
    {
        int length = strands.Query.Length, judged = hit.Score, credit = 0;
        UngappedMatch first = core;
        if (left is { } before
            && _flanks!.TryFind(strands, core, 0, Math.Min(core.End, core.Start - Settled(core.Start, before)), out Flank flank)
            && TryJoin(strands, flank.Match, core, flank.Credit, ref judged, hit))
        {
            first = flank.Match;
            credit = flank.Credit;
        }
        if (right is { } after
            && _flanks!.TryFind(strands, core, Math.Max(core.Start, core.End + Settled(length - core.End, after)), length, out flank))
        {
            TryJoin(strands, first, flank.Match, credit + flank.Credit, ref judged, hit);
        }
    }

    private int Loss(int tail, Extension extension) =>
        (tail * _scoring.Match) - extension.Score + (extension.QueryLength < tail ? _clipCost : 0);

    // Whether a tail that matched throughout beyond a gap would beat its extension. One whose outermost bases mostly match on the
    // core's diagonal has only errors.
    private bool MayHideFlank(in Strands strands, int from, int to, int diagonal, Extension extension)
    {
        if (_flanks is null || Loss(to - from, extension) <= _flanks.GapPrice)
            return false;
        int length = Math.Min(UngappedMatch.SolidRun, to - from), start = from == 0 ? 0 : to - length;
        return diagonal + start < 0 || diagonal + start + length > strands.Target.Length
            || 4 * Columns.CountMismatches(strands.Query.Slice(start, length), strands.Target.Slice(diagonal + start, length)) > length;
    }

    // How much of a tail surely lies before any long indel. An extension that reached the read's end did so by force.
    private static int Settled(int tail, Extension extension) => (extension.QueryLength < tail ? extension.QueryLength : 0) - Overrun;

    // Takes the alignment from one stretch to another if, with the credit, it beats the score that was judged best so far.
    private bool TryJoin(in Strands strands, UngappedMatch first, UngappedMatch last, int credit, ref int judged, Hit hit)
    {
        if (last.End - first.Start <= 2 || last.End + last.Diagonal - first.Start - first.Diagonal <= 2)
            return false;
        Align(strands, first, last, _trial.Reset());
        ReadOnlySpan<byte> query = strands.Query[_trial.Clips(strands.Query.Length).Before..];
        ReadOnlySpan<byte> target = strands.Target[(_trial.TargetStart - strands.Origin)..];
        // A gap gets no credit in a read that differs elsewhere too, which may be a relative of the place. Four clipped bases count as one.
        int length = strands.Query.Length, differences = _trial.Summary.Mismatches + ((length - _trial.QuerySpan) / 4);
        credit = differences <= 1 + (UsualPercent * length / 100) ? credit : 0;
        if (_trial.Score + credit <= judged || ScoreDrop.Deepest(_trial.Cigar.Ops, query, target, _scoring).Depth > _options.ZDrop)
            return false;

        // Explaining more of the read must not make this place lose to one where the same bases are clipped.
        judged = _trial.Score + credit;
        int score = hit.Score, chainScore = hit.ChainScore;
        Align(strands, first, last, hit.Reset());
        hit.Score = Math.Max(hit.Score, score);
        hit.ChainScore = Math.Max(hit.ChainScore, chainScore);
        return true;
    }
}
