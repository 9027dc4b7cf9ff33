using Blend.Compare.Running;

namespace Blend.Compare;

/// <summary>Every table that the README or a page of the manual shows.</summary>
internal static class Tables
{
    /// <summary>The tables of docs/performance.md and the README, in the order in which they run. One word chooses them all.</summary>
    public const string MainName = "performance";

    private static readonly Table[] Main =
    [
        new MachineTable(),
        new CaseTable("whole-genome", "From gzip to sorted BAM, on a reference of 3.1 Gb", Cases.WholeGenome,
            "Input", "Options", "CPU s", "Wall s", "Times faster", "Indexing, CPU s", "Peak GB", "Right %", "Wrong at MAPQ 30+"),
        new CaseTable("read-overlaps", "All reads against all", Cases.Overlaps,
            "Input", "Options", "minimap2's options", "CPU s", "Times faster", "Peak MB", "Recall %", "Precision %", "Span %"),
        new CaseTable("real-data", "Real reads and assemblies, window by window", Cases.Real,
            "Input", "Options", "CPU s", "Times faster", "Peak MB", "Score, millions", "Findings", "Only Blend", "Only minimap2"),
        new CaseTable("lost-pieces", "Hard simulated reads, piece by piece", Cases.Hard,
            "Input", "Options", "Found %", "Findings", "Only Blend", "Only minimap2"),
        new ForeignReadTable(),
        new DuplicationTable(),
        new CaseTable("summary", "The README's table and chart", [.. Cases.All.Where(listed => listed.Job != listed.Name)],
            "Job", SpeedChart.Heading, "Share of its memory"),
    ];

    public static Table[] All { get; } =
    [
        .. Main,
        new ShortReadTable(),
        new CaseTable("spliced-reads", "Finding introns", Cases.Spliced,
            "Input", "Options", "minimap2's options", "CPU s", "Recall %", "Precision %"),
        new CommandTable("simhash", "The matches that each kind of seed finds", _ =>
            ["dotnet", "run", "--configuration", "Release", "--project", Checkout.PathOf("benchmarks/Blend.Benchmarks"), "--", "seeds"]),
        .. Scripts(),
    ];

    /// <summary>The tables of these names, or all if there are none. Any other word is the start of some cases' names.</summary>
    public static IReadOnlyList<Table> Named(IReadOnlyList<string> names) => names.Count == 0 ? All : [.. names.SelectMany(Named)];

    private static Table[] Named(string name)
    {
        if (name == MainName)
            return Main;
        if (All.FirstOrDefault(table => table.Name == name) is { } named)
            return [named];

        Case[] cases = [.. Cases.All.Where(candidate => candidate.Name.StartsWith(name, StringComparison.Ordinal))];
        return cases.Length > 0
            ? [new CaseTable(name, "", cases)]
            : throw new CompareException($"'{name}' is not an option, a table or the start of a case's name: see --help and --list");
    }

    // A script is described by the first line of its docstring. A module that only serves others has no main part.
    private static IEnumerable<Table> Scripts() =>
        from path in Directory.GetFiles(Checkout.PathOf("benchmarks/tables"), "*.py").Order()
        let text = File.ReadAllText(path)
        where text.Contains("__main__", StringComparison.Ordinal)
        select new CommandTable(
            Path.GetFileNameWithoutExtension(path).Replace('_', '-'),
            text.Split("\"\"\"").ElementAtOrDefault(1)?.Trim().Split('\n')[0] ?? "",
            comparison => ["/usr/bin/python3", "-B", path, "--blend", comparison.Blend]);
}
