using Blend.Cli.Parsing;
using Blend.Platform;
using Blend.Sketches;

namespace Blend.Cli.Sketches;

/// <summary>What the command lines of the sketch commands have in common.</summary>
internal abstract class SketchSettings : CommandSettings
{
    public SketchRun Run { get; private set; } = new("", []);

    public static Flag<TSettings>[] RunFlags<TSettings>()
        where TSettings : SketchSettings =>
    [
        Flag<TSettings>.Valued("-o --output", "FILE", "write to FILE instead of standard output", null,
            (s, v) => s.Run = s.Run with { OutputPath = v.Text }),
        Flag<TSettings>.Valued("-t --threads", "INT", "threads", s => s.Run.Threads,
            (s, v) => s.Run = s.Run with { Threads = v.Int(1, 1024) }),
        Flag<TSettings>.Valued("--shard", "i/N", "map only every Nth query, from the ith on", null,
            (s, v) => s.Run = s.Run with { Shard = v.AsShard() }),
        .. CommonFlags.For<TSettings>(),
    ];

    protected static BlendException NoFile(string command, bool lacksTarget) =>
        new($"no {(lacksTarget ? "target" : "query")} file is given; see blend {command} --help");

    /// <summary>The run with its files and its log, in which the first line is written.</summary>
    protected SketchRun Start(Invocation invocation, object sketch, string target, IReadOnlyList<string> queries)
    {
        invocation.Log.Write($"version {Product.Version}, {Simd.PathName} path, {Run.Threads} threads; {sketch}");
        return Run with { TargetPath = target, QueryPaths = queries, Log = invocation.Log.Write, Warn = invocation.Log.Warn };
    }
}
