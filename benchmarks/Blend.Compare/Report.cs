using System.Runtime.InteropServices;
using Blend.Compare.Running;

namespace Blend.Compare;

/// <summary>Writes Markdown tables a row at a time, padded so that they also read well in a terminal.</summary>
internal sealed class Report(TextWriter output)
{
    private const int NameWidth = 16;
    private const int CommandWidth = 47;
    private const string ProcessorFile = "/proc/cpuinfo";

    private static readonly string[] CostColumns =
        ["CPU s", "Wall s", "Peak MB", "CPU speed-up", "Wall speed-up", "Memory ratio"];

    private string[] _columns = [];
    private string _caseName = "";

    public static void ListCases(TextWriter output, IEnumerable<Case> cases, double scale)
    {
        foreach (Case listed in cases)
        {
            string compression = listed.Compression == default ? "" : $", as {listed.Compression.ToString().ToLowerInvariant()}";
            string peers = listed.Peers.Length == 0 ? "; Blend alone" : "";
            string input = listed.Input.Scaled(scale).Description;
            output.WriteLine($"{listed.Name,-NameWidth}  {listed.Flags,-12}  {input}{compression}{peers}");
        }
    }

    public void WriteConditions(IEnumerable<string> versions, int threads, double scale) => output.WriteLine(
        $"{string.Join(" and ", versions)} with -t{threads} at scale {scale}, "
        + $"on {ProcessorName()} ({Environment.ProcessorCount} cores).");

    /// <summary>Starts a new table if the case is scored differently from the one before.</summary>
    public void BeginCase(string name, IReadOnlyList<string> qualityColumns)
    {
        _caseName = name;
        string[] columns = [.. CostColumns, .. qualityColumns];
        if (columns.SequenceEqual(_columns))
            return;

        _columns = columns;
        output.WriteLine();
        WriteRow("Case", "Command", columns);
        WriteRow(new('-', NameWidth), new('-', CommandWidth), [.. columns.Select(column => ":".PadLeft(column.Length, '-'))]);
    }

    public void WriteRun(string command, Cost cost, Cost? baseline, IReadOnlyList<string> quality) => WriteRow(command,
    [
        $"{cost.CpuSeconds:F2}", $"{cost.WallSeconds:F2}", $"{cost.PeakMegabytes:F0}",
        Ratio(baseline?.CpuSeconds, cost.CpuSeconds, decimals: 1),
        Ratio(baseline?.WallSeconds, cost.WallSeconds, decimals: 1),
        Ratio(cost.PeakMegabytes, baseline?.PeakMegabytes, decimals: 2),
        .. quality,
    ]);

    public void WriteFailure(string command) => WriteRow(command, ["failed"]);

    // A run too short for the clock has no ratio.
    private static string Ratio(double? numerator, double? denominator, int decimals) =>
        numerator is > 0 && denominator is > 0 ? (numerator.Value / denominator.Value).ToString($"F{decimals}", null) + "×" : "";

    private static string ProcessorName()
    {
        IEnumerable<string> facts = File.Exists(ProcessorFile) ? File.ReadLines(ProcessorFile) : [];
        string? model = facts.FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal));
        return model?.Split(':', 2)[^1].Trim() ?? RuntimeInformation.ProcessArchitecture.ToString();
    }

    private void WriteRow(string command, string[] figures) => WriteRow(_caseName, $"`{command}`", figures);

    private void WriteRow(string name, string command, string[] figures)
    {
        IEnumerable<string> cells = _columns.Select((column, i) => (figures.ElementAtOrDefault(i) ?? "").PadLeft(column.Length));
        output.WriteLine($"| {name,-NameWidth} | {command,-CommandWidth} | {string.Join(" | ", cells)} |");
    }
}
