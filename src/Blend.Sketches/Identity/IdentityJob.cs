using Blend.Reading;

namespace Blend.Sketches.Identity;

/// <summary>One whole run of identity mapping, from the paths of its inputs to its lines.</summary>
/// <param name="Run">The files.</param>
/// <param name="Minmers">How sequences are sketched.</param>
/// <param name="Search">Which places are sought.</param>
/// <param name="Merging">How segments become mappings.</param>
/// <param name="Summarises">Whether each query file gets one line in place of its PAF.</param>
internal sealed record IdentityJob(SketchRun Run, MinmerOptions Minmers, SearchOptions Search, MergeOptions Merging, bool Summarises)
{
    public void Execute()
    {
        Run.CheckFiles();
        if (Minmers.SketchSize * Minmers.SurvivingShare(Search.LeastIdentity) < 2 * OverlapFilter.FewestShared)
            Run.Warn("the sketch is too small to find every segment near the least identity; lower -k, or raise -J or -s");
        using var output = new LineOutput(Run.OutputPath);
        using var index = new SketchIndex<MinmerInterval>();
        index.Load(Run, MinmerWinnower.Stride(Minmers), () => new MinmerWinnower(Minmers).Winnow);
        Run.Log($"indexed {index.Catalog.Count} sequences, {index.Catalog.Extents.Total} bases, {index.Owners.Total} minmer intervals");
        if (Summarises)
        {
            output.Text.Append(HomologyReport.SummaryHeader);
            output.EndLine();
        }

        var counters = new SearchCounters();
        var filter = new OverlapFilter(Minmers, Search);
        var pipeline = new RangePipeline<Homology>(Run.Threads, SegmentMapper.Stride(Minmers), Run.Shard);
        long queries = 0, mappings = 0;
        foreach (string path in Run.QueryPaths)
        {
            using SequenceReader reader = Run.OpenQueries(path);
            var report = new HomologyReport(this, index.Catalog, output);
            pipeline.Run(reader, () => new SegmentMapper(index, Minmers, Search, filter, counters).Map, report.Take);
            report.Finish(path);
            if (report.TooShort > 0)
            {
                Run.Warn($"{reader.DisplayName}: {report.TooShort} queries under {Minmers.ShortestQuery} bases are not mapped; "
                    + "a lower -s maps them");
            }
            (queries, mappings) = (queries + report.Queries, mappings + report.Mappings);
        }
        output.Commit();
        if (counters.Capped > 0)
            Run.Log($"{counters.Capped} segments lie in repeats; a cap on their search took effect");
        Run.Log($"{queries} queries, {counters.Segments} segments, {counters.Scored} candidates scored, {mappings} mappings");
    }
}
