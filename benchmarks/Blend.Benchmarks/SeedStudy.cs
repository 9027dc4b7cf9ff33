using System.Globalization;
using System.Text;
using Blend.Seeding;
using Blend.Simulation;

namespace Blend.Benchmarks;

/// <summary>
/// Measures what SimHash adds. Two reads of one random sequence are sketched at equal density by each kind of seed, and
/// their shared hashes are counted: at the same place or elsewhere, and over equal bases or not.
/// </summary>
internal static class SeedStudy
{
    private const int Pieces = 1000, PieceLength = 2000, Tolerance = 100;

    public static void Run(TextWriter output)
    {
        output.WriteLine("| Reads | Seeds | Seeds per kb | True matches per kb | Inexact, % of true | False matches per kb |");
        output.WriteLine("|---|---|--:|--:|--:|--:|");
        (string Name, ErrorModel Errors, int Length, int Window, bool Compress)[] technologies =
        [
            ("HiFi, 0.3 %", ErrorModel.Hifi, 25, 100, false),
            ("ONT, 6 %", ErrorModel.Ont, 15, 15, false),
            ("CLR, 13 %", ErrorModel.Clr, 17, 9, true),
        ];
        foreach ((string name, ErrorModel errors, int length, int window, bool compress) in technologies)
        {
            SeedOptions[] kinds =
            [
                new(SeedKind.Immediate, length, window, 1, 2 * length, compress),
                new(SeedKind.Immediate, length - 2, window, 3, 2 * length, compress),
                new(SeedKind.Immediate, length - 6, window, 7, 2 * length, compress),
                new(SeedKind.Immediate, 7, window, 15, 32, compress),
                new(SeedKind.Strobemers, length, window, 3, 2 * length, compress),
                new(SeedKind.Strobemers, length, window, 7, 2 * length, compress),
            ];
            foreach (SeedOptions seeds in kinds)
                output.WriteLine($"| {name} | {seeds} | {Measure(errors, seeds)} |");
        }
    }

    private static string Measure(ErrorModel errors, SeedOptions options)
    {
        var random = new SeededRandom(5);
        var sketcher = new Sketcher(options);
        List<Occurrence> first = [], second = [];
        for (int piece = 0; piece < Pieces; piece++)
        {
            string molecule = Genomes.Random(random, PieceLength);
            foreach (List<Occurrence> read in (List<Occurrence>[])[first, second])
            {
                string bases = errors.Apply(random, molecule);
                foreach (Seed seed in sketcher.Sketch(Encoding.ASCII.GetBytes(bases)))
                    read.Add(new Occurrence(seed.Hash, piece, seed.Start, Spelling(bases.Substring(seed.Start, seed.Span), options)));
            }
        }

        int exact = 0, inexact = 0, elsewhere = 0;
        foreach ((Occurrence a, Occurrence b) in first.Join(second, seed => seed.Hash, seed => seed.Hash, (a, b) => (a, b)))
        {
            if (a.Piece != b.Piece || Math.Abs(a.Start - b.Start) > Tolerance)
                elsewhere++;
            else if (a.Bases == b.Bases)
                exact++;
            else
                inexact++;
        }
        double kilobases = Pieces * PieceLength / 1000.0, inexactPercent = 100.0 * inexact / Math.Max(1, exact + inexact);
        return string.Create(
            CultureInfo.InvariantCulture,
            $"{first.Count / kilobases:F0} | {(exact + inexact) / kilobases:F2} | {inexactPercent:F1} | {elsewhere / kilobases:F2}");
    }

    // Under compression, a plain minimizer ignores the lengths of runs too, so they do not make a match inexact.
    private static string Spelling(string bases, SeedOptions options) =>
        options.CompressHomopolymers ? string.Concat(bases.Where((letter, i) => i == 0 || letter != bases[i - 1])) : bases;

    private readonly record struct Occurrence(ulong Hash, int Piece, int Start, string Bases);
}
