using System.Runtime.InteropServices;
using Blend.Chaining;
using Blend.Platform;

namespace Blend.Hits;

/// <summary>Part of a query, on the strand that was read.</summary>
internal readonly record struct Interval(int Start, int End)
{
    public int Length => End - Start;

    public static Interval Of(in Chain chain, int queryLength) =>
        new Interval(chain.QueryStart, chain.QueryEnd).On(chain.IsReverse, queryLength);

    /// <summary>The bases that two intervals share; negative if they lie apart.</summary>
    public int Overlap(Interval other) => Math.Min(End, other.End) - Math.Max(Start, other.Start);

    /// <summary>The same bases on a strand of a query of that length.</summary>
    public Interval On(bool isReverse, int queryLength) => isReverse ? new Interval(queryLength - End, queryLength - Start) : this;

    public Interval Widened(int margin, int queryLength) => new(Math.Max(0, Start - margin), Math.Min(queryLength, End + margin));
}

/// <summary>The bases of a query that some hits explain, and the holes that they leave.</summary>
internal sealed class QueryCover
{
    // In order, and none touching another.
    private readonly List<Interval> _covered = [];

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

    private int FirstReaching(int position) => Sorted.CountWhile(
        CollectionsMarshal.AsSpan(_covered), position, static (interval, at) => interval.End < at);
}
