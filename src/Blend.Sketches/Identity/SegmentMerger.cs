using System.Runtime.InteropServices;

namespace Blend.Sketches.Identity;

/// <summary>Joins a query's placed segments where they follow each other on both sequences.</summary>
internal sealed class SegmentMerger(int segmentLength)
{
    // The chains that a later segment may still extend.
    private readonly List<int> _open = [];

    /// <summary>Replaces the segments by their chains, which bridge up to <paramref name="longestGap"/> bases of either sequence.</summary>
    public void Merge(List<Homology> homologies, int longestGap)
    {
        Span<Homology> all = CollectionsMarshal.AsSpan(homologies);
        all.Sort(static (a, b) => a.Place.QueryStart != b.Place.QueryStart
            ? a.Place.QueryStart - b.Place.QueryStart : Homology.BestFirst(a, b));
        int chains = 0;
        _open.Clear();
        foreach (Homology next in all)
        {
            int chain = NearestChain(all, next.Place, longestGap);
            if (chain >= 0)
            {
                all[chain] = Join(all[chain], next);
                continue;
            }
            _open.Add(chains);
            all[chains++] = next;
        }
        CollectionsMarshal.SetCount(homologies, chains);
    }

    // The chain whose diagonal the place continues best, or -1. Chains that have fallen behind are closed on the way.
    private int NearestChain(ReadOnlySpan<Homology> chains, Placement next, int longestGap)
    {
        int nearest = -1, stillOpen = 0;
        long leastCost = long.MaxValue;
        for (int i = 0; i < _open.Count; i++)
        {
            Placement chain = chains[_open[i]].Place;
            long queryGap = next.QueryStart - chain.QueryEnd;
            if (queryGap > longestGap)
                continue;
            _open[stillOpen++] = _open[i];
            long targetGap = next.IsReverse ? chain.TargetStart - next.TargetEnd : next.TargetStart - chain.TargetEnd;
            // Ends are estimates, so neighbours may seem to overlap on the target.
            bool follows = chain.Target == next.Target && chain.IsReverse == next.IsReverse && queryGap >= 0
                && targetGap <= longestGap && -targetGap <= Math.Min(segmentLength, next.TargetSpan) / 2;
            long cost = queryGap + Math.Abs(queryGap - targetGap);
            if (follows && cost < leastCost)
                (nearest, leastCost) = (_open[i], cost);
        }
        CollectionsMarshal.SetCount(_open, stillOpen);
        return nearest;
    }

    private static Homology Join(Homology chain, Homology next) => new(
        chain.Place with
        {
            QueryEnd = next.Place.QueryEnd,
            TargetStart = Math.Min(chain.Place.TargetStart, next.Place.TargetStart),
            TargetEnd = Math.Max(chain.Place.TargetEnd, next.Place.TargetEnd),
        },
        chain.Covered + next.Covered,
        chain.Matches + next.Matches);
}
