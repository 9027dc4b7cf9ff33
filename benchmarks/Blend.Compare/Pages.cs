using System.Text.RegularExpressions;
using Blend.Compare.Running;

namespace Blend.Compare;

/// <summary>
/// Puts tables into the README and the manual, so that what is published is what was measured. The first table that
/// <c>benchmarks/compare NAME</c> prints goes between the lines <c>&lt;!-- benchmarks/compare NAME --&gt;</c> and
/// <c>&lt;!-- end --&gt;</c>, its second after <c>NAME 2</c>, and so on.
/// </summary>
internal static partial class Pages
{
    public static string[] Paths() =>
        [Checkout.PathOf("README.md"), .. Directory.GetFiles(Checkout.PathOf("docs"), "*.md", SearchOption.AllDirectories).Order()];

    public static IEnumerable<string> NamesIn(string page) => Marked().Matches(page).Select(match => match.Groups["name"].Value);

    /// <summary>Until <paramref name="printed"/> is complete, the tables that it lacks stay as they are.</summary>
    public static void Write(string name, IEnumerable<string> printed, bool isComplete)
    {
        string[] paths = [.. Paths().Where(path => NamesIn(File.ReadAllText(path)).Contains(name))];
        foreach (string path in paths)
            File.WriteAllText(path, Fill(File.ReadAllText(path), name, printed, isComplete));
        if (paths.Contains(Checkout.PathOf(SpeedChart.TablePath)) && printed.Any(line => line.Contains(SpeedChart.Heading)))
            SpeedChart.Write();
        if (isComplete)
            Console.Error.WriteLine(paths.Length > 0 ? $"Wrote {string.Join(", ", paths)}" : $"No page has a marker for {name}");
    }

    public static string Fill(string page, string name, IEnumerable<string> printed, bool isComplete = true)
    {
        MatchCollection tables = TableLines().Matches(string.Concat(printed.Select(line => $"{line}\n")));
        return Marked().Replace(page, match =>
        {
            if (match.Groups["name"].Value != name)
                return match.Value;
            int number = int.TryParse(match.Groups["number"].Value, out int given) ? given : 1;
            if (number <= tables.Count)
                return match.Groups["marker"].Value + tables[number - 1].Value;
            return isComplete
                ? throw new CompareException($"a page asks for table {number}, and there are only {tables.Count}")
                : match.Value;
        });
    }

    // Only table lines and blank ones may stand between the markers, so that a forgotten end never costs a page its prose.
    [GeneratedRegex(
        @"^(?<marker><!-- benchmarks/compare (?<name>\S+)( (?<number>[1-9]))? -->\n)((\|.*)?\n)*(?=<!-- end -->)",
        RegexOptions.Multiline)]
    private static partial Regex Marked();

    [GeneratedRegex(@"(^\|.*\n)+", RegexOptions.Multiline)]
    private static partial Regex TableLines();
}
