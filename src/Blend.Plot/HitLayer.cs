using System.Globalization;
using System.Text;

namespace Blend.Plot;

/// <summary>
/// Draws any number of hits in a bounded number of bytes, and drops none. The longest pieces of hits are lines, and those that
/// would fall on the same line share it. The rest shade the cells of a coarse grid, more deeply where there are more bases.
/// </summary>
internal sealed class HitLayer
{
    public const int MostLines = 10_000;

    /// <summary>Lines end on a grid of this many steps a side, which stays sharp at a few times the usual size.</summary>
    public const int Steps = 4000;

    private const int Cells = 200;
    private const double LineWidth = 2;

    private static readonly double[] Opacities = [0.15, 0.35, 0.65, 1];

    private readonly Palette _palette;
    private readonly List<Line> _lines = [];
    private readonly double[,,] _bases;
    private readonly double _cellSide;

    public HitLayer(IReadOnlyList<PlotHit> hits, Axis targets, Axis queries, Palette palette)
    {
        _palette = palette;
        _bases = new double[Cells, Cells, palette.Classes.Length];
        _cellSide = Math.Min(targets.Bases, queries.Bases) / Cells;
        HashSet<Line> drawn = [];
        bool[] isShaded = new bool[hits.Count];
        var pieces = hits.SelectMany((hit, index) => (hit.Pieces ?? [hit.Whole]).Select(piece => (Hit: index, Piece: piece)));
        foreach ((int index, HitPiece piece) in pieces.OrderByDescending(entry => entry.Piece.Length))
        {
            PlotHit hit = hits[index];
            int X(long position) => (int)Math.Round(Steps * targets.Place(hit.Target.Sequence, position));
            int Y(long position) => Steps - (int)Math.Round(Steps * queries.Place(hit.Query.Sequence, position));
            (long first, long last) = hit.IsReverse ? (piece.QueryEnd, piece.QueryStart) : (piece.QueryStart, piece.QueryEnd);
            var line = new Line(X(piece.TargetStart), Y(first), X(piece.TargetEnd), Y(last), palette.ClassOf(hit));
            if (_lines.Count < MostLines && drawn.Add(line))
                _lines.Add(line);
            if (drawn.Contains(line))
                continue;
            Shade(line, Math.Max(piece.Length, 1));
            isShaded[index] = true;
        }
        Shaded = isShaded.Count(shaded => shaded);
    }

    /// <summary>How many hits are shown as shading, wholly or in part.</summary>
    public int Shaded { get; }

    /// <summary>Draws into the square from the origin to <paramref name="size"/>.</summary>
    public void Draw(Svg svg, int size)
    {
        if (Shaded > 0)
            DrawShading(svg, size);
        double scale = (double)size / Steps, width = LineWidth * Steps / size;
        // Round caps make a dot of a hit that is shorter than one step.
        svg.Add($"<g id=\"hits\" transform=\"scale({scale})\" fill=\"none\" stroke-width=\"{width:0.##}\" stroke-linecap=\"round\">");
        foreach (IGrouping<int, Line> lines in _lines.GroupBy(line => line.Class).OrderBy(group => group.Key))
        {
            IEnumerable<string> moves = lines.Select(line =>
                string.Create(CultureInfo.InvariantCulture, $"M{line.X1} {line.Y1}l{line.X2 - line.X1} {line.Y2 - line.Y1}"));
            svg.Add($"<path stroke=\"{_palette.Classes[lines.Key].Colour}\" d=\"{string.Concat(moves)}\"/>");
        }
        svg.Add($"</g>");
    }

    private void Shade(Line line, double bases)
    {
        int samples = 1 + (Math.Max(Math.Abs(line.X2 - line.X1), Math.Abs(line.Y2 - line.Y1)) * Cells / Steps);
        for (int i = 0; i < samples; i++)
        {
            double along = (i + 0.5) / samples;
            _bases[Cell(line.Y1, line.Y2, along), Cell(line.X1, line.X2, along), line.Class] += bases / samples;
        }
    }

    private static int Cell(int from, int to, double along) => Math.Min(Cells - 1, (int)((from + ((to - from) * along)) * Cells / Steps));

    private void DrawShading(Svg svg, int size)
    {
        var cells = Enumerable.Range(0, Cells * Cells).Select(cell => Summarise(cell / Cells, cell % Cells)).ToArray();
        // However sparse the rest are, the deepest shade takes as many bases as a line across the cell would have.
        double fullest = Math.Max(_cellSide, cells.Max(cell => cell.Bases));
        // Each level holds a quarter of the bases of the next, so that a diagonal stands out from a haze of repeats.
        (int Class, int Level)?[] shades = [.. cells.Select(cell => cell.Bases == 0
            ? ((int, int)?)null
            : (cell.Class, Math.Max(0, Opacities.Length - 1 - (int)Math.Log(fullest / cell.Bases, 4))))];

        SortedDictionary<(int Class, int Level), StringBuilder> paths = [];
        for (int start = 0, end = 1; start < shades.Length; start = end++)
        {
            while (end % Cells != 0 && shades[end] == shades[start])
                end++;
            if (shades[start] is not { } shade)
                continue;
            paths.TryAdd(shade, new StringBuilder());
            paths[shade].Append(CultureInfo.InvariantCulture, $"M{start % Cells} {start / Cells}h{end - start}");
        }

        double scale = (double)size / Cells;
        svg.Add($"<g id=\"shading\" transform=\"scale({scale}) translate(0 0.5)\" fill=\"none\" shape-rendering=\"crispEdges\">");
        foreach (((int index, int level), StringBuilder path) in paths)
            svg.Add($"<path stroke=\"{_palette.Classes[index].Colour}\" stroke-opacity=\"{Opacities[level]}\" d=\"{path}\"/>");
        svg.Add($"</g>");
    }

    /// <summary>A cell's bases, and the class that has most of them.</summary>
    private (double Bases, int Class) Summarise(int row, int column)
    {
        IEnumerable<int> classes = Enumerable.Range(0, _palette.Classes.Length);
        return (classes.Sum(index => _bases[row, column, index]), classes.MaxBy(index => _bases[row, column, index]));
    }

    private readonly record struct Line(int X1, int Y1, int X2, int Y2, int Class);
}
