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
        var columns = new Columns(Kmer: 0, Level: 1);
        if (row is not null && NamedColumns(row, table) is { } named)
            (columns, row) = (named, table.ReadRow());
        if (row is null)
            throw table.Fault("the pore model holds no k-mers");

        string first = columns.Of(row).Kmer;
        int length = first.Length;
        if (length is < ShortestKmer or > LongestKmer || Code(first) < 0)
            throw table.RowFault($"a pore model's rows start with a k-mer of {ShortestKmer} to {LongestKmer} letters from ACGT");
        double[] currents = new double[1 << (2 * length)];
        Array.Fill(currents, double.NaN);
        for (; row is not null; row = table.ReadRow())
            Enter(columns.Of(row), length, currents, table);

        if (Array.FindIndex(currents, double.IsNaN) is >= 0 and int missing)
        {
            throw table.Fault(
                $"the pore model lacks {currents.Count(double.IsNaN)} of {currents.Length} k-mers, such as {Spell(missing, length)}");
        }
        return currents.Min() < currents.Max() ? PoreModel.Standardise(currents) : throw table.Fault("every k-mer has the same level");
    }

    private static Columns? NamedColumns(string row, TableReader table)
    {
        string[] names = Fields(row.ToUpperInvariant());
        int kmer = Array.FindIndex(names, name => name is "KMER" or "K-MER");
        if (kmer < 0)
            return null;
        int level = names.Length == 2 ? 1 - kmer : Array.FindIndex(names, name => name is "LEVEL_MEAN" or "CURRENT.MEAN");
        return level >= 0 ? new Columns(kmer, level) : throw table.RowFault("the header must name the column of currents level_mean");
    }

    // Each tab counts, so that an empty cell moves no other into its place. A comma parts fields only where no blank does, so
    // that a decimal comma is refused rather than misread.
    private static string[] Fields(string row)
    {
        row = row.Replace("\"", "");
        return row.Contains('\t') ? row.Split('\t', StringSplitOptions.TrimEntries)
            : row.Contains(' ') ? row.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            : row.Split(',');
    }

    private static void Enter((string Kmer, string Level) cells, int length, double[] currents, TableReader table)
    {
        (string kmer, string level) = cells;
        int code = kmer.Length == length ? Code(kmer) : -1;
        if (code < 0)
            throw table.RowFault($"'{kmer}' is not a k-mer of {length} letters from ACGT");
        if (!double.IsNaN(currents[code]))
            throw table.RowFault($"{kmer} is listed twice");
        if (level.Length == 0)
            throw table.RowFault($"{kmer} has no level");
        if (!float.TryParse(level, NumberStyles.Float, CultureInfo.InvariantCulture, out float current) || !float.IsFinite(current))
            throw table.RowFault($"the level '{level}' is not a number");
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

    private readonly record struct Columns(int Kmer, int Level)
    {
        public (string Kmer, string Level) Of(string row)
        {
            string[] fields = Fields(row);
            return (Kmer < fields.Length ? fields[Kmer] : "", Level < fields.Length ? fields[Level] : "");
        }
    }
}
