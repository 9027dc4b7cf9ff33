using System.Runtime.InteropServices;

namespace Blend.Diff;

internal enum PartKind : byte { Aligned, Unmapped, Insertion, Deletion }

/// <summary>The 36 bytes that are kept of a record, or of a long indel in one. <c>Read</c> is a hash of the name, and the mate.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal readonly record struct Part(
    ulong Read, int Target, int Start, int End, int QueryStart, int Length, uint Gaps, PartKind Kind, bool IsReverse, byte MappingQuality)
    : IComparable<Part>
{
    /// <summary>A read's longest record comes first. It stands for the primary one, which PAF in any order cannot mark.</summary>
    public int CompareTo(Part other) => Read != other.Read ? Read.CompareTo(other.Read) : Rank.CompareTo(other.Rank);

    private (PartKind, int, int, int, int, int) Rank => (Kind, -Length, QueryStart, Start, -MappingQuality, Target);

    public static bool HaveSameEnds(Part a, Part b) => a == b with { Gaps = a.Gaps, MappingQuality = a.MappingQuality };

    /// <summary>Whether two records share half of the shorter one's stretch of the target.</summary>
    public static bool AreSamePlace(Part a, Part b) => (a.Target, a.IsReverse) == (b.Target, b.IsReverse)
        && 2L * (Math.Min(a.End, b.End) - Math.Max(a.Start, b.Start)) >= Math.Min(a.End - a.Start, b.End - b.Start);

    /// <summary>Mappers put one indel at different ends of a repeat, and may merge it with a small neighbour.</summary>
    public static bool AreSameIndel(Part a, Part b) => (a.Kind, a.Target) == (b.Kind, b.Target)
        && Math.Abs(a.Start - b.Start) <= 500 && Math.Min(a.Length, b.Length) >= 0.7 * Math.Max(a.Length, b.Length);

    public static bool AreSameBases(Part a, Part b) =>
        Math.Min(a.QueryStart + a.Length, b.QueryStart + b.Length) - Math.Max(a.QueryStart, b.QueryStart) > 0.9 * a.Length;
}
