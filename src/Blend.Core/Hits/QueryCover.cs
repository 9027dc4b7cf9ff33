using System.Runtime.InteropServices;
using Blend.Chaining;
using Blend.Platform;

namespace Blend.Hits;

/// <summary>Part of a query, on the strand that was read.</summary>
internal readonly record struct Stretch(int Start, int End)
{
    public int Length => End - Start;

    public static Stretch Of(in Chain chain, int queryLength) =>
        new Stretch(chain.QueryStart, chain.QueryEnd).On(chain.IsReverse, queryLength);

    /// <summary>The bases that two stretches share; negative if they lie apart.</summary>
    public int Overlap(Stretch other) => Math.Min(End, other.End) - Math.Max(Start, other.Start);

    /// <summary>The same bases on a strand of a query of that length.</summary>
    public Stretch On(bool isReverse, int queryLength) => isReverse ? new Stretch(queryLength - End, queryLength - Start) : this;

    public Stretch Widened(int margin, int queryLength) => new(Math.Max(0, Start - margin), Math.Min(queryLength, End + margin));
}

/// <summary>The bases of a query that some hits explain, and the holes that they leave.</summary>
internal sealed class QueryCover
{
    // In order, and none touching another.
    private readonly List<Stretch> _covered = [];

    public void Clear() => _covered.Clear();

    public void Add(Stretch stretch)
    {
        int first = FirstReaching(stretch.Start), end = first;
        for (; end < _covered.Count && _covered[end].Start <= stretch.End; end++)
            stretch = new Stretch(Math.Min(stretch.Start, _covered[end].Start), Math.Max(stretch.End, _covered[end].End));
        _covered.RemoveRange(first, end - first);
        _covered.Insert(first, stretch);
    }

    /// <summary>How many of a stretch's bases are covered.</summary>
    public int Within(Stretch stretch)
    {
        int bases = 0;
        for (int i = FirstReaching(stretch.Start); i < _covered.Count && _covered[i].Start < stretch.End; i++)
            bases += _covered[i].Overlap(stretch);
        return bases;
    }

    public bool HoldsMostOf(Stretch stretch) => 2L * Within(stretch) > stretch.Length;

    /// <summary>Refills a list with the holes of at least some length, the query's clipped ends among them.</summary>
    public void ListHoles(int queryLength, int shortest, List<Stretch> holes)
    {
        holes.Clear();
        for (int i = 0; i <= _covered.Count; i++)
        {
            var hole = new Stretch(i == 0 ? 0 : _covered[i - 1].End, i == _covered.Count ? queryLength : _covered[i].Start);
            if (hole.Length >= shortest)
                holes.Add(hole);
        }
    }

    private int FirstReaching(int position) => Sorted.CountWhile(
        CollectionsMarshal.AsSpan(_covered), position, static (stretch, at) => stretch.End < at);
}
