using System.Globalization;

namespace Blend.Signal.Models;

/// <summary>Reads a table of k-mers and their currents: two bare columns, or more under a header that names them.</summary>
internal static class PoreModelReader
{
    private const int ShortestKmer = PoreModel.ShortestKmer, LongestKmer = PoreModel.LongestKmer;
    private const string Alphabet = "ACGT";

    public static PoreModel Read(string path)
    {
        using var table = new TableReader(path);
        string? row = table.ReadRow();
        int column = 1;
        if (row is not null && Fields(row) is var header && header[0].ToUpperInvariant() is "KMER" or "K-MER")
        {
            column = Math.Max(1, Array.FindIndex(header, name => name.ToUpperInvariant() is "LEVEL_MEAN" or "CURRENT.MEAN"));
            row = table.ReadRow();
        }
        if (row is null)
            throw table.Fault("the pore model holds no k-mers");

        int length = Fields(row)[0].Length;
        if (length is < ShortestKmer or > LongestKmer || Code(Fields(row)[0]) < 0)
            throw table.RowFault($"a pore model's rows start with a k-mer of {ShortestKmer} to {LongestKmer} letters from ACGT");
        double[] currents = new double[1 << (2 * length)];
        Array.Fill(currents, double.NaN);
        for (; row is not null; row = table.ReadRow())
            Enter(Fields(row), length, column, currents, table);

        if (Array.FindIndex(currents, double.IsNaN) is >= 0 and int missing)
        {
            throw table.Fault(
                $"the pore model lacks {currents.Count(double.IsNaN)} of {currents.Length} k-mers, such as {Spell(missing, length)}");
        }
        return currents.Min() < currents.Max() ? PoreModel.Standardise(currents) : throw table.Fault("every k-mer has the same level");
    }

    // A comma parts fields only where no blank does, so that a decimal comma is refused rather than misread.
    private static string[] Fields(string row) => row.AsSpan().ContainsAny('\t', ' ')
        ? row.Replace("\"", "").Split(['\t', ' '], StringSplitOptions.RemoveEmptyEntries)
        : row.Replace("\"", "").Split(',');

    private static void Enter(string[] fields, int length, int column, double[] currents, TableReader table)
    {
        int code = fields[0].Length == length ? Code(fields[0]) : -1;
        if (code < 0)
            throw table.RowFault($"'{fields[0]}' is not a k-mer of {length} letters from ACGT");
        if (!double.IsNaN(currents[code]))
            throw table.RowFault($"{fields[0]} is listed twice");
        if (column >= fields.Length)
            throw table.RowFault($"{fields[0]} has no level");
        if (!float.TryParse(fields[column], NumberStyles.Float, CultureInfo.InvariantCulture, out float current)
            || !float.IsFinite(current))
            throw table.RowFault($"the level '{fields[column]}' is not a number");
        currents[code] = current;
    }

    private static int Code(string kmer)
    {
        int code = 0;
        foreach (char letter in kmer)
            code = (code << 2) | Alphabet.IndexOf(char.ToUpperInvariant(letter));
        return code;
    }

    private static string Spell(int code, int length) =>
        string.Concat(Enumerable.Range(1, length).Select(place => Alphabet[(code >> (2 * (length - place))) & 3]));
}
