using Blend.Compare.Running;

namespace Blend.Compare;

/// <summary>What one program's run took, its scorer's figures, and what it found if the scorer names that.</summary>
internal sealed record ScoredRun(Cost Cost, IReadOnlyList<string> Quality, HashSet<string>? Findings);

/// <summary>Every figure of one case, by the heading of its column. Where a cell has two values, Blend's comes first.</summary>
internal sealed class CaseFigures
{
    public CaseFigures(Case ran, IReadOnlyList<string> qualityColumns, ScoredRun blend, ScoredRun? peer, string folder)
    {
        Seconds Timed(ScoredRun run) => ran.IndexesApart ? run.Cost.AfterIndexing() : run.Cost.Total;
        string Both(Func<ScoredRun, string> figure) => peer is null ? figure(blend) : $"{figure(blend)} / {figure(peer)}";

        // A run too short for the clock has no ratio.
        string Lead(Func<ScoredRun, double> seconds) => peer is null || seconds(blend) <= 0 ? "" : Rounded(seconds(peer) / seconds(blend));

        Cells = new()
        {
            ["Case"] = ran.Name,
            ["Input"] = ran.Input.Description,
            ["Options"] = $"`{ran.Flags}`",
            ["minimap2's options"] = ran.PeerFlags is null ? "" : ran.PeerFlags == ran.Flags ? "The same" : $"`{ran.PeerFlags}`",
            ["CPU s"] = Both(run => Duration(Timed(run).Cpu)),
            ["Wall s"] = Both(run => Duration(Timed(run).Wall)),
            ["Indexing, CPU s"] = Both(run => Duration(run.Cost.Indexing.Cpu)),
            ["Times faster"] = Lead(run => Timed(run).Cpu),
            ["Peak MB"] = Both(run => $"{run.Cost.PeakMegabytes:N0}"),
            ["Peak GB"] = Both(run => $"{run.Cost.PeakMegabytes / 1024:F1}"),
            ["Share of its memory"] = peer is null ? "" : $"{100 * blend.Cost.PeakMegabytes / peer.Cost.PeakMegabytes:F0} %",
        };
        List<string> usual = ["Case", "Options", "CPU s", "Wall s", "Times faster", "Peak MB", .. qualityColumns];
        foreach ((int index, string column) in qualityColumns.Index())
            Cells[column] = Both(run => run.Quality.ElementAtOrDefault(index) ?? "");

        if (blend.Findings is { } ours)
        {
            Cells["Findings"] = Both(run => $"{run.Findings!.Count:N0}");
            Cells["Only Blend"] = peer is null ? "" : $"{ours.Except(peer.Findings!).Count():N0}";
            Cells["Only minimap2"] = peer is null ? "" : $"{peer.Findings!.Except(ours).Count():N0}";
            usual.AddRange("Findings", "Only Blend", "Only minimap2", "Folder");
        }
        Cells["Folder"] = folder;
        UsualColumns = usual;
    }

    public Dictionary<string, string> Cells { get; }

    /// <summary>The columns to show where no table chooses them.</summary>
    public IReadOnlyList<string> UsualColumns { get; }

    private static string Duration(double seconds) => seconds < 10 ? $"{seconds:F2}" : $"{seconds:F1}";

    private static string Rounded(double ratio) => ratio < 9.95 ? $"{ratio:F1}" : $"{ratio:F0}";
}
