using Blend.Cli.Logging;
using Blend.Cli.Parsing;
using Blend.Diff;

using static Blend.Cli.Parsing.Flag<Blend.Cli.Diff.DiffCommand>;

namespace Blend.Cli.Diff;

internal sealed class DiffCommand
{
    private static readonly FlagGroup<DiffCommand>[] Groups =
    [
        new("Options",
        [
            Valued("--list", "FILE", "write each read that differs to FILE, with how it does", null, (s, v) => s._job.ListPath = v.Text),
            Switch("--json", "write the table as JSON", s => s._job.WritesJson = true),
            Valued("--sample", "FLOAT", "compare this share of the reads, chosen by name, to save memory", s => s._job.Share,
                (s, v) => s._job.Share = v.Number(0, 1) is > 0 and double share ? share : throw v.Refuse("it must be above 0")),
            Valued("-o --output", "FILE", "write the table to FILE instead of standard output", null,
                (s, v) => s._job.OutputPath = v.Text),
            Valued("-t --threads", "INT", "threads that decompress", s => s._job.Threads, (s, v) => s._job.Threads = v.AtLeastOne(1024)),
            Map.FeedbackFlags.Level<DiffCommand>(s => s._verbosity, (s, level) => s._verbosity = level),
            Switch("-h --help", "show this help", s => s._showsHelp = true),
            Switch("-V --version", "show the version", s => s._showsVersion = true),
        ]),
    ];

    private readonly DiffJob _job = new();
    private Verbosity _verbosity = Verbosity.Progress;
    private bool _showsHelp, _showsVersion;

    public static Subcommand Command { get; } = new("diff", "compare two mappings of the same reads, from any mappers", Run);

    private static void Run(Invocation invocation)
    {
        var (given, paths) = new FlagParser<DiffCommand>(Groups).Parse(invocation.Arguments);
        var settings = new DiffCommand();
        foreach ((Flag<DiffCommand> flag, FlagValue value) in given)
            flag.Apply(settings, value);
        invocation.Log.Verbosity = settings._verbosity;
        if (settings._showsHelp || settings._showsVersion)
            invocation.Console.Write(settings._showsHelp ? Help() : $"{invocation.Version}\n");
        else if (paths is [string a, string b])
            settings._job.Run(a, b, invocation.Log.Warn);
        else
            throw new BlendException($"diff takes two SAM, BAM or PAF files, and was given {paths.Count}; see blend diff --help");
    }

    private static string Help() => new HelpBuilder()
        .Text("Usage: blend diff [options] <A> <B>")
        .Text("Compares two mappings read by read. Each is SAM, BAM or PAF, in any order; - is standard input.")
        .Flags(Groups, new DiffCommand())
        .Text("\nExample:\n  blend diff --sample 0.1 --list changed.tsv minimap2.bam blend.bam")
        .ToString();
}
