using Blend.Chaining;

namespace Blend.Hits;

/// <summary>Hands out one query's hits, and takes them all back for the next.</summary>
internal sealed class HitPool
{
    private readonly List<Hit> _hits = [];
    private int _used;

    public void Clear() => _used = 0;

    public Hit Next()
    {
        if (_used == _hits.Count)
            _hits.Add(new Hit());
        return _hits[_used++].Reset();
    }

    public Hit Of(in Chain chain, int chainIndex, int queryLength)
    {
        Hit hit = Next();
        (hit.Target, hit.IsReverse, hit.TargetStart, hit.TargetEnd) = (chain.Target, chain.IsReverse, chain.TargetStart, chain.TargetEnd);
        (hit.QueryStart, hit.QueryEnd) = Interval.Of(chain, queryLength);
        (hit.Matches, hit.Columns, hit.AnchorCount, hit.ChainIndex) = (chain.Matches, chain.Columns, chain.AnchorCount, chainIndex);
        hit.Score = hit.ChainScore = hit.WholeChainScore = chain.Score;
        return hit;
    }
}
