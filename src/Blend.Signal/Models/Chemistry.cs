using Blend.Signal.Events;
using Blend.Signal.Formats;
using Blend.Signal.Seeding;

namespace Blend.Signal.Models;

/// <summary>A kind of pore, with the values that suit its signal.</summary>
internal sealed record Chemistry(string Name, int BasesPerSecond, EventOptions Events, LevelCoding Coding)
{
    // The values were chosen on real reads. R10's current is noisier within an event, and moves in ramps rather than steps.
    public static Chemistry R9 { get; } =
        new("R9.4", 450, new EventOptions(3, 3, 2, 2), new LevelCoding(LevelFilter.Steps, 0.42, 1.5));

    public static Chemistry R10 { get; } =
        new("R10.4.1", 400, new EventOptions(3, 2.5, 5, 2), new LevelCoding(LevelFilter.Turns, 0.28, 1.8));

    /// <summary>R10's two constrictions sense about nine bases at once, and R9's single one five or six.</summary>
    public static Chemistry OfModel(int kmerLength) => kmerLength > 6 ? R10 : R9;

    /// <summary>What a read's file says of its pore, or null if that is nothing known here.</summary>
    public static Chemistry? OfRun(RunInfo run, double samplingRate) => (Series(run.FlowCell), Series(run.Kit)) switch
    {
        _ when IsRna(run) => null,
        ("111" or "112" or "114", _) => R10,
        ("001" or "002" or "106" or "107", _) => R9,
        (_, "112" or "114") => R10,
        (_, "001" or "002" or "003" or "004" or "108" or "109" or "110") => R9,
        _ => samplingRate == 5000 ? R10 : null,
    };

    public static bool IsRna(RunInfo run) =>
        run.Kit.Contains("rna", StringComparison.OrdinalIgnoreCase) || run.FlowCell.EndsWith("004RA", StringComparison.OrdinalIgnoreCase);

    /// <summary>The bases that pass in so many samples at the nominal speed.</summary>
    public int BasesIn(int samples, double samplingRate) => (int)Math.Min(int.MaxValue, (double)samples * BasesPerSecond / samplingRate);

    // The number in a product code such as FLO-MIN106D or SQK-LSK114-XL.
    private static string Series(string code) => code.Length >= 10 && code[3] == '-' ? code[7..10] : "";
}
