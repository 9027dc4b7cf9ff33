using Blend.Cli.Parsing;
using Blend.Diff;

using static Blend.Cli.Parsing.Flag<Blend.Cli.Diff.DiffCommand>;

namespace Blend.Cli.Diff;

internal sealed class DiffCommand : CommandSettings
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
            .. CommonFlags.For<DiffCommand>(),
        ]),
    ];

    private readonly DiffJob _job = new();

    public static Subcommand Command { get; } = Subcommand.Of(
        "diff", "compare two mappings of the same reads, from any mappers", Groups, () => new DiffCommand(), Run,
        usage: """
            Usage: blend diff [options] <A> <B>
            Compares two mappings read by read. Each is SAM, BAM or PAF, in any order; - is standard input.
            """,
        examples: "Example:\n  blend diff --sample 0.1 --list changed.tsv minimap2.bam blend.bam");

    private static void Run(DiffCommand settings, Invocation invocation)
    {
        if (settings.Paths is not [string a, string b])
            throw new BlendException($"diff takes two SAM, BAM or PAF files, and was given {settings.Paths.Count}; see blend diff --help");
        settings._job.Run(a, b, invocation.Log.Warn);
    }
}
