namespace Blend.Plot;

/// <summary>A dot plot: targets from left to right, queries from bottom to top, positions below and left, names above and right.</summary>
internal sealed class DotPlot
{
    private const double Gap = 8, Row = 22, TickLength = 4, SwatchLength = 16;

    private readonly PlotOptions _options;
    private readonly Palette _palette;
    private readonly HitLayer _layer;
    private readonly AxisMarks _across, _up;
    private readonly int _size;

    /// <summary>There must be at least one hit.</summary>
    public DotPlot(IReadOnlyList<PlotHit> hits, PlotOptions options)
    {
        (_options, _size) = (options, options.Size);
        Axis targets = SequenceOrder.Targets(hits, options.Targets), queries = SequenceOrder.Queries(hits, targets, options.OrientsQueries);
        _palette = Palette.For(options.Colouring, hits);
        _layer = new HitLayer(hits, targets, queries, _palette);
        _across = new AxisMarks(targets, _size, "target", "targets");
        _up = new AxisMarks(queries, _size, "query", "queries");
        Caption = Labels.Count(hits.Count, "hit", "hits")
            + (_layer.Shaded == 0 ? "" : $", with {Labels.Count(_layer.Shaded, "shorter one", "shorter ones")} as shading");
    }

    public string Caption { get; }

    public string ToSvg()
    {
        double tickWidth = AxisMarks.Widest(_up.Ticks);
        double nameHeight = _across.NamesFitAlong ? Svg.FontSize : AxisMarks.Widest(_across.Names);
        double left = Math.Ceiling(Gap + Row + tickWidth + Gap);
        double top = Math.Ceiling(Gap + (_options.Title.Length > 0 ? Row : 0) + nameHeight + Gap);
        double width = Math.Ceiling(left + _size + Gap + Math.Max(AxisMarks.Widest(_up.Names), Gap) + Gap);
        double height = top + _size + (4 * Row) + Gap;

        var svg = new Svg();
        svg.Begin(width, height);
        svg.Add($"<g transform=\"translate({left} {top})\">");
        if (_options.Title.Length > 0)
        {
            string title = Labels.Shorten(_options.Title, _size * 3 / 2 / Svg.FontSize);
            svg.Text(_size / 2.0, Gap + (Row / 3) - top, title, "middle", bold: true);
        }
        DrawFrame(svg);
        _layer.Draw(svg, _size);
        DrawLabels(svg, tickWidth);
        DrawLegend(svg, _size + (2.75 * Row));
        svg.Text(0, _size + (3.65 * Row), Caption, "start");
        svg.Add($"</g>\n</svg>");
        return svg.ToString();
    }

    private void DrawFrame(Svg svg)
    {
        static string Join(IEnumerable<FormattableString> moves) => string.Concat(moves.Select(FormattableString.Invariant));

        string borders = Join(_across.Borders.Select(FormattableString (x) => $"M{x:0.#} 0v{_size}"))
            + Join(_up.Borders.Select(FormattableString (y) => $"M0 {_size - y:0.#}h{_size}"));
        string ticks = Join(_across.Ticks.Select(FormattableString (tick) => $"M{tick.Place:0.#} {_size}v{TickLength}"))
            + Join(_up.Ticks.Select(FormattableString (tick) => $"M0 {_size - tick.Place:0.#}h{-TickLength}"));
        if (borders.Length > 0)
            svg.Add($"<path fill=\"none\" stroke=\"#ddd\" d=\"{borders}\"/>");
        svg.Add($"<path fill=\"none\" stroke=\"#555\" d=\"M0 0h{_size}v{_size}H0z{ticks}\"/>");
    }

    private void DrawLabels(Svg svg, double tickWidth)
    {
        foreach ((double x, string text) in _across.Ticks)
            svg.Text(x, _size + (0.65 * Row), text, "middle");
        foreach ((double y, string text) in _up.Ticks)
            svg.Text(-Gap, _size - y, text, "end");
        svg.Text(_size / 2.0, _size + (1.6 * Row), _across.Title, "middle");
        svg.Text(-Gap - tickWidth - (0.65 * Row), _size / 2.0, _up.Title, "middle", upright: true);

        svg.Add($"<g id=\"targets\">");
        foreach ((double x, string name) in _across.Names.OrderBy(mark => mark.Place))
        {
            if (_across.NamesFitAlong)
                svg.Text(x, -Row / 2, name, "middle");
            else
                svg.Text(x, -Gap, name, "start", upright: true);
        }
        svg.Add($"</g>\n<g id=\"queries\">");
        foreach ((double y, string name) in _up.Names.OrderBy(mark => mark.Place))
            svg.Text(_size + Gap, _size - y, name, "start");
        svg.Add($"</g>");
    }

    private void DrawLegend(Svg svg, double y)
    {
        svg.Add($"<g id=\"legend\">");
        svg.Text(0, y, _palette.Title, "start");
        double x = (Labels.Width(_palette.Title) * Svg.FontSize) + Gap;
        foreach ((string colour, string label) in _palette.Classes)
        {
            svg.Add($"<path stroke=\"{colour}\" stroke-width=\"4\" d=\"M{x:0.#} {y:0.#}h{SwatchLength}\"/>");
            svg.Text(x + SwatchLength + (Gap / 2), y, label, "start");
            x += SwatchLength + (Labels.Width(label) * Svg.FontSize) + (1.5 * Gap);
        }
        svg.Add($"</g>");
    }
}
