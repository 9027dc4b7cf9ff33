using System.Runtime.InteropServices;
using Blend.Chaining;
using Blend.Hits;
using Blend.Mapping.Holes;
using Blend.Mapping.Search;

namespace Blend.Mapping;

/// <summary>
/// The slower way when no alignment is asked for, and so no bases are at hand: the stretches of a query that no sure chain covers are
/// chained again from every seed. Chains are held to <c>-m</c> and <c>-n</c> as minimap2 would count. One instance serves one thread.
/// </summary>
internal sealed class UnalignedSearch(DenseSearch search, Minimap2Scale scale)
{
    // A good chain's ends leave about a window uncovered, and errors add to that.
    private const int ShortestHole = 150;

    private readonly QueryCover _cover = new();
    private readonly List<Interval> _holes = [];
    private readonly ChainSet _found = new();

    /// <summary>Replaces the chains that lie in the holes between the sure ones.</summary>
    public void Refill(ReadOnlySpan<byte> letters, Findings findings)
    {
        _cover.Clear();
        foreach (ref Chain chain in CollectionsMarshal.AsSpan(findings.Chains.Chains))
        {
            if (chain.AnchorCount >= DenseSearch.SureAnchors)
                _cover.Add(Interval.Of(chain, letters.Length));
        }
        _cover.ListHoles(letters.Length, Math.Min(ShortestHole, letters.Length), _holes);
        foreach (Interval hole in _holes)
        {
            if (hole.Length > DenseSearch.LongestStretch)
                continue;
            search.Find(letters, hole, findings.SameTarget, _found);
            if (_found.Chains.Count == 0)
                continue;
            RemoveWithin(hole, letters.Length, findings.Chains);
            findings.Chains.AddRange(_found);
        }
    }

    /// <summary>Drops the chains that minimap2 would not report.</summary>
    public void Filter(ChainSet set)
    {
        int kept = 0;
        Span<Chain> chains = CollectionsMarshal.AsSpan(set.Chains);
        foreach (ref Chain chain in chains)
        {
            if (scale.Accepts(chain))
                chains[kept++] = chain;
        }
        CollectionsMarshal.SetCount(set.Chains, kept);
    }

    private static void RemoveWithin(Interval hole, int queryLength, ChainSet set) =>
        set.Chains.RemoveAll(chain => 2 * hole.Overlap(Interval.Of(chain, queryLength)) > chain.QueryEnd - chain.QueryStart);
}
