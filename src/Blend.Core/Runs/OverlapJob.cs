using Blend.Files;
using Blend.Hits;
using Blend.Indexing;
using Blend.Indexing.Loading;
using Blend.Overlap;
using Blend.Reading;
using Blend.Seeding;
using Blend.Sequences;
using Blend.Writing;

namespace Blend.Runs;

/// <summary>
/// The overlaps that are found from seeds alone: of one file with itself, and of any files for a shard or past a memory limit.
/// </summary>
internal sealed class OverlapJob(MapJob job, RecordOutput output)
{
    /// <summary>Returns the seeds that were used.</summary>
    public SeedOptions OverlapTargets()
    {
        SeedOptions seeds;
        using var targets = new Targets(keepsBases: false, keepsFingerprints: false, job.IndexLimit);
        targets.UseBlocks();
        using (var file = new TargetFile(job.TargetPath))
        {
            if (file.IsSavedIndex)
                throw new BlendException($"{file.DisplayName}: a saved index can be the target only; give the reads as the query");
            using SequenceReader reader = file.OpenSequences(job.Threads);
            reader.Warn = job.Warn;
            seeds = new SeedTrial(job.Options.ForSearch, job.Options.Repeats, job.Threads) { Log = job.Log }.Load(reader, targets);
        }

        (SequenceCatalog reads, Boundaries extents) = (targets.Catalog, targets.Catalog.Extents);
        var run = new LinkedOverlapRun(job.Options with { Seeds = seeds }, reads, reads, job.Counters);
        // A read meets only later reads, so the work that is left goes as the square of the bases that are left.
        run.ShareBefore = read =>
            ((1 - Math.Pow(1 - ((double)extents.Start(read) / extents.Total), 2)) * job.Shard.Count) - (job.Shard.Number - 1);
        if (targets.Seeds.SpilledBy is null)
        {
            SeedBlocks blocks = targets.Blocks ?? SeedBlocks.From(targets.Seeds, extents, job.Threads);
            using var table = new OverlapTable(blocks, job.Options.Repeats, job.Threads, linksWithinReads: true);
            job.LogIndex(reads, table.SeedCount, table.CutOff);
            run.Run(table, 0, reads.Count, job.Threads, output);
            return seeds;
        }

        int parts = job.IndexLimit.PartsFor(extents.Total);
        using var index = SeedIndex.Build(SeedBins.From(targets.Seeds, extents, job.Threads), extents, job.Threads);
        var spilled = new SpilledOverlapTable(index, extents, job.Options.Repeats.CutOff(index.Histogram), parts);
        job.LogIndex(reads, index.SeedCount, spilled.CutOff);
        RunInParts(spilled, new OverlapQueries(targets.Seeds), OwnReads(extents, work => 1 - Math.Sqrt(1 - work)), run);
        return seeds;
    }

    public void OverlapQueriesInParts(Reference reference, PairLedger ledger)
    {
        Boundaries extents = reference.Catalog.Extents;
        var table = new SpilledOverlapTable(reference.Index, extents, reference.CutOff, job.IndexLimit.PartsFor(extents.Total));
        foreach (string path in job.QueryPaths)
        {
            using var queries = new Targets(keepsBases: false, keepsFingerprints: true, job.IndexLimit);
            using (SequenceReader reader = SequenceReader.Open(path, job.Threads, output.Reference))
            {
                reader.Warn = job.Warn;
                TargetLoader.Load(reader, job.Options.Seeds, job.Threads, queries);
            }
            queries.Seeds.Seal();

            SequenceCatalog reads = queries.Catalog;
            int[] sameTargets = new int[reads.Count];
            for (int read = 0; read < reads.Count; read++)
                sameTargets[read] = ledger.Enter(reads.Name(read), reads.Length(read), queries.Fingerprints[read]);
            var sketched = new OverlapQueries(queries.Seeds, sameTargets, ledger, job.Options.SkipsDual);
            RunInParts(table, sketched, OwnReads(reads.Extents, work => work),
                new LinkedOverlapRun(job.Options, reads, reference.Catalog, job.Counters));
        }
    }

    // Shards take consecutive reads. The function gives the share of the bases that makes up a share of the work.
    private (int First, int End) OwnReads(Boundaries extents, Func<double, double> basesOfWork)
    {
        return (FirstAfter(job.Shard.Number - 1), FirstAfter(job.Shard.Number));

        int FirstAfter(int shards)
        {
            long point = (long)(extents.Total * basesOfWork((double)shards / job.Shard.Count));
            return shards == job.Shard.Count ? extents.Count : point == 0 ? 0 : extents.RangeOf(point);
        }
    }

    private void RunInParts(SpilledOverlapTable table, OverlapQueries queries, (int First, int End) reads, LinkedOverlapRun run)
    {
        int parts = 0;
        for (int read = reads.First, next; read < reads.End; read = next, parts++)
        {
            next = table.EndOfPart(queries, read, reads.End);
            using var part = new OverlapPart(table, queries, read, next, job.Threads);
            run.Run(part, read, next, job.Threads, output);
        }
        job.Log($"overlapped {reads.End - reads.First} reads in {parts} parts");
    }
}
