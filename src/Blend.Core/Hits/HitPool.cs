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
        hit.Target = chain.Target;
        hit.IsReverse = chain.IsReverse;
        hit.TargetStart = chain.TargetStart;
        hit.TargetEnd = chain.TargetEnd;
        (hit.QueryStart, hit.QueryEnd) = Interval.Of(chain, queryLength);
        hit.Matches = chain.Matches;
        hit.Columns = chain.Columns;
        hit.AnchorCount = chain.AnchorCount;
        hit.ChainIndex = chainIndex;
        hit.ChainScore = chain.Score;
        hit.Score = chain.Score;
        return hit;
    }
}
