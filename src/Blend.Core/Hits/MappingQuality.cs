namespace Blend.Hits;

/// <summary>How a primary hit's chain stands among the query's others.</summary>
/// <param name="SuboptimalShare">The best other chain's score as a share of its own, at most 1.</param>
/// <param name="WholeScore">The score of its whole chain, of which it may be one segment.</param>
/// <param name="SearchedShare">The share of its bases whose other places were looked for, which those of a repeat are not.</param>
internal readonly record struct Standing(double SuboptimalShare, int WholeScore, double SearchedShare);

/// <summary>
/// The Phred score against a long read coming from another place in the reference, on minimap2's scale (Li, 2018 and 2021). It grows
/// with a hit's score and its lead over the suboptimal hit, and shrinks with few anchors, with repeats and with each close competitor.
/// </summary>
internal static class MappingQuality
{
    public const int Highest = 60;

    // 10 / ln 10; and 10 log10 4, for a base that the suboptimal hit would have to match by chance.
    private const double PhredPerNat = 4.343, PhredPerBase = 6.02;

    // The leading factor of the formula in Li (2018).
    private const double Scale = 40;

    // A hit needs ten anchors for full confidence. Having been aligned counts as two of them.
    private const double AnchorsPerAlignment = 2;

    public static int Of(Hit hit, Standing standing, int minChainScore, int matchScore)
    {
        // Sparse seeds understate a short alignment. It speaks for itself, and its anchors only say how easily another place was missed.
        double bases = hit.IsAligned ? (double)hit.Score / matchScore : hit.ChainScore;
        double anchors = hit.AnchorCount + (hit.IsAligned ? AnchorsPerAlignment : 0);
        double support = Math.Min(Math.Min(1, Math.Max(hit.ChainScore, bases) / 100) * standing.SearchedShare, anchors / 10);
        double share = Math.Max(standing.SuboptimalShare, minChainScore / Math.Max(1, Math.Max(standing.WholeScore, bases)));
        double identity = hit.IsAligned ? (double)hit.Matches / hit.Columns : 1;
        double ceiling = Scale * identity * support * Math.Log(Math.Max(1, bases)), quality = ceiling * (1 - share);
        if (hit.Suboptimal.Score > 0)
        {
            double closeness = share * hit.Suboptimal.Score / hit.Score;
            double lead = PhredPerBase * identity * identity * (hit.Score - hit.Suboptimal.Score) / matchScore;
            quality = Math.Min(ceiling * (1 - (closeness * closeness)), lead + 0.5);
        }
        int rounded = Math.Clamp((int)quality - (int)Math.Round(PhredPerNat * Math.Log(hit.Suboptimal.CloseCount + 1)), 0, Highest);
        bool leads = hit.Suboptimal.Score > 0 ? hit.Score > hit.Suboptimal.Score : standing.SuboptimalShare < 1;
        return rounded == 0 && hit.IsAligned && leads ? 1 : rounded;
    }
}
