using Blend.Alignment;
using Blend.Sequences;

namespace Blend.Hits;

/// <summary>
/// Re-scores the alignments of a read that fits several copies of a repeat end to end (Li, 2021). Differences between
/// copies are few and small, so each event weighs more the more accurate the read is, and a long gap counts as one event.
/// </summary>
internal static class CopyRanking
{
    // A shorter read has too few differences to tell its error rate.
    private const int ShortestQuery = 500;

    // The best hit must cover this share of the read, and the second best have this share of its score.
    private const double FullShare = 0.9;

    // Keeps the cost of a difference finite for a flawless read: at most 25 matches.
    private const double LeastDivergence = 0.02;

    public static void Apply(ReadOnlySpan<Hit> hits, int queryLength, Scoring scoring)
    {
        if (hits.Length < 2 || queryLength < ShortestQuery)
            return;
        Hit best = hits[0];
        int second = 0;
        foreach (Hit hit in hits[1..])
            (best, second) = hit.Score > best.Score ? (hit, best.Score) : (best, Math.Max(second, hit.Score));
        if (best.QuerySpan < FullShare * queryLength || second < FullShare * best.Score)
            return;

        double eventCost =
            Math.Max(0.5 / Math.Max(LeastDivergence, best.GapCompressedDivergence), (double)scoring.Mismatch / scoring.Match);
        foreach (Hit hit in hits)
        {
            // An ambiguous column is that part of a mismatch which the scores make it.
            double ambiguous = (double)(hit.Summary.AmbiguousBases - hit.Summary.AmbiguousGapBases) * scoring.Ambiguous / scoring.Mismatch;
            double score = hit.Summary.Matches - (eventCost * (hit.Summary.Mismatches + hit.Summary.GapOpens + ambiguous));
            foreach (CigarOp op in hit.Cigar.Ops)
            {
                if (op.Kind is CigarKind.Insertion or CigarKind.Deletion)
                    score -= op.Length == 1 ? 1 : Math.Log2(1 + op.Length);
            }
            hit.Score = Math.Max(1, (int)Math.Round(scoring.Match * score));
        }
    }
}
