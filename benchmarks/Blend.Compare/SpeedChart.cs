using System.Globalization;
using System.Xml.Linq;
using Blend.Compare.Running;

namespace Blend.Compare;

/// <summary>Draws the README's table of speeds as a bar chart, so that the figures are written in one place.</summary>
internal static class SpeedChart
{
    public const string TablePath = "README.md", ChartPath = "docs/images/speed.svg";
    public const string Heading = "Times faster than minimap2";

    private const int FontSize = 14, Margin = 12, RowHeight = 30, BarHeight = 20, LongestBar = 400, ValueWidth = 56;

    // The viewer chooses the font, so a label's width is a generous guess.
    private const double LetterWidth = 0.52 * FontSize;

    // Mid-tones on no background, which have about the same contrast on a white page as on a black one.
    private const string Ink = "#727a84", BarColour = "#3584d6", BaselineColour = "#e07020";

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    public static void Write() => File.WriteAllText(Checkout.PathOf(ChartPath), Draw(File.ReadLines(Checkout.PathOf(TablePath))));

    public static string Draw(IEnumerable<string> markdown)
    {
        Bar[] bars = ReadTable(markdown);
        double left = Math.Ceiling((2 * Margin) + (LetterWidth * bars.Max(bar => bar.PlainJob.Length)));
        double unit = LongestBar / Math.Max(1, bars.Max(bar => bar.Times)), baseline = Math.Round(left + unit, 1);
        double top = Margin + RowHeight, bottom = top + (bars.Length * RowHeight);
        double width = left + LongestBar + ValueWidth, height = bottom + RowHeight;

        XElement chart = Element("svg", ("width", width), ("height", height), ("viewBox", $"0 0 {width} {height}"), ("role", "img"),
            ("font-family", "Helvetica, Arial, sans-serif"), ("font-size", FontSize), ("fill", Ink));
        chart.Add(
            new XElement(Svg + "title", Heading),
            new XElement(Svg + "desc", string.Join("; ", bars.Select(bar => $"{bar.PlainJob}: {bar.Times}"))),
            Text(left, Margin + (FontSize / 2), Heading, ("font-weight", "bold")));
        foreach ((int row, Bar bar) in bars.Index())
        {
            double middle = top + ((row + 0.5) * RowHeight), length = Math.Round(unit * bar.Times, 1);
            double barTop = middle - (BarHeight / 2);
            chart.Add(
                Text(left - Margin, middle, WithItalics(bar.Job), ("text-anchor", "end")),
                Element("rect", ("x", left), ("y", barTop), ("width", length), ("height", BarHeight), ("fill", BarColour)),
                Text(Math.Max(left + length, baseline) + (Margin / 2), middle, $"{bar.Times}×", ("font-weight", "bold")));
        }
        chart.Add(
            Element("path", ("d", $"M{baseline} {top}V{height - Margin}"), ("stroke", BaselineColour), ("stroke-width", 1.5)),
            Text(baseline + (Margin / 2), bottom + Margin, "minimap2 = 1"));
        return $"{chart}\n";
    }

    private static Bar[] ReadTable(IEnumerable<string> markdown)
    {
        string[][] rows =
        [
            .. markdown.SkipWhile(line => !Cells(line).Contains(Heading)).TakeWhile(line => line.StartsWith('|')).Select(Cells),
        ];
        if (rows is not [string[] header, _, _, ..])
            throw new CompareException($"{TablePath} has no table with the column '{Heading}'");
        int column = Array.IndexOf(header, Heading);
        return [.. rows[2..].Select(row => new Bar(row[0], Figure(row[0], row.ElementAtOrDefault(column))))];
    }

    private static string[] Cells(string line) => line.Trim().Trim('|').Split('|', StringSplitOptions.TrimEntries);

    private static double Figure(string job, string? cell) =>
        double.TryParse(cell, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out double times) && times > 0
            ? times
            : throw new CompareException($"{TablePath}: '{job}' has '{cell}' under '{Heading}', which is not a positive number");

    private static IEnumerable<XNode> WithItalics(string markdown) => markdown.Split('*').Select(XNode (part, index) =>
        index % 2 == 0 ? new XText(part) : new XElement(Svg + "tspan", new XAttribute("font-style", "italic"), part));

    private static XElement Text(double x, double middle, object content, params (string Name, object Value)[] attributes)
    {
        const double BaselineDrop = 0.35 * FontSize;
        XElement text = Element("text", [("x", Math.Round(x, 1)), ("y", Math.Round(middle + BaselineDrop)), .. attributes]);
        text.Add(content);
        return text;
    }

    private static XElement Element(string name, params (string Name, object Value)[] attributes) =>
        new(Svg + name, attributes.Select(attribute => new XAttribute(attribute.Name, attribute.Value)));

    private sealed record Bar(string Job, double Times)
    {
        public string PlainJob => Job.Replace("*", "", StringComparison.Ordinal);
    }
}
