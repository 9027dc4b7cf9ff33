namespace Blend.Plot;

/// <summary>Sorts hits into a few classes, each with a colour that colour-blind readers can tell from the others.</summary>
internal sealed record Palette(string Title, (string Colour, string Label)[] Classes, Func<PlotHit, int> ClassOf)
{
    // From light to dark, so that the order survives printing in grey.
    private static readonly string[] Ramp = ["#f0b030", "#e8702a", "#c23a5c", "#7a2c8c", "#1c1c5c"];

    public static Palette For(Colouring colouring, IReadOnlyList<PlotHit> hits) => colouring == Colouring.Strand
        ? new Palette("Strand", [("#0072b2", "forward"), ("#d55e00", "reverse")], hit => hit.IsReverse ? 1 : 0)
        : ByIdentity(hits);

    /// <summary>
    /// Equal steps, as fine as will span the identities of all but the best and the worst twentieth of the drawn bases. Hits count by
    /// their length, since a few long ones make the picture, however many scraps lie around them.
    /// </summary>
    private static Palette ByIdentity(IReadOnlyList<PlotHit> hits)
    {
        // In hundredths of a percent, which is as precise as the tags are, so that a hit on a class's edge falls on the right side.
        const int Whole = 10_000, FinestStep = 10;
        static int Identity(PlotHit hit) => Math.Min(Whole - 1, (int)Math.Round(hit.Identity * Whole));

        double[] basesUpTo = new double[Whole];
        foreach (PlotHit hit in hits)
            basesUpTo[Identity(hit)] += Math.Max(1, hit.Length);
        for (int identity = 1; identity < Whole; identity++)
            basesUpTo[identity] += basesUpTo[identity - 1];
        int Quantile(double share) => Array.FindIndex(basesUpTo, bases => bases >= share * basesUpTo[^1]);
        (int low, int high, int top) = (Quantile(0.05), Quantile(0.95), Ramp.Length - 1);

        // The classes are centred on that span, as far as the scale's ends allow.
        int step = (int)Labels.RoundStep(Math.Max(FinestStep, (double)(high - low) / Ramp.Length));
        int first = Math.Clamp(((low + high) / 2 / step) - (top / 2), 0, (Whole / step) - Ramp.Length);
        string Floor(int index) => Labels.Decimal((first + index) * step / 100.0);
        return new Palette(
            "Identity, %",
            [.. Ramp.Select((colour, index) => (colour, index == 0 ? $"< {Floor(1)}" : $"≥ {Floor(index)}"))],
            hit => Math.Clamp((Identity(hit) / step) - first, 0, top));
    }
}
