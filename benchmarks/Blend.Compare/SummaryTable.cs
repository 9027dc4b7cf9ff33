using Blend.Compare.Inputs;
using Blend.Compare.Running;

namespace Blend.Compare;

/// <summary>The README's digest of other tables. It measures only those of their rows that are not kept for this executable.</summary>
internal sealed record SummaryTable() : GridTable("summary", "The README's tables and chart, from the others' last figures")
{
    // HiFi overlap is set against minimap2 with as few seeds, since sparse seeds alone would give most of the lead.
    private static readonly (string Job, Case Case)[] Jobs =
    [
        ("Real nanopore reads, mapping", Cases.Named("real-ont")),
        ("Real PacBio CLR reads, mapping", Cases.Named("real-pb")),
        ("Real Illumina reads, mapping to a virus", Cases.Named("real-sr")),
        ("Real PacBio CLR reads, overlap", Cases.Named("ava-pb-real")),
        ("Simulated HiFi reads, to sorted BAM on 3.1 Gb", Cases.Named("human-hifi")),
        ("Simulated nanopore reads, to sorted BAM on 3.1 Gb", Cases.Named("human-ont")),
        ("Simulated short reads, to sorted BAM on 3.1 Gb", Cases.Named("human-sr")),
        ("Simulated HiFi reads, overlap, both with few seeds", Cases.Named("ava-hifi-sparse")),
        ("Simulated nanopore reads, overlap", Cases.Named("ava-ont-ecoli")),
    ];

    private static readonly (string Reads, Case[] Cases)[] Findings =
    [
        ("Real long reads", [Cases.Named("real-ont"), Cases.Named("real-pb")]),
        ("Real Illumina reads", [Cases.Named("real-sr")]),
        ("Hard simulated reads", Cases.Hard),
    ];

    protected override IEnumerable<Dataset> Inputs =>
    [
        .. Jobs.Select(row => row.Case.Input), .. Findings.SelectMany(row => row.Cases).Select(listed => listed.Input),
        .. ForeignReadTable.Rows.Select(row => row.Input),
    ];

    public override void Prepare(Comparison comparison)
    {
        if (comparison.PeerUse == PeerUse.None)
            throw new CompareException("it needs minimap2's results");
        base.Prepare(comparison);
    }

    /// <summary>What Blend lacks, and what minimap2 lacks, of all that either finds in these rows.</summary>
    public static string[] Missed(IReadOnlyList<Dictionary<string, string>> rows)
    {
        double byBlend = Total(rows, "Only minimap2"), byPeer = Total(rows, "Only Blend"), all = Total(rows, "Findings") + byBlend;
        return [Share(byBlend, all), Share(byPeer, all)];
    }

    /// <summary>The share of the foreign reads in these rows that Blend maps surely, and that minimap2 does.</summary>
    public static string[] MadeUp(IReadOnlyList<Dictionary<string, string>> rows) =>
        [.. ((Index[])[0, ^1]).Select(program => Share(Total(rows, "Foreign at MAPQ 20+", program), Total(rows, "Foreign reads")))];

    protected override IEnumerable<Grid> Grids(Comparison comparison, string scratch) =>
    [
        new(1, ["Job", SpeedChart.Heading, "Share of its memory"],
            from row in Jobs
            let cells = comparison.Recall(row.Case)
            select (object[])[row.Job, cells["Times faster"], cells["Share of its memory"]]),
        new(2, ["Reads", "Fault", "Blend", "minimap2"], Faults(comparison)),
    ];

    private static IEnumerable<object[]> Faults(Comparison comparison)
    {
        foreach ((string reads, Case[] cases) in Findings)
            yield return [reads, "Missed, of what either aligns", .. Missed([.. cases.Select(comparison.Recall)])];
        foreach (IGrouping<bool, (MixedReads Input, string Flags)> rows in ForeignReadTable.Rows.GroupBy(row => row.Input.IsPaired))
        {
            yield return
            [
                $"Foreign {(rows.Key ? "short" : "long")} reads, simulated", "Made up: mapped at MAPQ 20+",
                .. MadeUp([.. rows.Select(row => ForeignReadTable.Recall(comparison, row.Input, row.Flags))]),
            ];
        }
    }

    // Of a cell's figures, Blend's is the first and minimap2's the last.
    private static double Total(IEnumerable<Dictionary<string, string>> rows, string column, Index program = default) =>
        rows.Sum(cells => Numbers.Parse(cells[column].Split(" / ")[program]));

    private static string Share(double part, double whole) => whole == 0 ? "-" : $"{100 * part / whole:F2} %";
}
