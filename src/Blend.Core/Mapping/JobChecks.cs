using Blend.Formats;

namespace Blend.Mapping;

/// <summary>The checks on a job's paths.</summary>
internal static class JobChecks
{
    public static void Check(MapJob job)
    {
        if (job.QueryPaths.Count == 0 && job.IndexPath is null)
            throw new BlendException("no query file is given; see blend --help");
        string[] inputs = Inputs(job);
        RunFiles.CheckInputs(inputs);
        RunFiles.CheckSpares("-o", job.OutputPath, inputs);
        RunFiles.CheckSpares("-d", job.IndexPath, inputs);
        if (job.QueryPaths.Count > 0)
            RunFiles.CheckApart("-d", job.IndexPath, job.OutputPath);

        if (job.IndexPath is null && !job.SavesBases)
            job.Warn("--idx-no-seq has no effect without -d");
        if (job.QueryPaths.Count == 0 && (job.OutputPath is not null || !job.Shard.IsWhole))
            job.Warn("no query file is given, so only the index is written; -o and --shard have no effect");
    }

    /// <summary>Checks one more file that the run is to write.</summary>
    public static void CheckExtraOutput(MapJob job, string flag, string path)
    {
        RunFiles.CheckSpares(flag, path, Inputs(job));
        RunFiles.CheckApart(flag, path, job.OutputPath);
        RunFiles.CheckApart(flag, path, job.IndexPath ?? job.OutputPath);
    }

    private static string[] Inputs(MapJob job) => job.OverlapsItself ? [job.TargetPath] : [job.TargetPath, .. job.QueryPaths];
}
