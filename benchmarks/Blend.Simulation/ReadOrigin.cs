using System.Globalization;

namespace Blend.Simulation;

/// <summary>
/// Where a read came from. It travels in the read's name, as <c>r7!chr1!1200!16400!-</c>, so that any aligner's output
/// can be scored with no other file. A chimera, or a read across an inversion, lists further origins in the same way.
/// </summary>
public readonly record struct ReadOrigin(string Contig, int Start, int End, bool IsReverse)
{
    /// <summary>The contig of a read that the reference lacks.</summary>
    public const string ForeignContig = "absent";

    private const char Separator = '!';
    private const int FieldCount = 4;

    public int Length => End - Start;

    /// <summary>The first origin, which for most reads is the only one.</summary>
    public static ReadOrigin FromName(string name) => AllFromName(name)[0];

    public static ReadOrigin[] AllFromName(string name)
    {
        string[] fields = name.Split(Separator)[1..];
        if (fields.Length == 0 || fields.Length % FieldCount != 0)
            throw new FormatException($"'{name}' is not the name of a simulated read");
        return [.. fields.Chunk(FieldCount).Select(one => new ReadOrigin(one[0], Number(one[1]), Number(one[2]), one[3] == "-"))];

        static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);
    }

    public static string ToName(int serial, IEnumerable<ReadOrigin> origins) => string.Join(
        Separator, origins.Select(one => string.Join(Separator, one.Contig, one.Start, one.End, one.IsReverse ? '-' : '+'))
            .Prepend($"r{serial}"));

    public string ToName(int serial) => ToName(serial, [this]);

    /// <summary>How many positions of the genome the two have in common, on either strand.</summary>
    public int SharedBases(ReadOrigin other) =>
        Contig == other.Contig ? Math.Max(0, Math.Min(End, other.End) - Math.Max(Start, other.Start)) : 0;
}
