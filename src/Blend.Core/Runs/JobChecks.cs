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
        RunFiles.CheckInputs(Inputs(job));
        ShardCuts.Check(job);
        OverlapSteps.Check(job);
        if (job.UnmappedPaths.Count > 0 && (job.Options.RecognisesQueries || job.QueryPaths.Count == 0))
            throw new BlendException("--unmapped needs queries that are mapped to a reference, not compared with themselves");
        if (job.UnmappedPaths.Count > 1 && !job.Options.ShortReads.ReadsMates)
            throw new BlendException("--unmapped2 needs pairs; give -x sr or --frag=yes");
        CheckOutputs(job);
        if (job.Options.Output.IsCramAt(job.OutputPath) && job.QueryPaths.Count > 0)
            Samtools.Find($"cannot write {job.OutputPath}");
        foreach (string cram in job.QueryPaths.Where(CramInput.Suits))
            Samtools.Find($"cannot read {cram}");

        if (!job.SavesBases && (job.IndexPath is null || job.MmiSeeds is not null))
            job.Warn($"--idx-no-seq has no effect {(job.IndexPath is null ? "without -d" : "on .mmi, whose bases Blend needs")}");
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

    /// <summary>Checks that no output of the job, nor any of some more, would overwrite an input or another output.</summary>
    public static void CheckOutputs(MapJob job, params IEnumerable<(string Flag, string? Path)> more)
    {
        RunFiles.CheckSpares("-o", job.OutputPath, Inputs(job));
        List<string?> earlier = job.QueryPaths.Count > 0 && job.CutsInto is null ? [job.OutputPath] : [];
        (string Flag, string? Path)[] outputs =
        [
            .. BamIndexPaths(job).Select(path => ("the index", path)), ("-d", job.IndexPath),
            ("--cuts", job.CutsInto is null ? null : job.CutsPath),
            ("--unmapped", job.UnmappedPaths.ElementAtOrDefault(0)), ("--unmapped2", job.UnmappedPaths.ElementAtOrDefault(1)), .. more,
        ];
        RunFiles.CheckFurtherOutputs(Inputs(job), earlier, outputs);
    }

    private static string[] BamIndexPaths(MapJob job) =>
        job is { Options.Output.Sorts: true, OutputPath: { } path } ? [.. SortedBam.IndexPaths(path), path + CramOutput.IndexEnding] : [];

    private static string[] Inputs(MapJob job) =>
    [
        job.TargetPath, .. job.OverlapsItself ? [] : job.QueryPaths, .. job.OptionFiles,
        .. job is { CutsPath: { } cuts, CutsInto: null } ? [cuts] : Array.Empty<string>(),
    ];

    // Since some endings choose a format, others may be expected to as well.
    private static string? Misnomer(string? output, OutputOptions options) => Path.GetExtension(output) switch
    {
        ".cram" when options.IsCramAt(output) => null,
        ".sam" or ".paf" or ".gz" or ".bgz" or ".zst" or ".cram" when options.IsBamAt(output) => "it will hold BAM",
        ".sam" when options.Format == OutputFormat.Paf => "it will hold PAF; give -a for SAM",
        ".gz" or ".bgz" or ".zst" => Misnomer(Path.ChangeExtension(output, null), options),
        ".bz2" or ".xz" or ".lz4" or ".zip" when !options.IsBamAt(output) => "it will hold plain text; .gz and .zst are compressed",
        _ => null,
    };
}
