using System.Runtime.InteropServices;
using Blend.Chaining;
using Blend.Hits;
using Blend.Indexing;
using Blend.Mapping.Search;
using Blend.Mapping.Tiles;

namespace Blend.Overlap;

/// <summary>
/// A read's overlaps as hits. They come from linked seeds: each holds, in place of its hash, the place of its occurrences in the other
/// reads. One instance serves one thread.
/// </summary>
internal sealed class LinkedOverlaps
{
    private readonly Minimap2Scale _scale;
    private readonly OverlapFinder _finder;
    private readonly ChainAligner? _aligner;
    private readonly int _maxGap;
    private readonly ChainSet _set = new();
    private readonly HitPool _pool = new();
    private readonly List<Hit> _hits = [];

    /// <summary>An aligner must be loaded with each read before its overlaps are asked for.</summary>
    public LinkedOverlaps(SearchOptions options, int targetCount, RunCounters counters, ChainAligner? aligner = null)
    {
        _scale = new Minimap2Scale(options.Seeds, options.Chains);
        _finder = new OverlapFinder(options with { Chains = _scale.ForChaining }, targetCount, counters, keepsAnchors: aligner is not null);
        (_aligner, _maxGap) = (aligner, options.Chains.MaxGap);
    }

    /// <summary>That of the last read.</summary>
    public int RepeatLength => _finder.Coverage.RepeatLength;

    /// <summary>The hits last until the next call.</summary>
    public ReadOnlySpan<Hit> Of(ILinkedReads table, int read, int length) =>
        Of(table.SeedsOf(read), ref table.FirstOccurrence, length, table.SameTarget(read));

    /// <inheritdoc cref="Of(ILinkedReads, int, int)"/>
    public ReadOnlySpan<Hit> Of(ReadOnlySpan<StoredSeed> seeds, ref Occurrence occurrences, int length, int sameTarget)
    {
        _finder.Find(length, seeds, ref occurrences, _set);
        _pool.Clear();
        _hits.Clear();
        Span<Chain> chains = CollectionsMarshal.AsSpan(_set.Chains);
        for (int i = 0; i < chains.Length; i++)
        {
            if (!_scale.Accepts(chains[i]))
                continue;
            Chain chain = _scale.Restated(chains[i]);
            Hit hit = _pool.Next().Estimate(chain, i, length);
            if (_aligner is not null)
            {
                _aligner.Align(hit, _set, new Interval(0, length), _pool, _hits);
                continue;
            }
            hit.Divergence = _finder.Coverage.Divergence(hit);
            if (hit.Target == sameTarget && hit.IsReverse && hit.TargetStart - hit.QueryEnd <= _maxGap)
                hit.Estimate(WithBothArms(chain, length), i, length);
            _hits.Add(hit);
        }
        if (_aligner is not null)
            _hits.RemoveAll(hit => !_aligner.IsGoodEnough(hit));
        foreach (Hit hit in _hits)
            hit.Parent = hit;
        return CollectionsMarshal.AsSpan(_hits);
    }

    // Seeds link forwards, so a hairpin's chain matches its first arm to its second. The mirror image continues that chain, and
    // miniasm knows a hairpin by the whole: a reverse hit with the same ends on query and target.
    private static Chain WithBothArms(in Chain arm, int length)
    {
        Interval first = Interval.Of(arm, length);
        int loop = Math.Max(0, arm.TargetStart - first.End), whole = arm.TargetEnd - first.Start;
        return arm with
        {
            QueryStart = length - arm.TargetEnd,
            TargetStart = first.Start,
            Matches = Math.Min(whole, 2 * arm.Matches),
            Score = Math.Min(whole, 2 * arm.Score),
            Columns = (2 * arm.Columns) + loop,
            AnchorCount = 2 * arm.AnchorCount,
        };
    }
}
