using Blend.Files;
using Blend.Indexing.Loading;
using Blend.Reading;
using Blend.Signal.Formats;
using Blend.Signal.Mapping;
using Blend.Signal.Models;
using Blend.Signal.Overlap;
using Blend.Signal.Runs;
using Blend.Signal.Seeding;
using Blend.Writing;

namespace Blend.Cli.Signal;

/// <summary>Opens the files that a signal command names, and hands them to the library.</summary>
internal static class SignalRuns
{
    public static void Map(SignalSettings settings) => WithReference(settings, (run, reader, output) => run.WritePaf(reader, output));

    public static void Abundance(SignalSettings settings) => WithReference(settings, settings.Abundance.Run);

    public static void Overlap(SignalSettings settings)
    {
        if (settings.Paths.Count == 0)
            throw new BlendException("no reads are given; see --help");
        SignalChecks.Check(settings, settings.Paths);
        using SignalReader reader = SignalReader.Open(settings.Paths);
        using var output = new RecordOutput(settings.OutputPath, new OutputOptions());
        using ReadLevels reads = ReadLevels.Load(reader, settings.Pore, settings.Job);
        SignalSeedOptions seeds = settings.OverlapSeeds(reads.Chemistry, reads.Catalog.Extents.Total);
        settings.Job.Log($"{reads.Chemistry.Name}; {seeds}");
        new SignalOverlapRun(reads, seeds, settings.Overlap, settings.Job).Run(output);
        output.Commit();
    }

    private static void WithReference(SignalSettings settings, Action<SignalMapRun, SignalReader, RecordOutput> run)
    {
        if (settings.Paths.Count == 0)
            throw new BlendException("no reference is given; see --help");
        List<string> reads = settings.Paths[1..];
        if (reads.Count == 0 && (settings.IndexPath is null || settings.OutputPath is not null))
            throw new BlendException($"no reads are given after the reference {settings.Paths[0]}; see --help");
        SignalChecks.Check(settings, reads);
        using SignalReader reader = SignalReader.Open(reads);
        using RecordOutput? output = reads.Count == 0 ? null : new RecordOutput(settings.OutputPath, new OutputOptions());
        using OutputSink? index = settings.IndexPath is null ? null : OutputSink.Open(settings.IndexPath);

        using SignalReference reference = OpenReference(settings, out int suitedAnchors);
        settings.Map = settings.Map with { MaxAnchors = settings.MaxAnchors ?? settings.Preset?.MaxAnchors ?? suitedAnchors };
        settings.Job.Log($"{reference.Catalog.Count} sequences, {reference.Catalog.Extents.Total} bases, "
            + $"{reference.Index.SeedCount} seeds; {reference.Chemistry.Name}; {reference.Seeds}");
        if (index is not null)
        {
            SignalIndexFile.Write(reference, settings.Map.MaxAnchors, index, settings.Job.Threads);
            index.Commit();
        }
        if (output is not null)
        {
            var mapping = new SignalMapRun(reference, settings.Map, settings.Job);
            run(mapping with { ChunkSamples = settings.ChunkSamples, RejectSeconds = settings.RejectSeconds }, reader, output);
            output.Commit();
        }
    }

    // Also gives the budget of anchors that suits the reference, for when the command line sets none.
    private static SignalReference OpenReference(SignalSettings settings, out int maxAnchors)
    {
        int threads = settings.Job.Threads;
        PoreModel? model = settings.ModelPath is null ? null : PoreModelReader.Read(settings.ModelPath);
        using var file = new TargetFile(settings.Paths[0]);
        if (!file.IsSavedIndex)
        {
            if (model is null)
                throw new BlendException("no pore model is given; name one with -p");
            using SequenceReader sequences = file.OpenSequences(threads);
            Chemistry pore = model.Chemistry;
            var built = SignalReference.Build(
                sequences, model, bases => settings.Seeds.ApplyTo(settings.PresetFor(pore, bases).Seeds(pore)), threads);
            SignalPreset preset = settings.PresetFor(pore, built.Catalog.Extents.Total);
            if (settings.Preset is null)
                settings.Job.Log($"-x {preset.Name} suits this reference and pore");
            maxAnchors = preset.MaxAnchors;
            return built;
        }

        SignalReference saved = SignalIndexFile.Read(file, threads, out maxAnchors);
        if (model is not null && !model.Scores.SequenceEqual(saved.Model.Scores))
            settings.Job.Warn($"{file.DisplayName} was made with another pore model than {settings.ModelPath}; the index's own is used");
        if (settings.SeedsOver(saved.Seeds) != saved.Seeds)
            settings.Job.Warn($"{file.DisplayName} was made with other seeds than are asked for; the index's own are used: {saved.Seeds}");
        return saved;
    }
}
