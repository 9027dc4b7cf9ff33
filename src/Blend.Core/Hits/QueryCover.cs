using System.Runtime.InteropServices;
using Blend.Platform;

namespace Blend.Hits;

/// <summary>The bases of a query that some hits explain, and the holes that they leave.</summary>
internal sealed class QueryCover
{
    private readonly List<Interval> _covered = [];

    /// <summary>In order, and none touching another.</summary>
    public ReadOnlySpan<Interval> Intervals => CollectionsMarshal.AsSpan(_covered);

    public void Clear() => _covered.Clear();

    public void Add(Interval interval)
    {
        int first = FirstReaching(interval.Start), end = first;
        for (; end < _covered.Count && _covered[end].Start <= interval.End; end++)
            interval = new Interval(Math.Min(interval.Start, _covered[end].Start), Math.Max(interval.End, _covered[end].End));
        _covered.RemoveRange(first, end - first);
        _covered.Insert(first, interval);
    }

    /// <summary>How many of an interval's bases are covered.</summary>
    public int Within(Interval interval)
    {
        int bases = 0;
        for (int i = FirstReaching(interval.Start); i < _covered.Count && _covered[i].Start < interval.End; i++)
            bases += _covered[i].Overlap(interval);
        return bases;
    }

    public bool HoldsMostOf(Interval interval) => 2L * Within(interval) > interval.Length;

    /// <summary>Refills a list with the holes of at least some length, the query's clipped ends among them.</summary>
    public void ListHoles(int queryLength, int shortest, List<Interval> holes)
    {
        holes.Clear();
        for (int i = 0; i <= _covered.Count; i++)
        {
            var hole = new Interval(i == 0 ? 0 : _covered[i - 1].End, i == _covered.Count ? queryLength : _covered[i].Start);
            if (hole.Length >= shortest)
                holes.Add(hole);
        }
    }

    private int FirstReaching(int position) => Sorted.CountWhile(Intervals, position, static (interval, at) => interval.End < at);
}
