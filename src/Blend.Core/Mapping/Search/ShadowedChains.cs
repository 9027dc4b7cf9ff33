using System.Runtime.InteropServices;
using Blend.Chaining;
using Blend.Hits;

namespace Blend.Mapping.Search;

/// <summary>
/// Drops the chains of a query's repeats, which in a contig can number millions and would be joined and ranked on one thread.
/// A chain goes only if a far longer one explains its query bases at least as well, so it could never be reported.
/// </summary>
internal static class ShadowedChains
{
    // The leaders are the best chains of a stretch. Only a chain with less than this share of a leader's score is held against it.
    private const int MostLeaders = 8;
    private const double LargestShare = 0.1;

    public static void Remove(ChainSet set, int queryLength, SelectionOptions selection)
    {
        if (selection.KeepsAllChains)
            return;
        double share = Math.Min(LargestShare, selection.SecondaryRatio);
        Chain[] leaders = [.. set.Chains.OrderByDescending(chain => chain.Score).Take(MostLeaders)];
        int kept = 0;
        Span<Chain> chains = CollectionsMarshal.AsSpan(set.Chains);
        foreach (Chain chain in chains)
        {
            bool isShadowed = false;
            for (int i = 0; i < leaders.Length && !isShadowed && chain.Score < share * leaders[i].Score; i++)
                isShadowed = ScoreOver(set.AnchorsOf(leaders[i]), chain, leaders[i].IsReverse, queryLength) >= chain.Score;
            if (!isShadowed)
                chains[kept++] = chain;
        }
        CollectionsMarshal.SetCount(set.Chains, kept);
    }

    // What a leader gains over the query bases of another chain.
    private static int ScoreOver(ReadOnlySpan<Anchor> leader, in Chain chain, bool leaderIsReverse, int queryLength)
    {
        (int start, int end) = chain.IsReverse == leaderIsReverse
            ? (chain.QueryStart, chain.QueryEnd)
            : (queryLength - chain.QueryEnd, queryLength - chain.QueryStart);
        return Anchor.ScoreWithin(leader, start, end);
    }
}
