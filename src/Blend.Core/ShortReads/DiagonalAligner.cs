using Blend.Alignment;
using Blend.Chaining;
using Blend.Hits;
using Blend.Mapping.Tiles;
using Blend.Sequences;

namespace Blend.ShortReads;

/// <summary>
/// Aligns a short read about one diagonal. The best ungapped stretch is taken as it is, and only what is left of the read on
/// either side of it, which is usually nothing, is aligned with gaps. One instance serves one thread.
/// </summary>
internal sealed class DiagonalAligner
{
    // So many matches in a row are not chance, and show that the read is on the diagonal there.
    private const int SolidRun = 14;

    private readonly Scoring _scoring;
    private readonly EndExtender _extender;
    private readonly int _step, _clipCost, _deepestDip, _leastMatches, _leastPeak;

    public DiagonalAligner(AlignmentOptions alignment, ChainOptions chains)
    {
        _scoring = alignment.Scoring;
        var limits = new ExtensionLimits(chains.Bandwidth, alignment.ZDrop, alignment.EndBonus);
        _extender = new EndExtender(new PairAligner(_scoring), _scoring, limits, ShortReadMapper.LongestRead);
        _step = ScoreScale.Of(_scoring).Step;
        _clipCost = Math.Clamp(alignment.EndBonus, 0, _step);
        // A deeper dip might be crossed more cheaply by two gaps.
        _deepestDip = Math.Min(alignment.ZDrop, 2 * _scoring.GapCost(1));
        (_leastMatches, _leastPeak) = (chains.MinScore, alignment.MinPeakScore);
    }

    /// <summary>The target bases that are needed on each side of the read.</summary>
    public int Flank(int readLength) => _extender.TargetReach(readLength) - readLength;

    /// <summary>Fills in a hit, unless it is too poor to report or is plainly going to lose more than is allowed.</summary>
    /// <param name="strands">The read, and the target about it.</param>
    /// <param name="diagonal">Where in that stretch of the target the read would start. It may hang over either end.</param>
    /// <param name="mostPenalty">The most that the hit may fall short of a perfect score and still be of interest.</param>
    /// <param name="hit">A fresh hit, whose rank becomes its score less a cost for each clipped end.</param>
    /// <param name="leastPenalty">On failure, the allowance that another try would need.</param>
    public bool TryAlign(in Strands strands, int diagonal, int mostPenalty, Hit hit, out int leastPenalty)
    {
        ReadOnlySpan<byte> query = strands.Query, target = strands.Target;
        (int start, int end, int score) = BestStretch(query, target, diagonal);
        leastPenalty = ((end - start) * _scoring.Match) - score;
        if (start < end && leastPenalty <= mostPenalty)
            leastPenalty += TailPenalty(query, target, diagonal, 0, start) + TailPenalty(query, target, diagonal, end, query.Length);
        if (start == end)
            leastPenalty = ReadSearch.Hopeless;
        if (start == end || leastPenalty > mostPenalty)
            return false;

        Extension left = start == 0 ? default : _extender.Left(query[..start], target[..(diagonal + start)], hit.Cigar);
        hit.Cigar.Append(CigarKind.Match, end - start);
        if (end < query.Length)
            _extender.Right(query[end..], target[(diagonal + end)..], hit.Cigar);
        strands.Finish(hit, start - left.QueryLength, diagonal + start - left.TargetLength, _scoring);
        hit.Rank = hit.Summary.Score - (_clipCost * (Math.Sign(hit.QueryStart) + Math.Sign(query.Length - hit.QueryEnd)));
        hit.ChainScore = hit.WholeChainScore = Math.Max(0, hit.Summary.Score) / _scoring.Match;
        leastPenalty = ReadSearch.Hopeless;
        return hit.Matches >= _leastMatches && hit.Summary.PeakScore >= _leastPeak;
    }

    // The best stretch from one solid run to another; or, with none, the longest run.
    private (int Start, int End, int Score) BestStretch(ReadOnlySpan<byte> query, ReadOnlySpan<byte> target, int diagonal)
    {
        (int Start, int End, int Score) best = default;
        int limit = Math.Min(query.Length, target.Length - diagonal), start = -1, score = 0, peak = 0;
        for (int at = Math.Max(0, -diagonal), end; at < limit; at = end + 1)
        {
            end = at + Columns.MatchingPrefix(query[at..limit], target[(diagonal + at)..]);
            int gain = (end - at) * _scoring.Match;
            bool isSolid = end - at >= SolidRun;
            (start, score) = start >= 0 ? (start, score + gain) : (isSolid ? at : -1, gain);
            if ((isSolid || start < 0) && score > best.Score)
                best = (isSolid ? start : at, end, score);
            peak = start == at ? score : Math.Max(peak, score);
            if (end < limit)
                score += _scoring.Column(query[end], target[diagonal + end]);
            if (peak - score > _deepestDip || score < 0)
                start = -1;
        }
        return best;
    }

    // An estimate from below. A tail that mostly matches is on its diagonal, so gaps will not spare it many of its mismatches.
    private int TailPenalty(ReadOnlySpan<byte> query, ReadOnlySpan<byte> target, int diagonal, int from, int to)
    {
        int length = to - from, mismatches = 0;
        if (length == 0 || diagonal + from < 0 || diagonal + to > target.Length)
            return 0;
        // Two codes differ in their low bits alone only if both are bases.
        for (int at = from; at < to; at++)
            mismatches += (uint)((query[at] ^ target[diagonal + at]) - 1) < 3 ? 1 : 0;
        int least = Math.Min(Math.Min(mismatches * _step, _scoring.GapCost(1)), _clipCost + (length * _scoring.Match));
        return length >= SolidRun && 4 * mismatches < length ? Math.Max(least, _step * mismatches * 2 / 3) : least;
    }
}
