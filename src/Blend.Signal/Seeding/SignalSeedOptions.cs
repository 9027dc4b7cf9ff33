using System.Globalization;

namespace Blend.Signal.Seeding;

/// <summary>Which events go into seeds. Both kinds drop the small steps on which two readings of the same bases disagree.</summary>
internal enum LevelFilter
{
    /// <summary>Runs of similar levels count as one.</summary>
    Steps,

    /// <summary>Only peaks and troughs count, which suits a pore whose current moves in long ramps.</summary>
    Turns,
}

/// <summary>How levels become the digits of a seed.</summary>
/// <param name="Filter">Which events count.</param>
/// <param name="MinStep">The least change that the filter heeds, in standard deviations.</param>
/// <param name="FineRange">Levels within so many deviations of the mean share all buckets but the outer two.</param>
/// <param name="Bits">The bits of a bucket's number.</param>
internal sealed record LevelCoding(LevelFilter Filter, double MinStep, double FineRange, int Bits = 3);

/// <summary>What a signal seed is. Target and query must be sketched with the same values.</summary>
/// <param name="Coding">How levels become digits.</param>
/// <param name="Events">Events in one item.</param>
/// <param name="Window">Candidates in a minimizer window; 1 keeps every seed.</param>
/// <param name="Neighbors">Overlapping items in one seed, which are joined by SimHash; 1 hashes an item exactly.</param>
/// <param name="HashBits">The width of a SimHash.</param>
internal sealed record SignalSeedOptions(LevelCoding Coding, int Events, int Window = 1, int Neighbors = 1, int HashBits = 32)
{
    public const int MaxEvents = 16, MaxBits = 4;
    public const double MinFineRange = 0.1, MaxDeviations = 3;

    /// <summary>The filtered events in a seed.</summary>
    public int Length => Events + Neighbors - 1;

    /// <summary>The events that a seed usually covers before filtering. Its true span would reward a stalled pore.</summary>
    public int Span => Length * (Coding.Filter == LevelFilter.Turns ? 7 : 5) / 4;

    public override string ToString() => string.Create(
        CultureInfo.InvariantCulture,
        $"e={Events} q={Coding.Bits} w={Window} n={Neighbors}{(Neighbors > 1 ? $" bits={HashBits}" : "")} "
        + $"min-step={Coding.MinStep} fine-range={Coding.FineRange}");
}
