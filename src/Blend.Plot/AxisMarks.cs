namespace Blend.Plot;

/// <summary>Chooses the borders, ticks and names of an axis that can be read at its size. Places are in pixels from its start.</summary>
internal sealed class AxisMarks
{
    private const int LongestName = 28;
    private const double NarrowestBordered = 4, NarrowestNamed = 2, TickSpacing = 56, NameSpacing = Svg.FontSize + 2;

    private readonly Axis _axis;
    private readonly int _size;

    public AxisMarks(Axis axis, int size, string one, string many)
    {
        (_axis, _size) = (axis, size);
        PlotSequence[] visible = [.. axis.Sequences.Where(sequence => Width(sequence) >= NarrowestNamed)];
        Borders = [.. visible.Where(sequence => Width(sequence) >= NarrowestBordered).Select(axis.Extent)
            .SelectMany(extent => new[] { extent.From, extent.To }).Where(place => place is > 0 and < 1).Distinct()
            .Select(place => place * size)];
        ChooseNames(visible);

        // Positions count within each sequence, where any is wide enough to carry them, and otherwise along the whole axis.
        double step = Labels.RoundStep(axis.Bases * TickSpacing / size), longest = axis.Sequences.Max(sequence => sequence.Length);
        bool restarts = longest >= step;
        (string unit, double unitBases) = Labels.Unit(restarts ? longest : axis.Bases);
        IEnumerable<(double Place, double Position)> ticks = restarts
            ? visible.Where(sequence => sequence.Length >= step).SelectMany(sequence =>
                Multiples(step, sequence.Length).Select(position => (axis.Place(sequence, position), position)))
            : Multiples(step, axis.Bases).Select(position => (position / Math.Max(axis.Bases, 1), position));
        // Where two sequences meet, the second one's zero says more than the first one's last tick.
        foreach ((double place, double position) in ticks.OrderBy(tick => tick.Position))
            AddIfClear(Ticks, place * size, Labels.Decimal(position / unitBases), TickSpacing / 2);

        string count = Labels.Count(axis.Sequences.Count, one, many);
        Title = axis.Sequences.Count == 1 ? $"Position in the {one} ({unit})"
            : restarts ? $"Position in each of {count} ({unit})" : $"{count}, end to end ({unit})";
    }

    public string Title { get; }

    public double[] Borders { get; }

    public List<(double Place, string Text)> Ticks { get; } = [];

    public List<(double Place, string Text)> Names { get; } = [];

    /// <summary>Whether every name is narrower than its sequence, and so can be written along the axis.</summary>
    public bool NamesFitAlong { get; private set; } = true;

    public static double Widest(List<(double Place, string Text)> marks) =>
        marks.Select(mark => Labels.Width(mark.Text) * Svg.FontSize).DefaultIfEmpty().Max();

    private static IEnumerable<double> Multiples(double step, double most) =>
        Enumerable.Range(0, (int)(most / step) + 1).Select(index => index * step);

    private static bool AddIfClear(List<(double Place, string Text)> marks, double place, string text, double spacing)
    {
        bool isClear = marks.TrueForAll(mark => Math.Abs(mark.Place - place) >= spacing);
        if (isClear)
            marks.Add((place, text));
        return isClear;
    }

    private double Width(PlotSequence sequence) => sequence.Length * (double)_size / Math.Max(_axis.Bases, 1);

    // Longer sequences have the first claim to the room.
    private void ChooseNames(PlotSequence[] visible)
    {
        foreach (PlotSequence sequence in visible.OrderByDescending(sequence => sequence.Length))
        {
            string name = Labels.Shorten(sequence.Name, LongestName) + (_axis.IsFlipped(sequence) ? " (−)" : "");
            if (AddIfClear(Names, _axis.Place(sequence, sequence.Length / 2.0) * _size, name, NameSpacing))
                NamesFitAlong &= Labels.Width(name) * Svg.FontSize <= Width(sequence);
        }
    }
}
