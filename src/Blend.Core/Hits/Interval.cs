using Blend.Chaining;

namespace Blend.Hits;

/// <summary>Part of a sequence. On a query it is on the strand that was read, unless stated.</summary>
internal readonly record struct Interval(int Start, int End)
{
    public int Length => End - Start;

    public Range Range => Start..End;

    public static Interval Of(in Chain chain, int queryLength) =>
        new Interval(chain.QueryStart, chain.QueryEnd).On(chain.IsReverse, queryLength);

    /// <summary>The bases that two intervals share; negative if they lie apart.</summary>
    public int Overlap(Interval other) => Math.Min(End, other.End) - Math.Max(Start, other.Start);

    /// <summary>Whether more than half of another interval lies in this one.</summary>
    public bool HoldsMostOf(Interval other) => 2L * Overlap(other) > other.Length;

    /// <summary>Whether two intervals share more than some share of the shorter, which makes their hits competitors.</summary>
    public bool SharesOver(double share, Interval other) => Overlap(other) > share * Math.Min(Length, other.Length);

    /// <summary>The least interval that holds both.</summary>
    public Interval Spanning(Interval other) => new(Math.Min(Start, other.Start), Math.Max(End, other.End));

    /// <summary>The same bases on a strand of a query of that length.</summary>
    public Interval On(bool isReverse, int queryLength) => isReverse ? new Interval(queryLength - End, queryLength - Start) : this;

    public Interval Widened(int margin, int queryLength) => new(Math.Max(0, Start - margin), Math.Min(queryLength, End + margin));

    public override string ToString() => $"{Start}-{End}";
}
