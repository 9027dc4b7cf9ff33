using Blend.Compare.Inputs;
using Blend.Compare.Running;

namespace Blend.Compare;

/// <summary>Markdown that <c>benchmarks/compare NAME</c> prints, a line at a time as it is measured.</summary>
internal abstract record Table(string Name, string Description)
{
    private static readonly string[] TextColumns = ["Case", "Input", "Options", "minimap2's options", "Processor", "Folder"];

    protected virtual IEnumerable<Dataset> Inputs => [];

    /// <summary>The Debian package of each program that it needs, other than those that all tables need.</summary>
    protected virtual (string Program, string Package)[] Tools => [];

    /// <summary>Does all that can be done before Blend runs, and fails if anything is missing.</summary>
    public virtual void Prepare(Comparison comparison)
    {
        foreach ((string program, string package) in Tools)
            Programs.Find(program, $"apt-get install {package}");
        foreach (Dataset input in Inputs)
            comparison.Prepare(input);
    }

    /// <summary>A blank line ends each of several tables.</summary>
    public abstract IEnumerable<string> Lines(Comparison comparison);

    protected static string Line(IEnumerable<string> cells) => $"| {string.Join(" | ", cells)} |";

    /// <summary>A cell for each column, with every program's figure.</summary>
    protected static IEnumerable<string> SideBySide(IEnumerable<IEnumerable<string>> scores) =>
        scores.Aggregate((left, right) => left.Zip(right, (first, second) => $"{first} / {second}"));

    protected static string[] Header(IReadOnlyList<string> columns) =>
        [Line(columns), $"|{string.Concat(columns.Select(column => TextColumns.Contains(column) ? "---|" : "--:|"))}"];
}

/// <summary>A row for each case. Without <paramref name="Columns"/>, a new table starts wherever the cases' usual columns change.</summary>
internal sealed record CaseTable(string Name, string Description, IReadOnlyList<Case> Cases, params string[] Columns)
    : Table(Name, Description)
{
    protected override IEnumerable<Dataset> Inputs => Cases.Select(listed => listed.Input);

    public override IEnumerable<string> Lines(Comparison comparison)
    {
        bool isTimed = Columns.Length == 0 || Columns.Contains("CPU s");
        IReadOnlyList<string> shown = [];
        foreach (CaseFigures row in Cases.SelectMany(chosen => comparison.Run(chosen, isTimed)))
        {
            IReadOnlyList<string> columns = Columns.Length > 0 ? Columns : row.UsualColumns;
            if (!columns.SequenceEqual(shown))
            {
                foreach (string line in shown.Count > 0 ? Header(columns).Prepend("") : Header(columns))
                    yield return line;
            }
            shown = columns;
            yield return Line(columns.Select(column => row.Cells[column]));
        }
    }
}

/// <summary>What Blend.Benchmarks prints, which has the seeders in its own process.</summary>
internal sealed record SimHashTable() : Table("simhash", "The matches that each kind of seed finds")
{
    private static string Project => Checkout.PathOf("benchmarks/Blend.Benchmarks");

    public override void Prepare(Comparison comparison) =>
        Programs.Run("dotnet", ["build", "--configuration", "Release", Project], comparison.TimeLimit);

    public override IEnumerable<string> Lines(Comparison comparison) => Programs.Run(
        "dotnet", ["run", "--no-build", "--configuration", "Release", "--project", Project, "--", "seeds"], comparison.TimeLimit)
        .TrimEnd().Split('\n');
}

internal sealed record MachineTable() : Table("machine", "The programs' versions and the hardware")
{
    public override IEnumerable<string> Lines(Comparison comparison)
    {
        string? model = File.ReadLines("/proc/cpuinfo").FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal));
        return
        [
            .. Header(["Blend", "minimap2", "samtools", "Threads", "Processor", "Cores", "Memory, GB"]),
            Line([
                comparison.Version(comparison.Blend), comparison.Version(Comparison.Peer), comparison.Version("samtools").Split(' ')[^1],
                $"{comparison.Threads}", model?.Split(':', 2)[^1].Trim() ?? "Unknown", $"{Environment.ProcessorCount}",
                $"{GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / (double)(1 << 30):F0}",
            ]),
        ];
    }
}
