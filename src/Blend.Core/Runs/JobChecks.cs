using System.Text;
using Blend.Files;
using Blend.Reading;
using Blend.Sequences;
using Blend.Writing;
using Blend.Writing.Sorting;

namespace Blend.Runs;

/// <summary>The checks on a job's files.</summary>
internal static class JobChecks
{
    public static void Check(MapJob job)
    {
        if (job.QueryPaths.Count == 0 && job.IndexPath is null)
            throw new BlendException("no query file is given; see blend --help");
        string[] inputs = Inputs(job);
        RunFiles.CheckInputs(inputs);
        ShardCuts.Check(job);
        RunFiles.CheckSpares("-o", job.OutputPath, inputs);
        RunFiles.CheckSpares("-d", job.IndexPath, inputs);
        if (job.QueryPaths.Count > 0)
            RunFiles.CheckApart("-d", job.IndexPath, job.OutputPath);
        foreach (string bamIndex in BamIndexPaths(job))
        {
            RunFiles.CheckSpares("the index", bamIndex, inputs);
            RunFiles.CheckApart("-d", job.IndexPath, bamIndex);
        }

        if (job.IndexPath is null && !job.SavesBases)
            job.Warn("--idx-no-seq has no effect without -d");
        if (job.QueryPaths.Count == 0 && (job.OutputPath is not null || !job.Shard.IsWhole))
            job.Warn("no query file is given, so only the index is written; -o and --shard have no effect");
        else if (Misnomer(job.OutputPath, job.Options.Output) is { } misnomer)
            job.Warn($"{job.OutputPath}: {misnomer}");
    }

    public static void CheckAltNames(MapJob job, SequenceCatalog targets)
    {
        IReadOnlyList<string> names = job.Options.Selection.AltTargets;
        string[] unknown = [.. names.Where(name => targets.Find(Encoding.UTF8.GetBytes(name)) < 0)];
        if (unknown.Length == 0)
            return;
        string first = InputReport.Show(Encoding.UTF8.GetBytes(unknown[0]));
        string more = unknown.Length > 1 ? $" and {unknown.Length - 1} more" : "";
        job.Warn(unknown.Length == names.Count
            ? $"--alt has no effect, since its file names no sequence of the reference; the first name is '{first}'"
            : $"--alt names '{first}'{more}, which the reference lacks");
    }

    /// <summary>Checks one more file that the run is to write.</summary>
    public static void CheckExtraOutput(MapJob job, string flag, string path)
    {
        RunFiles.CheckSpares(flag, path, Inputs(job));
        if (job.QueryPaths.Count > 0)
            RunFiles.CheckApart(flag, path, job.OutputPath);
        if ((job.CutsInto is null ? job.IndexPath : job.CutsPath) is { } saved)
            RunFiles.CheckApart(flag, path, saved);
        foreach (string bamIndex in BamIndexPaths(job))
            RunFiles.CheckApart(flag, path, bamIndex);
    }

    private static string[] BamIndexPaths(MapJob job) =>
        job is { Options.Output.Sorts: true, OutputPath: { } path } ? SortedBam.IndexPaths(path) : [];

    private static string[] Inputs(MapJob job) =>
    [
        job.TargetPath, .. job.OverlapsItself ? [] : job.QueryPaths, .. job.OptionFiles,
        .. job is { CutsPath: { } cuts, CutsInto: null } ? [cuts] : Array.Empty<string>(),
    ];

    // Since .bam chooses a format, other endings may be expected to as well.
    private static string? Misnomer(string? output, OutputOptions options) => Path.GetExtension(output) switch
    {
        ".sam" or ".paf" or ".gz" or ".zst" or ".cram" when options.IsBamAt(output) => "it will hold BAM",
        ".sam" when options.Format == OutputFormat.Paf => "it will hold PAF; give -a for SAM",
        ".gz" or ".zst" or ".cram" => "it will hold plain text; only a name that ends in .bam changes the format",
        _ => null,
    };
}
