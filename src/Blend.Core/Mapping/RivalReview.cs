using System.Runtime.InteropServices;
using Blend.Chaining;
using Blend.Hits;
using Blend.Mapping.Holes;

namespace Blend.Mapping;

/// <summary>
/// Before alignment a chain's rival is any chain within its span. If the chain was then cut, or holds a long insertion, that other
/// chain may only explain the bases in between, and casts no doubt on the rest. This judges the rivals again on the aligned bases.
/// </summary>
internal static class RivalReview
{
    // A rival with less than this share of the score leaves MAPQ near its top in any case.
    private const double HarmlessShare = 0.4;

    // A rival with this share of the score counts as close.
    private const double CloseShare = 0.9;

    public static void Apply(Findings findings)
    {
        foreach (Hit hit in findings.Aligned)
        {
            double share = (double)hit.Suboptimal.ChainScore / hit.WholeChainScore;
            if (share < HarmlessShare || hit.ChainScore == 0
                || (hit.Split == SplitEnds.None && hit.AlignedWithin(hit.Query) == hit.QuerySpan))
                continue;
            int rival = BestRival(hit, findings);
            if (rival >= share * hit.ChainScore)
                continue;
            hit.WholeChainScore = hit.ChainScore;
            bool isClose = rival >= CloseShare * hit.ChainScore;
            hit.Suboptimal = hit.Suboptimal with { ChainScore = rival, CloseCount = isClose ? hit.Suboptimal.CloseCount : 0 };
        }
    }

    // The most that another chain scores on the bases that the hit aligns, if its score is spread evenly.
    private static int BestRival(Hit hit, Findings findings)
    {
        Span<Chain> chains = CollectionsMarshal.AsSpan(findings.Chains.Chains);
        int best = 0;
        for (int i = 0; i < chains.Length; i++)
        {
            Interval stretch = Interval.Of(chains[i], findings.QueryLength);
            if (i != hit.ChainIndex && chains[i].Score > best && stretch.Overlap(hit.Query) > 0)
                best = Math.Max(best, (int)((long)chains[i].Score * hit.AlignedWithin(stretch) / stretch.Length));
        }
        return best;
    }
}
