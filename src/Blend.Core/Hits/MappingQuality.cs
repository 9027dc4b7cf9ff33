namespace Blend.Hits;

/// <summary>
/// MAPQ, on minimap2's scale (Li, 2018 and 2021): it grows with a hit's score and its lead over the best rival, and
/// shrinks with few anchors, with repeats in the query, and with each close rival.
/// </summary>
internal static class MappingQuality
{
    public const int Highest = 60;

    // 10 / ln 10; and 10 log10 4, for a base that a rival would have to match by chance.
    private const double PhredPerNat = 4.343, PhredPerBase = 6.02;

    // The leading factor of the formula in Li (2018).
    private const double Scale = 40;

    // A hit needs ten anchors for full confidence. Having been aligned counts as so many of them.
    private const double AnchorsPerAlignment = 2;

    public static void Assign(ReadOnlySpan<Hit> hits, int repeatLength, int minChainScore, int matchScore)
    {
        double explained = 0;
        foreach (Hit hit in hits)
            explained += hit.IsSecondary ? 0 : hit.ChainScore;
        double uniqueShare = explained / Math.Max(1, explained + repeatLength);
        foreach (Hit hit in hits)
            hit.MappingQuality = hit.IsSecondary || hit.IsInversion ? 0 : Of(hit, hits[0], uniqueShare, minChainScore, matchScore);
        foreach (Hit hit in hits)
        {
            if (hit.IsInversion && !hit.IsSecondary)
                hit.MappingQuality = OfFlanks(hit, hits);
        }
    }

    private static int Of(Hit hit, Hit best, double uniqueShare, int minChainScore, int matchScore)
    {
        // Sparse seeds understate a short alignment. It speaks for itself, and its anchors only say how easily a rival was missed.
        // Not so one with more differences than the read's errors explain: that may be a repeat whose own copy the reference lacks.
        bool speaksForItself = hit.IsAligned && Evidence.IsAsClose(hit, best);
        double alignedBases = speaksForItself ? (double)hit.Score / matchScore : 0, strength = Math.Max(hit.ChainScore, alignedBases);
        double anchors = hit.AnchorCount + (speaksForItself ? AnchorsPerAlignment : 0);
        double support = Math.Min(Math.Min(1, strength / 100) * uniqueShare, anchors / 10) * (1 - hit.RepeatShare);
        double rivalShare = Math.Max(
            Math.Min(1, (double)hit.Suboptimal.ChainScore / hit.WholeChainScore), minChainScore / Math.Max(hit.WholeChainScore, alignedBases));
        double identity = hit.IsAligned ? (double)hit.Matches / hit.Columns : 1;
        double ceiling = Scale * identity * support * Math.Log(Math.Max(1, hit.IsAligned ? (double)hit.Score / matchScore : hit.ChainScore));
        double quality = ceiling * (1 - rivalShare);
        if (hit.IsAligned && hit.Suboptimal.Score > 0)
        {
            double closeness = rivalShare * hit.Suboptimal.Score / hit.Score;
            double lead = PhredPerBase * identity * identity * (hit.Score - hit.Suboptimal.Score) / matchScore;
            quality = Math.Min(ceiling * (1 - (closeness * closeness)), lead + 0.5);
        }
        int rounded = Math.Clamp((int)quality - (int)Math.Round(PhredPerNat * Math.Log(hit.Suboptimal.CloseCount + 1)), 0, Highest);
        // Under -N0 a rival is never aligned, and is known by its chain alone.
        bool leads = hit.Suboptimal.Score > 0 ? hit.Score > hit.Suboptimal.Score : hit.WholeChainScore > hit.Suboptimal.ChainScore;
        return rounded == 0 && hit.IsAligned && leads ? 1 : rounded;
    }

    // An inversion has no chain of its own. It is as sure as the pieces of the chain that it interrupts.
    private static int OfFlanks(Hit inversion, ReadOnlySpan<Hit> hits)
    {
        int quality = -1;
        foreach (Hit hit in hits)
        {
            if (hit.ChainIndex == inversion.ChainIndex && !hit.IsInversion)
                quality = quality < 0 ? hit.MappingQuality : Math.Min(quality, hit.MappingQuality);
        }
        return Math.Max(0, quality);
    }
}
