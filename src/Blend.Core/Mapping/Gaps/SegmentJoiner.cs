using Blend.Hits;
using Blend.Mapping.Search;
using Blend.Mapping.Tiles;

namespace Blend.Mapping.Gaps;

/// <summary>
/// Joins segments that follow each other on both sequences into one, across an indel, a run of N or a noisy stretch. Chaining cannot
/// do that for a short flank, whose few seeds would not pay for the gap. Here the flank is aligned already, and is joined if it could
/// not be chance and fits nowhere else better. One instance serves one thread.
/// </summary>
internal sealed class SegmentJoiner(Findings findings, UnsplicedAligner aligner, Evidence evidence, SearchOptions options, ReadTrace trace)
{
    // Each side must reach this far beyond the other, or it is only another copy of the same bases.
    private const int LeastNewBases = 25;

    // A join across a long indel needs more, since a stray primer or barcode from the same locus matches as well as a flank does.
    private const int ShortestVariantFlank = 50;

    // A longer indel needs a flank in proportion. Between strains, a short one is as likely a mobile element.
    private const int LongestForAnyFlank = 12_000;

    // The two sides of an ordinary breakpoint may share so many bases.
    private const int MostHomology = 100;

    // An alignment is tried with so many of those that follow it.
    private const int MostSkipped = 8;

    private readonly int _nearTie = options.Alignment.Scoring.Match + options.Alignment.Scoring.Mismatch;
    private readonly BreakpointAligner _breakpoints = new(aligner);
    private readonly List<Hit> _order = [];

    public void Join(ReadOnlySpan<byte> letters)
    {
        if (findings.Segments.Count < 2)
            return;
        _order.Clear();
        _order.AddRange(findings.Segments);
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
                if (!MayJoin(first, next, letters) || !_breakpoints.TryAppend(first, next))
                {
                    // Hits that start inside the first are its repeats, which a contig has in any number.
                    skipped += first.Overlap(next) < next.QuerySpan ? 1 : 0;
                    continue;
                }
                trace.Explanation?.Add($"joined query {next.Query} to the segment before it on the target");
                first.Absorb(next);
                findings.Segments.Remove(next);
                _order.RemoveAt(j--);
                hasGrown = true;
                skipped = 0;
            }
            if (hasGrown)
                aligner.Refinish(first);
        }
    }

    private bool MayJoin(Hit first, Hit next, ReadOnlySpan<byte> letters)
    {
        var breakpoint = Breakpoint.Between(first, next, findings.QueryLength);
        int overlap = Math.Max(0, -Math.Min(breakpoint.QueryGap, breakpoint.TargetGap));
        if (Math.Abs(breakpoint.Shift) > options.LongestIndel
            || Math.Min(breakpoint.QueryGap, breakpoint.TargetGap) > options.Chains.MaxGap)
            return false;
        int newBases = Math.Min(Math.Min(first.QuerySpan, first.TargetSpan), Math.Min(next.QuerySpan, next.TargetSpan)) - overlap;
        if (newBases < LeastNewBases || Math.Abs(breakpoint.Shift) > LongestForAnyFlank + (newBases / 2))
            return false;

        // Joined, a duplication's second copy would be an insertion. Chaining has weighed that already, for a piece that can stand alone.
        // Pieces that overlap on the query too lie in a tandem repeat.
        (Hit weaker, Hit stronger) = first.Score < next.Score ? (first, next) : (next, first);
        int duplicated = Math.Min(0, breakpoint.QueryGap) - breakpoint.TargetGap;
        if (duplicated > (breakpoint.QueryGap < -MostHomology ? newBases : MostHomology) && aligner.IsGoodEnough(weaker))
            return false;
        // Off the diagonal, joining claims a variant. Across a long indel the flank could also be another copy of a repeat.
        bool claimsVariant = !breakpoint.KeepsDiagonal, isFar = claimsVariant && Math.Abs(breakpoint.Shift) >= Hit.ShortestLongIndel;
        return evidence.Weigh(stronger, letters, null).Least >= (claimsVariant ? Evidence.BeyondDoubt : Evidence.Credible)
            && (!claimsVariant || Evidence.IsAsClose(weaker, stronger))
            && (!isFar || weaker.QuerySpan >= ShortestVariantFlank)
            && evidence.IsBeyondChance(weaker, letters, breakpoint.StartingPoints, mayBeCopy: isFar)
            && !IsContested(weaker, stronger);
    }

    // A piece stays apart if its bases fit better elsewhere, or if joining would make an insertion of a rearranged piece of the same
    // locus, or of the query's best alignment.
    private bool IsContested(Hit weaker, Hit stronger)
    {
        var between = new Interval(Math.Min(weaker.QueryEnd, stronger.QueryEnd), Math.Max(weaker.QueryStart, stronger.QueryStart));
        foreach (Hit other in findings.Segments)
        {
            if (other == weaker || other == stronger)
                continue;
            if (other.Score > weaker.Score + _nearTie && 2 * other.Overlap(weaker) > weaker.QuerySpan
                && 2 * other.Overlap(stronger) < other.QuerySpan && Evidence.IsAsClose(other, weaker))
                return true;
            bool isNearby = other.Target == weaker.Target && Math.Abs(other.TargetStart - weaker.TargetStart) < options.LongestIndel;
            if (2 * between.Overlap(other.Query) > other.QuerySpan && (isNearby || other.Score > weaker.Score + stronger.Score)
                && aligner.IsGoodEnough(other) && Evidence.IsAsClose(other, stronger))
                return true;
        }
        return false;
    }
}
