using Blend.Compression;
using Blend.Files;
using Blend.Hits;
using Blend.Indexing.Files;
using Blend.Overlap.Steps;
using Blend.Pipeline;
using Blend.Platform;
using Blend.Seeding;
using Blend.Sequences;
using Blend.Splicing;
using Blend.Writing;

namespace Blend.Runs;

/// <summary>One whole run, from the paths of its inputs to its records.</summary>
internal sealed record MapJob(MapOptions Options, string TargetPath, IReadOnlyList<string> QueryPaths)
{
    /// <summary>Null for standard output.</summary>
    public string? OutputPath { get; init; }

    /// <summary>Where the index is saved, if anywhere. With it, there need be no queries.</summary>
    public string? IndexPath { get; init; }

    /// <summary>If set, the saved index is minimap2's, with these minimizers.</summary>
    public SeedOptions? MmiSeeds { get; init; }

    /// <summary>Where the reads without a hit go: nowhere, to one file, or to one for each mate.</summary>
    public IReadOnlyList<string> UnmappedPaths { get; init; } = [];

    /// <summary>Whether the saved index holds the bases, which alignment needs.</summary>
    public bool SavesBases { get; init; } = true;

    /// <inheritdoc cref="LoadOptions.PreloadsIndex"/>
    public bool PreloadsIndex { get; init; }

    /// <summary>The files that the options were read from, which no output may overwrite.</summary>
    public IReadOnlyList<string> OptionFiles { get; init; } = [];

    public SpliceFileNotes SpliceNotes { get; init; } = new();

    public MemoryLimit Limit { get; init; } = new();

    public int Threads { get; init; } = 3;

    /// <summary>Roughly the most query bases that are in memory at once.</summary>
    public long QueryBasesInMemory { get; init; } = 500_000_000;

    /// <summary>The share of the job that this process does.</summary>
    public Shard Shard { get; init; } = Shard.Whole;

    /// <summary>If set, the shard is one of this step of an overlap.</summary>
    public OverlapStep? Step { get; init; }

    /// <summary>The file that tells shards where to enter gzip queries, if there is one.</summary>
    public string? CutsPath { get; init; }

    /// <summary>If set, the run only writes that file, for so many shards.</summary>
    public int? CutsInto { get; init; }

    /// <summary>What the SAM header records as the command.</summary>
    public string CommandLine { get; init; } = "";

    public RunCounters Counters { get; init; } = new();

    /// <summary>The reads whose paths are told, if any.</summary>
    public ExplainOptions? Explain { get; init; }

    public Action<string> Log { get; init; } = _ => { };

    public Action<string> Warn { get; init; } = _ => { };

    /// <summary>Whether the queries are the targets and their seeds are all that is needed, so that the file is read once.</summary>
    public bool OverlapsItself => OverlapsBySeeds && Options.SkipsDual && IndexPath is null
        && QueryPaths is [string query] && InputFiles.AreSameFile(TargetPath, query);

    /// <summary>The limit that holds for the index. A shard of an overlap keeps only its share in memory.</summary>
    public MemoryLimit IndexLimit => OverlapsBySeeds ? Limit with { FewestParts = Shard.Count } : Limit;

    /// <summary>
    /// Whether a shard may read just a part of each query file. Two files of mates could not be cut at the same read, and overlap must
    /// see every query to report each pair once, unless it is done in steps.
    /// </summary>
    public bool DividesFiles =>
        Step == OverlapStep.Sketch || (!Options.RecognisesQueries && !(Options.ShortReads.ReadsMates && QueryPaths.Count > 1));

    private bool OverlapsBySeeds => Options.AllVersusAll && !Options.Output.NeedsAlignment && !Options.Output.Comments && Explain is null;

    /// <summary>Returns the seeds that were used, which may be a saved index's own or chosen for the reads.</summary>
    public SeedOptions Run()
    {
        JobChecks.Check(this);
        if (CutsInto is { } shards)
        {
            ShardCuts.Write(this, shards);
            return Options.Seeds;
        }
        IReadOnlyList<GzipPart?> gzipParts = ShardCuts.Read(this);
        if (Step is { } step and not OverlapStep.Overlap)
            return new OverlapSteps(this).Prepare(step, gzipParts);
        if (QueryPaths.Count == 0)
        {
            using LoadedReference saved = LoadReference();
            return saved.Options.Seeds;
        }

        using var cramReference = new CramReference(TargetPath);
        using var output = new RecordOutput(OutputPath, Options.Output)
        {
            Reference = cramReference,
            Threads = Threads,
            FilePrefix = Limit.FilePrefix,
            Counters = Counters,
            Log = Log,
        };
        SeedOptions seeds = Step is not null ? new OverlapSteps(this).Overlap(output)
            : OverlapsItself ? new OverlapJob(this, output).OverlapTargets()
            : RunQueries(output, gzipParts);
        output.Commit();
        return seeds;
    }

    public void LogIndex(SequenceCatalog catalog, long seeds, int cutOff)
    {
        Counters.EndIndexing(catalog);
        Log($"indexed {catalog.Count} sequences, {catalog.Extents.Total} bases, {seeds} seeds; repeat cut-off {cutOff}");
    }

    public IEnumerable<string> SpliceWarnings(SequenceCatalog catalog) =>
        SpliceNotes.Warnings(catalog).Concat(Options.Splice.Warnings(catalog));

    private SeedOptions RunQueries(RecordOutput output, IReadOnlyList<GzipPart?> gzipParts)
    {
        using UnmappedReads? unmapped = UnmappedPaths.Count > 0 ? new(Options.Output.CompressLevel) : null;
        foreach (string path in UnmappedPaths)
            unmapped!.Open(path);
        using LoadedReference loaded = LoadReference();
        foreach (string warning in SpliceWarnings(loaded.Reference.Catalog))
            Warn(warning);
        JobChecks.CheckAltNames(this, loaded.Reference.Catalog);
        MapJob job = this with { Options = loaded.Options };
        if (OverlapsBySeeds && IndexLimit.IsPassedBy(loaded.Reference.Catalog.Extents.Total))
            new OverlapJob(job, output).OverlapQueriesInParts(loaded.Reference, loaded.NewLedger()!);
        else
            new QueryRun(job, loaded.Reference, loaded.NewLedger()) { Unmapped = unmapped }.Run(output, gzipParts);
        unmapped?.Commit();
        return loaded.Options.Seeds;
    }

    private LoadedReference LoadReference()
    {
        // Opened first, so that a bad path shows before the indexing.
        using OutputSink? saved = IndexPath is null ? null : OutputSink.Open(IndexPath);
        var load = new LoadOptions { Threads = Threads, Limit = IndexLimit, KeepsEverything = saved is not null, Log = Log, Warn = Warn };
        LoadedReference loaded =
            LoadedReference.Open(TargetPath, Options, load with { PreloadsIndex = PreloadsIndex, QueryPaths = QueryPaths });
        try
        {
            LogIndex(loaded.Reference.Catalog, loaded.Reference.Index.SeedCount, loaded.Reference.CutOff);
            if (saved is not null && MmiSeeds is not null)
                new MmiWriter(loaded.Reference, MmiSeeds, Threads).Save(saved, Limit, Warn);
            else if (saved is not null)
                loaded.Save(saved, Threads, SavesBases);
            return loaded;
        }
        catch
        {
            loaded.Dispose();
            throw;
        }
    }
}
