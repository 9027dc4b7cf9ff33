using System.Runtime.InteropServices;
using Blend.Platform;

namespace Blend.Chaining;

/// <summary>
/// Joins chains across indels too long for the anchor-level band, by the same recurrence with whole chains as its
/// elements. That keeps a long insertion or deletion in one record, at a cost that depends on the number of chains alone.
/// </summary>
internal sealed class ChainJoiner(ChainOptions options, StepScore stepScore)
{
    private const int MaxCandidates = 256;

    private readonly List<Chain> _joined = [];
    private Scratch<Link> _links;
    private Scratch<long> _order;

    public void Join(ChainSet set)
    {
        if (set.Chains.Count < 2)
            return;
        WeakTails.Detach(set, options);
        Span<Chain> chains = CollectionsMarshal.AsSpan(set.Chains);
        chains.Sort(static (a, b) =>
            (a.IsReverse, a.Target, a.TargetEnd, a.FirstAnchor).CompareTo((b.IsReverse, b.Target, b.TargetEnd, b.FirstAnchor)));
        Span<Link> links = _links.Take(chains.Length);
        Span<long> order = _order.Take(chains.Length);
        for (int i = 0; i < chains.Length; i++)
        {
            links[i] = BestLink(set, chains[..(i + 1)], links);
            order[i] = ((long)links[i].Score << 32) | (uint)i;
        }

        order.Sort();
        _joined.Clear();
        for (int rank = chains.Length - 1; rank >= 0; rank--)
        {
            if (links[(int)order[rank]].IsUsed)
                continue;
            Chain merged = Merge(set, chains, links, (int)order[rank]);
            // A tail that nothing took back may be too little for a chain.
            if (merged.Score >= options.MinScore && merged.AnchorCount >= options.MinAnchors)
                _joined.Add(merged);
        }
        set.Chains.Clear();
        set.Chains.AddRange(_joined);
    }

    // The best way to reach the last of the chains.
    private Link BestLink(ChainSet set, ReadOnlySpan<Chain> chains, ReadOnlySpan<Link> links)
    {
        ref readonly Chain chain = ref chains[^1];
        var best = new Link(chain.Score, -1, 0);
        int reach = Math.Max(options.MaxGap, options.LongBandwidth), bandwidth = Math.Max(options.Bandwidth, options.LongBandwidth);
        // Most chains lie alone, and need no search.
        if (chains.Length < 2 || IsOutOfReach(chains[^2], chain, reach))
            return best;
        // A predecessor ends near this chain's start, however many others end along its length.
        int near = Sorted.CountWhile(chains[..^1], chain, static (other, last) =>
            other.IsReverse != last.IsReverse || other.Target != last.Target || other.TargetEnd <= last.TargetStart);
        for (int j = Math.Min(chains.Length - 2, near + MaxCandidates); j >= Math.Max(0, near - MaxCandidates); j--)
        {
            ref readonly Chain earlier = ref chains[j];
            if (IsOutOfReach(earlier, chain, reach))
                break;
            if (earlier.QueryEnd >= chain.QueryEnd || earlier.TargetEnd >= chain.TargetEnd || chain.QueryStart - earlier.QueryEnd > reach)
                continue;
            if (links[j].Score + chain.Score <= best.Score)
                continue;

            // Around a duplication both chains claim some bases, which the later one gives up.
            Span<Anchor> anchors = set.AnchorsOf(chain);
            int skipped = Sorted.CountWhile(anchors[..^1], (earlier.TargetEnd, earlier.QueryEnd), static (anchor, end) =>
                anchor.TargetEnd <= end.TargetEnd || anchor.QueryEnd <= end.QueryEnd);
            Anchor entry = anchors[skipped];
            int targetStep = entry.TargetEnd - earlier.TargetEnd, queryStep = entry.QueryEnd - earlier.QueryEnd;
            if (Math.Max(targetStep, queryStep) > reach || Math.Abs(targetStep - queryStep) > bandwidth)
                continue;
            int score = links[j].Score + stepScore.Of(targetStep, queryStep, entry.Span) + chain.Score - entry.Score;
            if (score > best.Score)
                best = new Link(score, j, skipped);
        }
        return best;
    }

    private static bool IsOutOfReach(in Chain earlier, in Chain chain, int reach) =>
        earlier.Target != chain.Target || earlier.IsReverse != chain.IsReverse || chain.TargetStart - earlier.TargetEnd > reach;

    private static Chain Merge(ChainSet set, ReadOnlySpan<Chain> chains, Span<Link> links, int last)
    {
        // A better chain may have taken a predecessor, so the start is chosen anew.
        int head = last, count = 0, bestScore = 0;
        for (int i = last, after = 0; i >= 0 && !links[i].IsUsed; i = links[i].Predecessor)
        {
            int score = links[last].Score - links[i].Score + chains[i].Score;
            if (score > bestScore)
                (head, count, bestScore) = (i, after + chains[i].AnchorCount, score);
            after += chains[i].AnchorCount - links[i].Skipped;
        }
        links[head].IsUsed = true;
        if (head == last)
            return chains[last];

        Span<Anchor> merged = set.NewAnchors(count, out int first);
        for (int i = last; !merged.IsEmpty; i = links[i].Predecessor)
        {
            links[i].IsUsed = true;
            Span<Anchor> kept = set.AnchorsOf(chains[i])[(i == head ? 0 : links[i].Skipped)..];
            int gained = bestScore - (links[last].Score - links[i].Score) - chains[i].Score;
            for (int a = 1; a <= kept.Length; a++)
                merged[^a] = kept[^a] with { Score = kept[^a].Score + gained };
            merged = merged[..^kept.Length];
        }
        return set.Describe(chains[last].Target, chains[last].IsReverse, first, count);
    }

    /// <summary>The best joined chain that ends with a chain, which then loses its first <paramref name="Skipped"/> anchors.</summary>
    private record struct Link(int Score, int Predecessor, int Skipped, bool IsUsed = false);
}
