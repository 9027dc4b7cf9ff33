using System.Runtime.InteropServices;
using Blend.Chaining;
using Blend.Hits;
using Blend.Indexing;

namespace Blend.Overlap;

/// <summary>A read's overlaps as hits, from its linked seeds alone. One instance serves one thread.</summary>
internal sealed class LinkedOverlaps(OverlapOptions options, int targetCount, RunCounters counters)
{
    private readonly OverlapFinder _finder = new(options, targetCount, counters);
    private readonly ChainSet _set = new();
    private readonly HitPool _pool = new();
    private readonly List<Hit> _hits = [];

    /// <summary>That of the last read.</summary>
    public int RepeatLength => _finder.Coverage.RepeatLength;

    /// <summary>The hits last until the next call.</summary>
    public ReadOnlySpan<Hit> Of(ILinkedReads table, int read, int length)
    {
        _finder.Find(length, table.SeedsOf(read), ref table.FirstOccurrence, _set);
        _pool.Clear();
        _hits.Clear();
        foreach (ref Chain chain in CollectionsMarshal.AsSpan(_set.Chains))
        {
            Hit hit = _pool.Of(chain, _hits.Count, length);
            (hit.Parent, hit.Divergence) = (hit, _finder.Coverage.Divergence(hit));
            _hits.Add(hit);
        }
        return CollectionsMarshal.AsSpan(_hits);
    }
}
