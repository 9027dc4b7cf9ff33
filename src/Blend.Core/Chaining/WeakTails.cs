namespace Blend.Chaining;

/// <summary>
/// Past a long indel, a chain may run on for kilobases over a few matches between repeats, and then overlap the chain that really
/// continues it. Such a tail is made a chain of its own, which joining takes back unless there is a better way on.
/// </summary>
internal static class WeakTails
{
    // A tail is weak if it gains at less than this share of its chain's rate, and holds less than this share of its score.
    private const int OneIn = 4;

    public static void Detach(ChainSet set, ChainOptions options)
    {
        for (int i = set.Chains.Count - 1; i >= 0; i--)
        {
            Chain chain = set.Chains[i];
            if (chain.Score < 2 * options.MinScore)
                continue;
            Span<Anchor> anchors = set.AnchorsOf(chain);
            int kept = CountSolid(anchors, chain);
            if (anchors[^1].QueryEnd - anchors[kept - 1].QueryEnd <= options.Bandwidth || kept < options.MinAnchors)
                continue;
            int before = anchors[kept].Score - anchors[kept].Span;
            foreach (ref Anchor anchor in anchors[kept..])
                anchor = anchor with { Score = anchor.Score - before };
            set.Chains[i] = set.Describe(chain.Target, chain.IsReverse, chain.FirstAnchor, kept);
            set.Chains.Add(set.Describe(chain.Target, chain.IsReverse, chain.FirstAnchor + kept, anchors.Length - kept));
        }
    }

    // The start of the chain that scores most when each base has a price.
    private static int CountSolid(ReadOnlySpan<Anchor> anchors, in Chain chain)
    {
        long length = chain.QueryEnd - chain.QueryStart, best = long.MinValue;
        int count = anchors.Length;
        for (int i = anchors.Length - 1; i >= 0 && OneIn * (long)(chain.Score - anchors[i].Score) <= chain.Score; i--)
        {
            long value = (anchors[i].Score * length) - ((long)anchors[i].QueryEnd * chain.Score / OneIn);
            if (value > best)
                (best, count) = (value, i + 1);
        }
        return count;
    }
}
