using Blend.Signal.Seeding;

namespace Blend.Signal.Mapping;

/// <summary>Values for a size of genome. A larger one needs longer seeds to keep chance matches down.</summary>
/// <param name="Name">What -x calls it.</param>
/// <param name="Purpose">The genomes that it suits.</param>
/// <param name="MapEvents">Events in a seed for mapping.</param>
/// <param name="ExtraOverlapEvents">Added to the length that the amount of signal suggests for overlapping.</param>
/// <param name="Window">The minimizer window.</param>
/// <param name="MaxAnchors">The anchors for one chunk's decision.</param>
internal sealed record SignalPreset(string Name, string Purpose, int MapEvents, int ExtraOverlapEvents, int Window, int MaxAnchors)
{
    public static SignalPreset Default { get; } = new("sensitive", "genomes of up to about 100 Mb", 8, 0, 1, 20_000);

    public static SignalPreset[] All { get; } =
    [
        new("viral", "genomes of up to about 1 Mb", 6, -1, 1, 10_000),
        Default,
        new("fast", "larger genomes", 10, 1, 1, 100_000),
        new("faster", "larger genomes in half the memory, with minimizers", 10, 1, 3, 50_000),
    ];

    public SignalMapOptions MapOptions => SignalMapOptions.WithAnchors(MaxAnchors);

    /// <summary>
    /// Events in a seed for overlapping reads that hold so many in all. Each further event makes chance matches about 3.4
    /// times rarer and true ones a little rarer, so seeds are as short as keeps the chance matches of one to a handful.
    /// </summary>
    public int OverlapEvents(long totalEvents)
    {
        int events = 7;
        for (long suited = 600_000; suited < totalEvents; suited = suited * 17 / 5)
            events++;
        return Math.Clamp(events + ExtraOverlapEvents, 7, SignalSeedOptions.MaxEvents);
    }
}
