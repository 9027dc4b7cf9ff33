using System.Text;
using Blend.Formats;
using Blend.Indexing;
using Blend.Pipeline;
using Blend.Sequences;

namespace Blend.Mapping;

/// <summary>One whole run, from the paths of its inputs to its records.</summary>
internal sealed record MapJob(MapOptions Options, string TargetPath, IReadOnlyList<string> QueryPaths)
{
    /// <summary>Null for standard output.</summary>
    public string? OutputPath { get; init; }

    public int Threads { get; init; } = 3;

    /// <summary>Roughly the most query bases that are in memory at once.</summary>
    public long QueryBasesInMemory { get; init; } = 500_000_000;

    /// <summary>The share of the job that this process does.</summary>
    public Shard Shard { get; init; } = Shard.Whole;

    /// <summary>What the SAM header records as the command.</summary>
    public string CommandLine { get; init; } = "";

    public Action<string> Log { get; init; } = _ => { };

    public Action<string> Warn { get; init; } = _ => { };

    private bool OverlapsItself => Options.AllVersusAll && Options.SkipsDual && !Options.Output.NeedsAlignment && !Options.Output.Comments
        && QueryPaths is [string query] && InputFiles.AreSameFile(TargetPath, query);

    public void Run()
    {
        CheckInputs();
        using var output = new RecordOutput(OutputPath, Options.Output);
        bool overlapsItself = OverlapsItself;
        using var targets = new Targets(Options.Output.NeedsAlignment, keepsFingerprints: Options.RecognisesQueries && !overlapsItself);
        LoadTargets(targets);
        var counters = new RunCounters();
        if (overlapsItself)
        {
            using var table = new OverlapTable(targets.Seeds, Options.Repeats, Threads);
            LogIndex(targets.Catalog, table.SeedCount, table.CutOff);
            new SelfOverlapRun(Options, targets.Catalog, table, counters).Run(Threads, output);
        }
        else
        {
            MapQueries(targets, counters, output);
        }
        output.Commit();
        if (counters.Capped > 0)
            Log($"{counters.Capped} queries lie in very deep or repetitive sequence; a cap on their anchors took effect");
        Log($"{counters.Queries} queries, {counters.WithHits} with hits");
    }

    private void CheckInputs()
    {
        if (QueryPaths.Count == 0)
            throw new BlendException("no query file is given; see blend --help");
        string[] paths = OverlapsItself ? [TargetPath] : [TargetPath, .. QueryPaths];
        for (int i = 0; i < paths.Length; i++)
        {
            InputFiles.CheckReadable(paths[i]);
            if (OutputPath is not (null or "-") && !InputFiles.IsStream(OutputPath) && InputFiles.AreSameFile(paths[i], OutputPath))
                throw new BlendException($"-o {OutputPath} would overwrite the input {paths[i]}");
            if (InputFiles.IsStream(paths[i]) && paths[..i].Any(earlier => InputFiles.AreSameFile(earlier, paths[i])))
                throw new BlendException($"{paths[i]}: a pipe cannot be read twice; save it to a file first");
        }
    }

    private void LoadTargets(Targets targets)
    {
        using SequenceReader reader = SequenceReader.Open(TargetPath, Threads);
        TargetLoader.Load(reader, Options.Seeds, Threads, targets);
        SequenceCatalog catalog = targets.Catalog;
        if (catalog.Extents.Total == 0 && !Options.AllVersusAll)
            throw new BlendException($"{reader.DisplayName}: the reference holds no bases");
        if (catalog.FirstDuplicate >= 0 && Options.Output.Format == OutputFormat.Sam)
        {
            string name = Encoding.UTF8.GetString(catalog.Name(catalog.FirstDuplicate));
            throw new BlendException($"{reader.DisplayName}: record {catalog.FirstDuplicate + 1} ({name}): an earlier record has this name, which SAM forbids");
        }
    }

    private void MapQueries(Targets targets, RunCounters counters, RecordOutput output)
    {
        using var index = new SeedIndex(targets.Seeds, targets.Catalog.Extents, Threads);
        var reference = new Reference(targets.Catalog, targets.Bases, index, Options.Repeats.CutOff(index.Histogram));
        LogIndex(targets.Catalog, index.SeedCount, reference.CutOff);
        new QueryRun(this, reference, Options.RecognisesQueries ? new PairLedger(targets) : null, counters).Run(output);
    }

    private void LogIndex(SequenceCatalog catalog, long seeds, int cutOff) =>
        Log($"indexed {catalog.Count} sequences, {catalog.Extents.Total} bases, {seeds} seeds; repeat cut-off {cutOff}");
}
