using Blend.Compression;
using Blend.Files;
using Blend.Reading;

namespace Blend.Runs;

/// <summary>The step before a job's shards that lets them divide plain gzip, and a shard's use of it.</summary>
internal static class ShardCuts
{
    public static void Check(MapJob job)
    {
        if (job.CutsInto is null)
            return;
        if (job.CutsPath is null)
            throw new BlendException("--cut-into needs --cuts FILE, which it writes");
        if (!job.Shard.IsWhole || job.IndexPath is not null || job.UnmappedPaths.Count > 0)
            throw new BlendException("--cut-into only writes the cuts, so it cannot go with --shard, -d or --unmapped");
        if (job.OutputPath is not null)
            job.Warn("-o has no effect with --cut-into, which maps nothing");
    }

    public static void Write(MapJob job, int shards)
    {
        using OutputSink sink = OutputSink.Open(job.CutsPath);
        CutsFile.Write(sink, job.QueryPaths, shards, path =>
        {
            bool suits = job.DividesFiles && GzipCutFinder.Suits(path, shards);
            IReadOnlyList<GzipCut> cuts = suits ? GzipCutFinder.Find(path, shards, job.Threads) : [];
            job.Log($"{InputFiles.DisplayName(path)}: " + (cuts.Count > 0 ? $"cut into {shards} parts"
                : suits ? "no cuts were found, so every shard will read all of it"
                : job.DividesFiles ? "no cuts, which only large files of plain gzip get"
                : "no cuts, since every shard reads all of it in overlap and for mates in two files"));
            return cuts;
        });
    }

    /// <summary>For each query file, the shard's part if it is gzip that has been cut. Empty if there are no cuts.</summary>
    public static IReadOnlyList<GzipPart?> Read(MapJob job)
    {
        if (job.CutsPath is null)
        {
            if (job.DividesFiles && job.QueryPaths.FirstOrDefault(path => GzipCutFinder.Suits(path, job.Shard.Count)) is { } path)
                job.Log($"{(job.Step is null ? "every" : "one")} shard inflates all of {path}, which --cuts would spare them");
            return [];
        }
        if (job.DividesFiles && !job.Shard.IsWhole)
            return CutsFile.Read(job.CutsPath, job.QueryPaths, job.Shard);
        job.Warn(job.Shard.IsWhole ? "--cuts has no effect without --shard or --cut-into"
            : "--cuts has no effect in overlap, or on mates in two files; of an overlap's steps, only sketch takes it");
        return [];
    }
}
