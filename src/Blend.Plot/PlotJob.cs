using System.Text;
using Blend.Files;

namespace Blend.Plot;

/// <summary>Turns a PAF file into an SVG file. Without an output path, the picture goes to standard output.</summary>
internal sealed record PlotJob(string InputPath, string? OutputPath, PlotOptions Options, int Threads = 1)
{
    private static readonly string[] OtherPictureFormats = [".png", ".pdf", ".jpg", ".jpeg", ".eps", ".svgz", ".gz"];

    public Action<string> Warn { get; init; } = _ => { };

    /// <summary>Returns a line that says what was drawn.</summary>
    public string Run()
    {
        CheckPaths();
        using var output = OutputSink.Open(OutputPath);
        var plot = new DotPlot(ReadHits(), Options);
        output.Write(Encoding.UTF8.GetBytes(plot.ToSvg()));
        output.Commit();
        return $"drew {plot.Caption}";
    }

    private void CheckPaths()
    {
        InputFiles.CheckReadable(InputPath);
        if (OutputPath is null || InputFiles.IsStream(OutputPath))
            return;
        RunFiles.CheckSpares("-o", OutputPath, [InputPath]);
        if (OtherPictureFormats.Contains(Path.GetExtension(OutputPath), StringComparer.OrdinalIgnoreCase))
            throw new BlendException($"-o {OutputPath}: plots are SVG; write a .svg file, and convert it with rsvg-convert");
    }

    private List<PlotHit> ReadHits()
    {
        using var reader = new PafReader(InputPath, Threads);
        HashSet<string> chosen = [.. Options.Targets], unseen = [.. chosen];
        List<PlotHit> hits = [];
        long all = 0;
        foreach (PlotHit hit in reader.Hits())
        {
            all++;
            unseen.Remove(hit.Target.Sequence.Name);
            if (hit.Length >= Options.MinLength && hit.MappingQuality >= Options.MinMappingQuality
                && (Options.Secondaries || !hit.IsSecondary)
                && (chosen.Count == 0 || chosen.Contains(hit.Target.Sequence.Name)))
                hits.Add(hit);
        }
        if (reader.FirstBadCigar > 0)
            Warn($"{reader.DisplayName}, line {reader.FirstBadCigar}: the CIGAR does not fit the hit; such hits are drawn straight");
        if (all == 0)
            throw new BlendException($"{reader.DisplayName}: there is no hit to draw");
        if (Options.Targets.FirstOrDefault(unseen.Contains) is { } missing)
            throw new BlendException($"{reader.DisplayName}: no hit has the target '{missing}'");
        return hits.Count > 0
            ? hits
            : throw new BlendException($"{reader.DisplayName}: the filters leave none of its {Labels.Count(all, "hit", "hits")}");
    }
}
