using Blend.Formats;
using Blend.Indexing;
using Blend.Pipeline;
using Blend.Sequences;

namespace Blend.Mapping;

/// <summary>Overlaps one file with itself: in memory, or from temporary files for a shard and past a memory limit.</summary>
internal sealed class SelfOverlapJob(MapJob job, RunCounters counters)
{
    public void Run(RecordOutput output)
    {
        // How large a shard's share is shows only at the end of the file, so it keeps no seeds in memory until then.
        using var targets = new Targets(keepsBases: false, keepsFingerprints: false, job.Shard.IsWhole ? job.Limit : job.Limit with { Bases = 1 });
        using (var file = new TargetFile(job.TargetPath))
        {
            if (file.IsSavedIndex)
                throw new BlendException($"{file.DisplayName}: a saved index can be the target only; give the reads as the query");
            file.Sketch(job.Options.Seeds, job.Threads, targets);
        }

        SequenceCatalog reads = targets.Catalog;
        var run = new SelfOverlapRun(job.Options, reads, counters);
        (int first, int end) = (FirstReadAfter(job.Shard.Number - 1, job.Shard, reads.Extents), FirstReadAfter(job.Shard.Number, job.Shard, reads.Extents));
        if (targets.Seeds.SpilledBy is not null)
        {
            RunInParts(targets, run, first, end, output);
            return;
        }
        using var table = new OverlapTable(targets.Seeds, reads.Extents, job.Options.Repeats, job.Threads);
        job.LogIndex(reads, table.SeedCount, table.CutOff);
        run.Run(table, first, end, job.Threads, output);
    }

    // A read meets only later reads, so the work that is left goes as the square of the bases that are left.
    private static int FirstReadAfter(int shardsDone, Shard shard, Boundaries extents)
    {
        if (shardsDone == shard.Count)
            return extents.Count;
        long point = (long)(extents.Total * (1 - Math.Sqrt(1 - ((double)shardsDone / shard.Count))));
        return point == 0 ? 0 : extents.RangeOf(point);
    }

    private void RunInParts(Targets targets, SelfOverlapRun run, int first, int end, RecordOutput output)
    {
        Boundaries extents = targets.Catalog.Extents;
        int parts = Math.Max(job.Limit.PartsFor(extents.Total), Math.Min(job.Shard.Count, MemoryLimit.MaxParts)), ranges = 0;
        using var table = new SpilledOverlapTable(targets.Seeds, extents, job.Options.Repeats, parts, job.Threads);
        job.LogIndex(targets.Catalog, table.Sorted.Count, table.CutOff);
        for (int read = first, next; read < end; read = next, ranges++)
        {
            next = table.EndOfPart(read, end);
            using var part = new OverlapPart(table, read, next, job.Threads);
            run.Run(part, read, next, job.Threads, output);
        }
        job.Log($"overlapped {end - first} reads in {ranges} parts, from temporary files");
    }
}
