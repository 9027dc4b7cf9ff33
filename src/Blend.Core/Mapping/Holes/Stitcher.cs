using Blend.Chaining;
using Blend.Hits;
using Blend.Mapping.Tiles;

namespace Blend.Mapping.Holes;

/// <summary>
/// Joins alignments that follow each other on both sequences into one, across an indel, a run of N or a noisy stretch. Chaining cannot
/// do that for a short flank, whose few seeds would not pay for the gap. Here the flank is aligned already, and is joined if it could
/// not be chance and fits nowhere else better. One instance serves one thread.
/// </summary>
internal sealed class Stitcher(ChainAligner aligner, WideSearch wide, ChainOptions chains, int nearTie)
{
    // Each side must reach this far beyond the other, or it is only another copy of the same bases.
    private const int LeastNewBases = 25;

    // A longer indel needs a flank in proportion. Between strains, a short one is as likely a mobile element.
    private const int LongestForAnyFlank = 12_000;

    // The two sides of an ordinary breakpoint may share so many bases.
    private const int MostHomology = 100;

    // An alignment is tried with so many of those that follow it.
    private const int MostSkipped = 8;

    private readonly int _longestIndel = Math.Max(chains.Bandwidth, chains.LongBandwidth);
    private readonly JunctionAligner _junctions = new(aligner);
    private readonly List<Hit> _order = [];

    public void Stitch(ReadOnlySpan<byte> letters, Findings findings)
    {
        _order.Clear();
        _order.AddRange(findings.Aligned);
        _order.Sort(static (a, b) => (a.Target, a.IsReverse, a.IsReverse ? -a.QueryEnd : a.QueryStart, b.Score, a.TargetStart, a.ChainIndex)
            .CompareTo((b.Target, b.IsReverse, b.IsReverse ? -b.QueryEnd : b.QueryStart, a.Score, b.TargetStart, b.ChainIndex)));
        for (int i = 0; i < _order.Count; i++)
        {
            Hit first = _order[i];
            bool hasGrown = false;
            for (int j = i + 1, skipped = 0; j < _order.Count && skipped < MostSkipped; j++)
            {
                Hit next = _order[j];
                if (next.Target != first.Target || next.IsReverse != first.IsReverse)
                    break;
                if (!MayJoin(first, next, letters, findings) || !_junctions.TryAppend(first, next))
                {
                    // Hits that start inside the first are its repeats, which a contig has in any number.
                    skipped += HitRanker.Overlap(first, next) < next.QuerySpan ? 1 : 0;
                    continue;
                }
                first.Absorb(next);
                findings.Aligned.Remove(next);
                _order.RemoveAt(j--);
                (hasGrown, skipped) = (true, 0);
            }
            if (hasGrown)
                aligner.Refinish(first);
        }
    }

    private bool MayJoin(Hit first, Hit next, ReadOnlySpan<byte> letters, Findings findings)
    {
        var junction = Junction.Between(first, next, findings.QueryLength);
        int overlap = Math.Max(0, -Math.Min(junction.QueryGap, junction.TargetGap));
        if (Math.Abs(junction.Shift) > _longestIndel || Math.Min(junction.QueryGap, junction.TargetGap) > chains.MaxGap)
            return false;
        int newBases = Math.Min(Math.Min(first.QuerySpan, first.TargetSpan), Math.Min(next.QuerySpan, next.TargetSpan)) - overlap;
        if (newBases < LeastNewBases || Math.Abs(junction.Shift) > LongestForAnyFlank + (newBases / 2))
            return false;

        // Joined, a duplication's second copy would be an insertion. Chaining has weighed that already, for a piece that can stand alone.
        // Pieces that overlap on the query too lie in a tandem repeat.
        (Hit weaker, Hit stronger) = first.Score < next.Score ? (first, next) : (next, first);
        int duplicated = Math.Min(0, junction.QueryGap) - junction.TargetGap;
        if (duplicated > (junction.QueryGap < -MostHomology ? newBases : MostHomology) && aligner.IsGoodEnough(weaker))
            return false;
        if (!Evidence.IsBeyondChance(weaker, aligner.Source.Query, junction.StartingPoints))
            return false;
        if (junction.KeepsDiagonal)
            return !IsContested(weaker, stronger, findings);

        // Joining claims a variant. Only a look at the whole reference shows whether a short flank is a repeat, and has rivals.
        return Evidence.IsAsClose(weaker, stronger)
            && (weaker.QuerySpan > Evidence.LongestRepeat || Evidence.IsBeyondChance(
                weaker, aligner.Source.Query, junction.StartingPoints, wide.Search(letters, weaker.Query, findings).Common))
            && !IsContested(weaker, stronger, findings);
    }

    // A piece stays apart if its bases fit better elsewhere, or if joining would make an insertion of a rearranged piece of the same
    // locus, or of the query's best alignment.
    private bool IsContested(Hit weaker, Hit stronger, Findings findings)
    {
        var between = new Interval(Math.Min(weaker.QueryEnd, stronger.QueryEnd), Math.Max(weaker.QueryStart, stronger.QueryStart));
        foreach (Hit other in findings.Aligned)
        {
            if (other == weaker || other == stronger)
                continue;
            if (other.Score > weaker.Score + nearTie && 2 * HitRanker.Overlap(other, weaker) > weaker.QuerySpan
                && 2 * HitRanker.Overlap(other, stronger) < other.QuerySpan && Evidence.IsAsClose(other, weaker))
                return true;
            bool isNearby = other.Target == weaker.Target && Math.Abs(other.TargetStart - weaker.TargetStart) < _longestIndel;
            if (2 * between.Overlap(other.Query) > other.QuerySpan && (isNearby || other.Score > weaker.Score + stronger.Score)
                && aligner.IsGoodEnough(other) && Evidence.IsAsClose(other, stronger))
                return true;
        }
        return false;
    }
}
