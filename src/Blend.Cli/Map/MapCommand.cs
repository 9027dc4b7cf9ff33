using Blend.Cli.Parsing;
using Blend.Files;
using Blend.Hits;
using Blend.Pipeline;
using Blend.Platform;
using Blend.Runs;
using Blend.Writing;

namespace Blend.Cli.Map;

/// <summary>The main command, which maps or overlaps. Its options are minimap2's wherever minimap2 has them.</summary>
internal static class MapCommand
{
    public const string Examples = """
          blend -x map-ont --sort -o reads.bam ref.fa reads.fq.gz
          blend -cx map-hifi --cs ref.fa reads.fq > alignments.paf
          blend -x ava-hifi reads.fq reads.fq > overlaps.paf
        """;

    // A preset applies before all other flags, wherever it stands.
    private static readonly Flag<Settings> PresetFlag =
        Flag<Settings>.Valued("-x", "PRESET", "values for a kind of data; other options override them", s => s.PresetName, (_, _) => { });

    public static FlagGroup<Settings>[] Groups { get; } =
    [
        new("Preset", [PresetFlag]),
        SeedingFlags.Group,
        IndexFlags.Group,
        MappingFlags.Group,
        AlignmentFlags.Group,
        PairFlags.Group,
        SpliceFlags.Group,
        OutputFlags.Group,
        FeedbackFlags.Group,
        CompatibilityFlags.Accepted,
        CompatibilityFlags.Refused,
    ];

    public static void Run(Invocation invocation, Subcommand[] others)
    {
        Settings settings = Parse(invocation.Arguments);
        if (settings.ShowsHelp || settings.ShowsAllFlags)
        {
            invocation.Console.Write(settings.ShowsAllFlags ? MapHelp.Full(others) : MapHelp.Brief(others));
            return;
        }
        if (settings.ShowsVersion)
        {
            invocation.Console.WriteLine(invocation.Version);
            return;
        }
        if (settings.Paths.Count == 0)
            throw new BlendException("no target file is given; see blend --help");

        // oarfish accepts only the IDs of the mappers that it knows.
        if (invocation.IsCalledMinimap2)
            settings.Output = settings.Output with { NumbersMates = true, ProgramId = "minimap2" };
        IndexFlags.ChooseFormat(settings, invocation.IsCalledMinimap2);
        invocation.Log.Verbosity = settings.Verbosity;
        settings.Warnings.ForEach(invocation.Log.Warn);
        MapJob job = settings.Job with
        {
            Options = settings.Options,
            TargetPath = settings.Paths[0],
            QueryPaths = ReadFiles.Expand(settings.Paths[1..]),
            CommandLine = string.Join(' ', ["blend", .. invocation.Arguments]),
            Explain = settings.Explained is null ? null : new ExplainOptions(settings.Explained, invocation.Log.WriteBlock),
            Log = invocation.Log.Write,
            Warn = invocation.Log.Warn,
        };
        job.Log($"version {Product.Version}, {Simd.PathName} path, {job.Threads} threads; {settings.PresetName}: {settings.Seeds}");
        if (settings.StatsPath is not null)
            JobChecks.CheckOutputs(job, ("--stats", settings.StatsPath));
        job.Counters.TimesReads = settings.StatsPath is not null;
        using OutputSink? stats = settings.StatsPath is null ? null : OutputSink.Open(settings.StatsPath);
        using var monitor = new RunMonitor(job.Counters, invocation.Log, settings.Preset, settings.Options, job.Threads);
        using (stats is null ? null : (IDisposable)SerialClock.Start())
            settings.Seeds = job.Run();
        monitor.Summarize();
        if (stats is not null)
            StatsFile.Write(stats, settings, job, monitor.Elapsed);
    }

    public static Settings Parse(string[] arguments)
    {
        var (given, paths) = new FlagParser<Settings>(Groups).Parse(arguments);
        Preset[] presets = [.. given.Where(use => use.Flag == PresetFlag).Select(use => FindPreset(use.Value.Text))];
        var settings = new Settings(presets.LastOrDefault(Presets.Default));
        settings.Take(given, paths);
        settings.Seeds = settings.SeedRequest.ApplyTo(settings.Seeds);
        MappingFlags.Settle(settings);
        SpliceFlags.Settle(settings);
        OutputFlags.Settle(settings);
        if (settings.WritesJunctions && !settings.Options.Splice.IsOn)
            throw new BlendException("--write-junc needs a splice preset or --splice");
        if (settings.WritesJunctions)
            settings.Output = settings.Output with { Format = OutputFormat.Junctions };
        settings.Job = settings.Job with { OptionFiles = [.. given.Where(use => use.Flag.ReadsFile).Select(use => use.Value.Text)] };
        settings.Warnings.AddRange(presets.Where(preset => preset.Name != settings.PresetName)
            .Select(preset => $"-x {preset.Name} has no effect, since -x {settings.PresetName} replaces it"));
        settings.Warnings.AddRange(IdleFlags.Warnings(given, settings));
        return settings;
    }

    private static Preset FindPreset(string name) => Presets.Find(name)
        ?? throw new BlendException($"unknown preset '{name}'{Suggestion.For(name, Presets.All.Select(preset => preset.Name))}");
}
