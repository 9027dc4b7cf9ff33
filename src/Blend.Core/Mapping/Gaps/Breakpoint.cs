using Blend.Hits;

namespace Blend.Mapping.Gaps;

/// <summary>What lies between two alignments to one target. A gap is negative where they overlap.</summary>
internal readonly record struct Breakpoint(int QueryGap, int TargetGap, bool IsSameStrand)
{
    /// <summary>The deleted bases, or if negative the inserted ones.</summary>
    public int Shift => TargetGap - QueryGap;

    /// <summary>Whether errors alone could account for the shift, so that joining the two claims no variant.</summary>
    public bool KeepsDiagonal => IsSameStrand && IsDrift(Shift, Math.Min(QueryGap, TargetGap));

    /// <summary>About how many other places are as near to the first alignment as the second is.</summary>
    public double StartingPoints => (Math.Abs(QueryGap) + 30.0) * (Math.Abs(TargetGap) + 30.0);

    /// <summary>Whether sequencing errors could move the diagonal so far over a distance.</summary>
    public static bool IsDrift(int shift, int distance) => Math.Abs(shift) <= 10 + (distance / 3);

    public static Breakpoint Between(Hit one, Hit other, int queryLength)
    {
        Interval a = one.Query.On(one.IsReverse, queryLength), b = other.Query.On(one.IsReverse, queryLength);
        bool isSameStrand = one.IsReverse == other.IsReverse;
        return a.Start <= b.Start
            ? new Breakpoint(b.Start - a.End, other.TargetStart - one.TargetEnd, isSameStrand)
            : new Breakpoint(a.Start - b.End, one.TargetStart - other.TargetEnd, isSameStrand);
    }
}
