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

/// <summary>What a plot needs from a line of PAF. The identity is from 0 to 1.</summary>
internal readonly record struct PlotHit(
    Interval Query, Interval Target, bool IsReverse, bool IsSecondary, byte MappingQuality, float Identity)
{
    public long Length => Math.Max(Query.Length, Target.Length);
}
