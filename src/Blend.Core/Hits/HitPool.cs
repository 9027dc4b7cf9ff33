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
}
