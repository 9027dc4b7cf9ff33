using System.Runtime.InteropServices;
using Blend.Platform;

namespace Blend.Chaining;

/// <summary>
/// Joins chains across indels too long for the anchor-level band, by the same recurrence with whole chains as its
/// elements. That keeps a long insertion or deletion in one record, at a cost that depends on the number of chains alone.
/// </summary>
internal sealed class ChainJoiner(ChainOptions options, StepScore stepScore)
{
    // The chains on either side of a chain's start that are tried as its predecessor.
    private const int MaxCandidates = 256;

    // Where two chains overlap, so many places to pass from one to the other are tried, and then all of them for the winner.
    private const int CoarseCrossings = 8;

    // Joining across a tandem duplication turns the matches of one copy into an insertion, which costs its length / 4 more.
    // The join then pays only if a good flank follows, and each copy of a concatemer keeps its own chain.
    private const int OrphansPerPoint = 4;

    // Chains that share so many query bases lie in a tandem repeat, rather than on the two copies of a duplication.
    private const int LeastRepeatOverlap = 100;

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
        int reach = Math.Max(options.MaxGap, options.LongBandwidth);
        // Most chains lie alone, and need no search.
        if (chains.Length < 2 || IsOutOfReach(chains[^2], chain, reach))
            return best;
        // A predecessor ends near this chain's start, however many others end along its length.
        int near = Sorted.CountWhile(chains[..^1], chain, static (other, last) =>
            other.IsReverse != last.IsReverse || other.Target != last.Target || other.TargetEnd <= last.TargetStart);
        // In a tandem repeat it may end far inside this chain, after hundreds of others. A large chain can afford to look that far.
        int latest = (int)Math.Min(chains.Length - 2, near + MaxCandidates + (4L * chain.AnchorCount));
        for (int j = latest; j >= Math.Max(0, near - MaxCandidates); j--)
        {
            ref readonly Chain earlier = ref chains[j];
            if (IsOutOfReach(earlier, chain, reach))
                break;
            if (earlier.QueryEnd >= chain.QueryEnd || earlier.TargetEnd >= chain.TargetEnd || chain.QueryStart - earlier.QueryEnd > reach)
                continue;
            // A chain that lies within this one would take the place of its start, which nothing else might explain.
            if (earlier.QueryStart >= chain.QueryStart || links[j].Score + chain.Score <= best.Score)
                continue;

            Link link = Cross(set, earlier, links[j], chain, CoarseCrossings) with { Predecessor = j };
            if (link.Score > best.Score)
                best = link;
        }
        if (best.Predecessor < 0)
            return best;
        Link exact = Cross(set, chains[best.Predecessor], links[best.Predecessor], chain, int.MaxValue);
        return exact.Score > best.Score ? exact with { Predecessor = best.Predecessor } : best;
    }

    // Around a duplication or in a tandem repeat both chains claim some bases. Tries so many places to cross from one to the other.
    private Link Cross(ChainSet set, in Chain earlier, Link toEarlier, in Chain later, int tries)
    {
        Span<Anchor> before = set.AnchorsOf(earlier), after = set.AnchorsOf(later);
        int reach = Math.Max(options.MaxGap, options.LongBandwidth), bandwidth = Math.Max(options.Bandwidth, options.LongBandwidth);
        int clear = Sorted.CountWhile(before, after[0], static (anchor, entry) => Precedes(anchor, entry));
        int lowest = Math.Max(toEarlier.Skipped, clear - 1), stride = Math.Max(1, (before.Length - lowest) / tries);
        // A duplication's two chains explain different query bases, some of which the join orphans as an insertion. In a tandem repeat
        // they explain the same ones, and a change in the number of copies is so common that it costs half.
        int queryOverlap = earlier.QueryEnd - later.QueryStart;
        bool isDuplication = queryOverlap < LeastRepeatOverlap;
        var best = new Link(int.MinValue, -1, 0);
        for (int exit = before.Length - 1; exit >= lowest; exit = exit > lowest ? Math.Max(lowest, exit - stride) : -1)
        {
            int skipped = Sorted.CountWhile(after[..^1], before[exit], static (anchor, last) => !Precedes(last, anchor));
            Anchor last = before[exit], entry = after[skipped];
            int targetStep = entry.TargetEnd - last.TargetEnd, queryStep = entry.QueryEnd - last.QueryEnd;
            if (Math.Max(targetStep, queryStep) > reach || Math.Abs(targetStep - queryStep) > bandwidth)
                continue;
            // Bases without an anchor on either sequence cost as an indel does, or any two repeats near one diagonal would be joined.
            int unanchored = Math.Max(0, Math.Min(targetStep, queryStep) - options.Bandwidth);
            int orphaned = Math.Max(0, entry.QueryEnd - entry.Span - last.QueryEnd - Math.Max(0, -queryOverlap));
            int surcharge = isDuplication ? orphaned / OrphansPerPoint : -stepScore.CostOf(Math.Abs(targetStep - queryStep)) / 2;
            int score = toEarlier.Score - (before[^1].Score - last.Score) + (after[^1].Score - entry.Score)
                + stepScore.Of(targetStep, queryStep, entry.Span) - stepScore.CostOf(unanchored) - surcharge;
            if (score > best.Score)
                best = new Link(score, -1, skipped, before.Length - 1 - exit);
        }
        return best;
    }

    private static bool Precedes(Anchor first, Anchor second) => first.TargetEnd < second.TargetEnd && first.QueryEnd < second.QueryEnd;

    private static bool IsOutOfReach(in Chain earlier, in Chain chain, int reach) =>
        earlier.Target != chain.Target || earlier.IsReverse != chain.IsReverse || chain.TargetStart - earlier.TargetEnd > reach;

    // Follows the links back from a chain, and makes one chain of the anchors on the way.
    private static Chain Merge(ChainSet set, ReadOnlySpan<Chain> chains, Span<Link> links, int last)
    {
        // A better chain may have taken a predecessor, so the start is chosen anew.
        int head = last, count = 0, bestScore = 0;
        for (int i = last, after = 0, trimmed = 0; i >= 0 && !links[i].IsUsed; trimmed = links[i].Trimmed, i = links[i].Predecessor)
        {
            int score = links[last].Score - links[i].Score + chains[i].Score;
            if (score > bestScore)
                (head, count, bestScore) = (i, after + chains[i].AnchorCount - trimmed, score);
            after += chains[i].AnchorCount - trimmed - links[i].Skipped;
        }
        links[head].IsUsed = true;
        if (head == last)
            return chains[last];

        Span<Anchor> merged = set.NewAnchors(count, out int first);
        for (int i = last, trimmed = 0; !merged.IsEmpty; trimmed = links[i].Trimmed, i = links[i].Predecessor)
        {
            links[i].IsUsed = true;
            Span<Anchor> kept = set.AnchorsOf(chains[i])[(i == head ? 0 : links[i].Skipped)..^trimmed];
            int gained = bestScore - (links[last].Score - links[i].Score) - chains[i].Score;
            for (int a = 1; a <= kept.Length; a++)
                merged[^a] = kept[^a] with { Score = kept[^a].Score + gained };
            merged = merged[..^kept.Length];
        }
        return set.Describe(chains[last].Target, chains[last].IsReverse, first, count);
    }

    /// <summary>
    /// The best joined chain that ends with a chain, which then loses its first <paramref name="Skipped"/> anchors, and its predecessor
    /// its last <paramref name="Trimmed"/>.
    /// </summary>
    private record struct Link(int Score, int Predecessor, int Skipped, int Trimmed = 0, bool IsUsed = false);
}
