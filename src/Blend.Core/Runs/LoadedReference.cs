using System.Text;
using Blend.Files;
using Blend.Indexing;
using Blend.Indexing.Files;
using Blend.Indexing.Loading;
using Blend.Overlap;
using Blend.Platform;
using Blend.Reading;
using Blend.Seeding;
using Blend.Sequences;
using Blend.Writing;

namespace Blend.Runs;

/// <summary>How a reference is loaded. Only <see cref="QueryPaths"/> can change a result.</summary>
internal sealed record LoadOptions
{
    public int Threads { get; init; } = 3;

    public MemoryLimit Limit { get; init; } = new();

    /// <summary>Whether all that a saved index holds is kept, even if the options of this run do not need it.</summary>
    public bool KeepsEverything { get; init; }

    /// <summary>Whether a saved index is read into memory in order, instead of being mapped.</summary>
    public bool PreloadsIndex { get; init; }

    /// <summary>The files that will be mapped, on which an overlap tries its seeds.</summary>
    public IReadOnlyList<string> QueryPaths { get; init; } = [];

    /// <summary>What those of them that are CRAM may have been aligned to.</summary>
    public CramReference? QueryReference { get; init; }

    public CancellationToken Cancellation { get; init; }

    public Action<string> Log { get; init; } = _ => { };

    public Action<string> Warn { get; init; } = _ => { };
}

/// <summary>A reference that is ready to map to, from sequences, a saved index or a minimap2 index. It owns its memory.</summary>
internal sealed class LoadedReference : IDisposable
{
    private readonly IndexContents _contents;

    private LoadedReference(IndexContents contents, MapOptions options)
    {
        _contents = contents;
        Options = options with { Seeds = options.Seeds.Using(contents.Seeds!) };
        Reference = new Reference(contents.Catalog, contents.Bases, contents.Index, options.Repeats.CutOff(contents.Index.Histogram));
    }

    public Reference Reference { get; }

    /// <summary>The options to map with: those given, but with the seeds that the index has.</summary>
    public MapOptions Options { get; }

    public static LoadedReference Open(string path, MapOptions options, LoadOptions load)
    {
        using var file = new TargetFile(path);
        string[] others = [.. load.QueryPaths.Where(query => !InputFiles.AreSameFile(path, query))];
        using CramReference? reference = others.Length > 0 ? new CramReference(path) : null;
        return Open(file, options, load with { QueryPaths = others, QueryReference = reference });
    }

    public static LoadedReference Open(TargetFile file, MapOptions options, LoadOptions load)
    {
        if (load.PreloadsIndex && !file.IsSavedIndex)
            load.Warn($"--idx-preload has no effect, because {file.DisplayName} is not an index saved with -d");
        IndexContents contents = file.IsSavedIndex ? file.OpenIndex(load.Threads, load.PreloadsIndex) : Build(file, options, load);
        LoadedReference loaded = Accept(contents, options, file.DisplayName);
        SeedOptions asked = options.Seeds, used = loaded.Options.Seeds;
        if (!asked.Allows(used))
            load.Warn($"{file.DisplayName} was indexed with {used}, which is used in place of {asked}");
        else if (file.IsSavedIndex && used != asked.Using(asked))
            load.Log($"using the seeds of {file.DisplayName}, {used}; noisy queries need an index made with -w{asked.Window}");
        return loaded;
    }

    /// <summary>The index of one short sequence. It is the same as from a file, whose buffers would take far longer to set up.</summary>
    public static LoadedReference Of(SequenceRecord target, string displayName, MapOptions options)
    {
        var targets = new Targets(keepsBases: true, keepsFingerprints: true) { SeedsShortOnesDensely = !options.AllVersusAll };
        TargetLoader.LoadOnly(target, options.Seeds, targets);
        var index = SeedIndex.Build(targets.Seeds, targets.Catalog.Extents, threads: 1);
        return Accept(ContentsOf(targets, index, options.Seeds), options, displayName);
    }

    /// <summary>A ledger for one pass over the queries, if the options need one.</summary>
    public PairLedger? NewLedger() => Options.RecognisesQueries ? new PairLedger(_contents.Catalog, _contents.Fingerprints) : null;

    /// <summary>Saves what was kept; see <see cref="LoadOptions.KeepsEverything"/>. The file takes its name only when complete.</summary>
    public void Save(string path, int threads, bool withBases = true)
    {
        using OutputSink sink = OutputSink.Open(path);
        Save(sink, threads, withBases);
    }

    public void Save(OutputSink sink, int threads, bool withBases = true)
    {
        IndexWriter.Write(withBases ? _contents : _contents with { Bases = null }, sink, threads);
        sink.Commit();
    }

    public void Dispose() => _contents.Dispose();

    private static LoadedReference Accept(IndexContents contents, MapOptions options, string displayName)
    {
        if ((Objection(contents, options) ?? MarkCircles(contents.Catalog, options.CircularTargets)) is not { } objection)
            return new LoadedReference(contents, options);
        contents.Dispose();
        throw new BlendException($"{displayName}: {objection}");
    }

    private static IndexContents ContentsOf(Targets targets, SeedIndex index, SeedOptions seeds) =>
        new(targets.Catalog, index, seeds) { Bases = targets.Bases, Fingerprints = targets.Fingerprints };

    private static IndexContents Build(TargetFile file, MapOptions options, LoadOptions load)
    {
        if (file.IsMinimapIndex)
            load.Log($"{file.DisplayName} is a minimap2 index; its sequences are indexed again, which an index saved with -d avoids");
        var targets = new Targets(
            load.KeepsEverything || options.Output.NeedsAlignment || options.SuitsVoting,
            load.KeepsEverything || options.RecognisesQueries, load.Limit)
        {
            SeedsShortOnesDensely = !options.AllVersusAll,
            Bins = options.Seeds.Sparser.Count > 0 ? null : SeedBins.For(),
        };
        try
        {
            SeedOptions seeds;
            using (SequenceReader reader = file.OpenSequences(load.Threads))
            {
                reader.Warn = load.Warn;
                var trial = new SeedTrial(options.ForSearch, options.Repeats, load.Threads, load.Cancellation) { Log = load.Log };
                seeds = trial.Load(reader, targets, load.QueryReference, load.QueryPaths);
            }
            if ((targets.Bins?.SpilledBy ?? targets.Seeds.SpilledBy) is { } limit)
                load.Log($"indexing in {limit.PartsFor(targets.Catalog.Extents.Total)} parts, into temporary files");
            SeedIndex index = targets.Bins is { } bins
                ? SeedIndex.Build(bins, targets.Catalog.Extents, load.Threads)
                : SeedIndex.Build(targets.Seeds, targets.Catalog.Extents, load.Threads);
            return ContentsOf(targets, index, seeds);
        }
        catch
        {
            targets.Dispose();
            throw;
        }
    }

    // Returns what is wrong, or null.
    private static string? MarkCircles(SequenceCatalog catalog, IReadOnlyList<string> names)
    {
        foreach (string name in names)
        {
            int target = catalog.Find(Encoding.UTF8.GetBytes(name));
            if (target < 0 && name != "all")
                return $"--circular names {name}, which is no sequence of this reference";
            foreach (int circle in target < 0 ? Enumerable.Range(0, catalog.Count) : [target])
                catalog.MarkCircular(circle);
        }
        return null;
    }

    private static string? Objection(IndexContents contents, MapOptions options)
    {
        SequenceCatalog catalog = contents.Catalog;
        if (contents.Seeds is null)
            return "the index holds seeds that were not made from bases; use it with the command that made it";
        if (catalog.Extents.Total == 0 && !options.AllVersusAll)
            return "the reference holds no bases";
        if (contents.Bases is null && options.Output.NeedsAlignment)
            return "the index was saved without bases (--idx-no-seq), which alignment needs";
        if (contents.Fingerprints.Count < catalog.Count && options.RecognisesQueries)
            return "the index lacks the checksums by which a query is recognised among the targets; make it again with -d";
        if (catalog.FirstDuplicate < 0 || options.Output.Format != OutputFormat.Sam)
            return null;
        string name = InputReport.Show(catalog.Name(catalog.FirstDuplicate));
        return $"record {catalog.FirstDuplicate + 1} ({name}): an earlier record has this name, which SAM forbids";
    }
}
