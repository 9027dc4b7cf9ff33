namespace Blend.Plot;

/// <summary>Sorts hits into a few classes, each with a colour that colour-blind readers can tell from the others.</summary>
internal sealed record Palette(string Title, (string Colour, string Label)[] Classes, Func<PlotHit, int> ClassOf)
{
    // From light to dark, so that the order survives printing in grey.
    private static readonly string[] Ramp = ["#f0b030", "#e8702a", "#c23a5c", "#7a2c8c", "#1c1c5c"];

    public static Palette For(Colouring colouring, IReadOnlyList<PlotHit> hits) => colouring == Colouring.Strand
        ? new Palette("Strand", [("#0072b2", "forward"), ("#d55e00", "reverse")], hit => hit.IsReverse ? 1 : 0)
        : ByIdentity(hits);

    /// <summary>Equal steps down from 100 %, as fine as will span all but the worst twentieth of the hits.</summary>
    private static Palette ByIdentity(IReadOnlyList<PlotHit> hits)
    {
        // In hundredths of a percent, which is as precise as the tags are, so that a hit on a class's edge falls on the right side.
        const int Whole = 10_000, FinestStep = 10;
        static int Divergence(PlotHit hit) => Whole - (int)Math.Round(hit.Identity * Whole);

        int worst = hits.Select(Divergence).OrderDescending().ElementAt(hits.Count / 20), top = Ramp.Length - 1;
        int step = (int)Labels.RoundStep(Math.Max(FinestStep, (double)worst / Ramp.Length));
        string Floor(int index) => Labels.Decimal((Whole - ((Ramp.Length - index) * step)) / 100.0);
        return new Palette(
            "Identity, %",
            [.. Ramp.Select((colour, index) => (colour, index == 0 ? $"< {Floor(1)}" : $"≥ {Floor(index)}"))],
            hit => top - Math.Min(top, Math.Max(0, Divergence(hit) - 1) / step));
    }
}
