namespace Blend.Plot;

/// <summary>A query or target that a PAF file names. One instance stands for all its mentions.</summary>
internal sealed class PlotSequence(string name, long length)
{
    public string Name => name;

    public long Length => length;
}

/// <summary>The bases from <paramref name="Start"/> up to <paramref name="End"/> on a sequence's forward strand.</summary>
internal readonly record struct Interval(PlotSequence Sequence, long Start, long End)
{
    public long Length => End - Start;
}

/// <summary>A stretch of a hit that is drawn as one straight line.</summary>
internal readonly record struct HitPiece(long QueryStart, long QueryEnd, long TargetStart, long TargetEnd)
{
    public long Length => Math.Max(QueryEnd - QueryStart, TargetEnd - TargetStart);
}

/// <summary>What a plot needs from a line of PAF. The identity is from 0 to 1.</summary>
internal readonly record struct PlotHit(
    Interval Query, Interval Target, bool IsReverse, bool IsSecondary, byte MappingQuality, float Identity)
{
    public long Length => Math.Max(Query.Length, Target.Length);

    /// <summary>What lies between the gaps of its CIGAR, or null if it is drawn whole.</summary>
    public HitPiece[]? Pieces { get; init; }

    public HitPiece Whole => new(Query.Start, Query.End, Target.Start, Target.End);
}
