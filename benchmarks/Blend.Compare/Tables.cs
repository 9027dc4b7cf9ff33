using Blend.Compare.Running;

namespace Blend.Compare;

/// <summary>Every table that the README or a page of the manual shows.</summary>
internal static class Tables
{
    /// <summary>The tables of the page on performance and the README, in the order in which they run. One word chooses them all.</summary>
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
        new SummaryTable(),
    ];

    public static Table[] All { get; } =
    [
        .. Main,
        new ShortReadTable(),
        new CaseTable("spliced-reads", "Finding introns", Cases.Spliced,
            "Input", "Options", "minimap2's options", "CPU s", "Recall %", "Precision %"),
        new SimHashTable(),
        new AniTable(),
        new EndsTable(),
        new ScalingTable(),
        new PythonTable(),
        new OverlapGrowthTable(),
        new OverlapStepsTable(),
        new SignalTable(),
    ];

    /// <summary>
    /// The tables of these names, or all if there are none. Any other word is the start of some cases' names.
    /// The summary comes after the tables that it draws on.
    /// </summary>
    public static IReadOnlyList<Table> Named(IReadOnlyList<string> names) =>
        names.Count == 0 ? All : [.. names.SelectMany(Named).DistinctBy(table => table.Name).OrderBy(table => table is SummaryTable)];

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
}
