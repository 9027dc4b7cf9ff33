using Blend.Hits;
using Blend.Indexing.Loading;
using Blend.Pipeline;
using Blend.Runs;
using Blend.Sequences;

namespace Blend.Sketches.Ends;

/// <summary>The indexed contigs, of either kind, and the mappers that go with them.</summary>
internal sealed record ContigIndex(SequenceCatalog Contigs, long Seeds, Func<EndMapper> NewMapper, IDisposable Memory) : IDisposable
{
    // The bases of a contig that one thread sketches at a time.
    private const int Stride = 200_000;

    public static ContigIndex OfSketches(SketchRun run, JemOptions sketching, VoteOptions voting)
    {
        var index = new SketchIndex<JemEntry>();
        try
        {
            using var target = new TargetFile(run.TargetPath);
            index.Add(target, run, Stride, () => new JemSketcher(sketching).SketchContig, bases: null);
            index.Seal(run.Threads);
            return new ContigIndex(index.Catalog, index.Owners.Total, () => new JemMapper(index, sketching, voting), index);
        }
        catch
        {
            index.Dispose();
            throw;
        }
    }

    public static ContigIndex OfSeeds(SketchRun run, Preset preset, int endLength, bool findsLinks)
    {
        var load = new LoadOptions { Threads = run.Threads, Log = run.Log, Warn = run.Warn };
        var loaded = LoadedReference.Open(run.TargetPath, preset.Options, load);
        // A read's end is expected to match only in part, and LinkEvidence judges whole reads.
        MapOptions options = loaded.Options with { Evidence = loaded.Options.Evidence with { IsSensitive = true } };
        return new ContigIndex(loaded.Reference.Catalog, loaded.Reference.Index.SeedCount, NewMapper, loaded);

        EndMapper NewMapper() => new ChainMapper(
            QueryMappers.For(options, loaded.Reference, null, new ReadTrace(new RunCounters()), new ThreadBudget(0)),
            loaded.Reference.Catalog, endLength, findsLinks);
    }

    public void Dispose() => Memory.Dispose();
}
