using Blend.Cli.Logging;
using Blend.Cli.Parsing;
using Blend.Files;
using Blend.Platform;
using Blend.Sketches;

namespace Blend.Cli.Sketches;

/// <summary>What the command lines of the sketch commands have in common.</summary>
internal abstract class SketchSettings
{
    // The spellings of each flag that was given.
    private readonly List<string[]> _given = [];

    public SketchRun Run { get; private set; } = new("", []);

    /// <summary>The target, and then the queries.</summary>
    public List<string> Paths { get; } = [];

    public Verbosity Verbosity { get; private set; } = Verbosity.Progress;

    public bool ShowsHelp { get; private set; }

    public bool ShowsVersion { get; private set; }

    public static Flag<TSettings>[] RunFlags<TSettings>()
        where TSettings : SketchSettings =>
    [
        Flag<TSettings>.Valued("-o --output", "FILE", "write to FILE instead of standard output", null,
            (s, v) => s.Run = s.Run with { OutputPath = v.Text }),
        Flag<TSettings>.Valued("-t --threads", "INT", "threads", s => s.Run.Threads,
            (s, v) => s.Run = s.Run with { Threads = v.Int(1, 1024) }),
        Flag<TSettings>.Valued("--shard", "i/N", "map only every Nth query, from the ith on", null,
            (s, v) => s.Run = s.Run with { Shard = v.AsShard() }),
        Map.FeedbackFlags.Level<TSettings>(s => s.Verbosity, (s, level) => s.Verbosity = level),
        Flag<TSettings>.Switch("-h --help", "show this help", s => s.ShowsHelp = true),
        Flag<TSettings>.Switch("-V --version", "show the version", s => s.ShowsVersion = true),
    ];

    public static TSettings Parse<TSettings>(FlagGroup<TSettings>[] groups, string[] arguments)
        where TSettings : SketchSettings, new()
    {
        var settings = new TSettings();
        var (given, paths) = new FlagParser<TSettings>(groups).Parse(arguments);
        foreach ((Flag<TSettings> flag, FlagValue value) in given)
        {
            flag.Apply(settings, value);
            settings._given.Add(flag.Spellings);
        }
        settings.Paths.AddRange(paths);
        return settings;
    }

    /// <summary>Refuses any of the flags that was given, because it would do nothing or mislead.</summary>
    public void Refuse(string circumstance, params string[] flags)
    {
        if (Array.Find(flags, flag => _given.Exists(spellings => spellings.Contains(flag))) is { } flag)
            throw new BlendException($"{flag} does not apply {circumstance}");
    }

    /// <summary>The run with its files and its log, in which the first line is written.</summary>
    public SketchRun Start(string command, Invocation invocation, object sketch)
    {
        if (Paths.Count < 2)
            throw NoFile(command, lacksTarget: Paths.Count == 0);
        return StartLog(invocation, sketch) with { TargetPath = Paths[0], QueryPaths = ReadFiles.Expand(Paths[1..]) };
    }

    protected static BlendException NoFile(string command, bool lacksTarget) =>
        new($"no {(lacksTarget ? "target" : "query")} file is given; see blend {command} --help");

    /// <summary>Refuses any flag that was given but these.</summary>
    protected void RefuseAllBut(string circumstance, params string[] flags) =>
        Refuse(circumstance, [.. _given.Where(spellings => !spellings.Any(flags.Contains)).Select(spellings => spellings[0])]);

    /// <summary>The run with its log, in which the first line is written, but without its files.</summary>
    protected SketchRun StartLog(Invocation invocation, object sketch)
    {
        invocation.Log.Verbosity = Verbosity;
        invocation.Log.Write($"version {Product.Version}, {Simd.PathName} path, {Run.Threads} threads; {sketch}");
        return Run with { Log = invocation.Log.Write, Warn = invocation.Log.Warn };
    }
}
