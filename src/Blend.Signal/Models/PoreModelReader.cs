using System.Globalization;
using Blend.Reading;

namespace Blend.Signal.Models;

/// <summary>Reads a table of k-mers and their currents: two bare columns, or more under a header that names them.</summary>
internal static class PoreModelReader
{
    private const int ShortestKmer = PoreModel.ShortestKmer, LongestKmer = PoreModel.LongestKmer;
    private const string Alphabet = "ACGT";

    public static PoreModel Read(string path)
    {
        using var table = new TableReader(path);
        bool hasRow = NextRow(table);
        var columns = new Columns(Kmer: 0, Level: 1);
        if (hasRow && NamedColumns(table) is { } named)
            (columns, hasRow) = (named, NextRow(table));
        if (!hasRow)
            throw table.Fault("the pore model holds no k-mers");

        string first = table.Text(columns.Kmer);
        int length = first.Length;
        if (length is < ShortestKmer or > LongestKmer || Code(first) < 0)
            throw table.RowFault($"a pore model's rows start with a k-mer of {ShortestKmer} to {LongestKmer} letters from ACGT");
        double[] currents = new double[1 << (2 * length)];
        Array.Fill(currents, double.NaN);
        for (; hasRow; hasRow = NextRow(table))
            Enter(table.Text(columns.Kmer), table.Text(columns.Level), length, currents, table);

        if (Array.FindIndex(currents, double.IsNaN) is >= 0 and int missing)
        {
            throw table.Fault(
                $"the pore model lacks {currents.Count(double.IsNaN)} of {currents.Length} k-mers, such as {Spell(missing, length)}");
        }
        return currents.Min() < currents.Max() ? PoreModel.Standardise(currents) : throw table.Fault("every k-mer has the same level");
    }

    // A comma parts cells only where no blank does, so that a decimal comma is refused rather than misread.
    private static bool NextRow(TableReader table)
    {
        if (!table.NextRow())
            return false;
        if (table[0].ContainsAny(",;"u8))
            table.SplitAsCsv();
        return true;
    }

    private static Columns? NamedColumns(TableReader table)
    {
        string[] names = [.. Enumerable.Range(0, table.Count).Select(column => table.Text(column).ToUpperInvariant())];
        int kmer = Array.FindIndex(names, name => name is "KMER" or "K-MER");
        if (kmer < 0)
            return null;
        int level = names.Length == 2 ? 1 - kmer : Array.FindIndex(names, name => name is "LEVEL_MEAN" or "CURRENT.MEAN");
        return level >= 0 ? new Columns(kmer, level) : throw table.RowFault("the header must name the column of currents level_mean");
    }

    private static void Enter(string kmer, string level, int length, double[] currents, TableReader table)
    {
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

    private readonly record struct Columns(int Kmer, int Level);
}
