using System.Globalization;

namespace Blend.Simulation;

/// <summary>
/// Where a read came from. It travels in the read's name, as <c>r7!chr1!1200!16400!-</c>, so that any aligner's output
/// can be scored with no other file.
/// </summary>
public readonly record struct ReadOrigin(string Contig, int Start, int End, bool IsReverse)
{
    private const char Separator = '!';

    public int Length => End - Start;

    public static ReadOrigin FromName(string name) => name.Split(Separator) is [_, var contig, var start, var end, var strand]
        ? new(contig, int.Parse(start, CultureInfo.InvariantCulture), int.Parse(end, CultureInfo.InvariantCulture), strand == "-")
        : throw new FormatException($"'{name}' is not the name of a simulated read");

    public string ToName(int serial) => string.Join(Separator, $"r{serial}", Contig, Start, End, IsReverse ? '-' : '+');

    /// <summary>How many positions of the genome the two have in common, on either strand.</summary>
    public int SharedBases(ReadOrigin other) =>
        Contig == other.Contig ? Math.Max(0, Math.Min(End, other.End) - Math.Max(Start, other.Start)) : 0;
}
