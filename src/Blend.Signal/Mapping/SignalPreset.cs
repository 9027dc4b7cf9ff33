using Blend.Signal.Models;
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
    public static SignalPreset Viral { get; } = new("viral", "genomes of up to 1 Mb on R9.4, or 300 kb on R10.4.1", 6, -1, 1, 10_000);

    public static SignalPreset Sensitive { get; } = new("sensitive", "up to 100 Mb on R9.4, or 30 Mb on R10.4.1", 8, 0, 1, 20_000);

    public static SignalPreset Fast { get; } = new("fast", "larger genomes", 10, 1, 1, 100_000);

    public static SignalPreset[] All { get; } =
        [Viral, Sensitive, Fast, new("faster", "larger genomes in half the memory, with minimizers", 10, 1, 3, 50_000)];

    public SignalMapOptions MapOptions => new() { MaxAnchors = MaxAnchors };

    /// <summary>
    /// The preset that places the most reads. Short seeds survive more noise, until their chance matches outgrow the budget of
    /// anchors. R10's seeds alternate between peaks and troughs, so fewer of them differ, and that happens on a smaller genome.
    /// </summary>
    public static SignalPreset For(Chemistry chemistry, long referenceBases)
    {
        (long viral, long sensitive) = chemistry == Chemistry.R10 ? (300_000, 30_000_000) : (1_000_000, 100_000_000);
        return referenceBases <= viral ? Viral : referenceBases <= sensitive ? Sensitive : Fast;
    }

    public SignalSeedOptions Seeds(Chemistry chemistry) => new(chemistry.Coding, MapEvents, Window);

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
