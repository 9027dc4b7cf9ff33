using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Blend.Tests.Plot;

/// <summary>A plot, read back by an XML parser.</summary>
internal sealed partial class Picture(string svg)
{
    public const string Forward = "#0072b2", Reverse = "#d55e00";

    public XElement Root { get; } = XDocument.Parse(svg).Root!;

    public string[] AllTexts => [.. Root.Descendants().Where(element => element.Name.LocalName == "text").Select(text => text.Value)];

    /// <summary>The lines' ends in percent of the axes, from the lower left.</summary>
    public (string Colour, int X1, int Y1, int X2, int Y2)[] Lines => [.. Moves("hits").Select(move =>
    {
        int[] n = move.Numbers;
        static int Percent(int steps) => (int)Math.Round(steps * 100.0 / Blend.Plot.HitLayer.Steps);
        return (move.Path.Attribute("stroke")!.Value, Percent(n[0]), 100 - Percent(n[1]), Percent(n[0] + n[2]), 100 - Percent(n[1] + n[3]));
    })];

    /// <summary>A line of PAF in which both sequences are 1000 bases long.</summary>
    public static string Hit(string query, int queryStart, char strand, string target, int targetStart, int span, string tags = "",
        int quality = 60) =>
        string.Join('\t', query, 1000, queryStart, queryStart + span, strand, target, 1000, targetStart, targetStart + span, span / 2, span,
            quality)
        + (tags.Length > 0 ? $"\t{tags}\n" : "\n");

    public static Picture Of(string paf, string flags = "", params string[] arguments)
    {
        using var bench = new Workbench();
        return new Picture(bench.Run($"plot {flags}", [.. arguments, bench.Write("hits.paf", paf)]).Output!);
    }

    public string[] Texts(string group) => [.. Group(group).Where(element => element.Name.LocalName == "text").Select(text => text.Value)];

    public IEnumerable<(XElement Path, int[] Numbers)> Moves(string id) =>
        from path in Group(id)
        from move in path.Attribute("d")!.Value.Split('M', StringSplitOptions.RemoveEmptyEntries)
        select (path, Number().Matches(move).Select(number => int.Parse(number.Value, CultureInfo.InvariantCulture)).ToArray());

    private IEnumerable<XElement> Group(string id) => Root.Descendants().Where(element => element.Attribute("id")?.Value == id).Elements();

    [GeneratedRegex(@"-?\d+")]
    private static partial Regex Number();
}
