using Blend.Cli.Parsing;
using Blend.Plot;

using static Blend.Cli.Parsing.Flag<Blend.Cli.Plot.PlotSettings>;

namespace Blend.Cli.Plot;

/// <summary>What a <c>blend plot</c> command line asks for.</summary>
internal sealed class PlotSettings : CommandSettings
{
    public PlotOptions Options { get; set; } = new();

    public string? OutputPath { get; set; }

    public int Threads { get; set; } = 1;
}

internal static class PlotCommand
{
    private static readonly FlagGroup<PlotSettings>[] Groups =
    [
        new("Picture",
        [
            Valued("-o --output", "FILE", "write to FILE instead of standard output", null, (s, v) => s.OutputPath = v.Text),
            Valued("--color", "strand|identity", "what the colours show", s => s.Options.Colouring.ToString().ToLowerInvariant(),
                (s, v) => s.Options = s.Options with { Colouring = (Colouring)v.OneOf("strand", "identity") }),
            Switch("--orient", "turn over the queries that lie mostly on the reverse strand",
                s => s.Options = s.Options with { OrientsQueries = true }),
            Valued("--size", "INT", "side of the square, in pixels", s => s.Options.Size,
                (s, v) => s.Options = s.Options with { Size = v.Int(480, 4000) }),
            Valued("--title", "TEXT", "a heading", null, (s, v) => s.Options = s.Options with { Title = v.Text }),
        ]),
        new("Hits to show",
        [
            Valued("--targets", "NAME,...", "those on these targets, which stand in this order", null,
                (s, v) => s.Options = s.Options with { Targets = v.Text.Split(',') }),
            Valued("--min-length", "NUM", "those that span this many bases", s => s.Options.MinLength,
                (s, v) => s.Options = s.Options with { MinLength = v.Long(0, long.MaxValue / 2) }),
            Valued("--min-mapq", "INT", "those with this mapping quality or more", s => s.Options.MinMappingQuality,
                (s, v) => s.Options = s.Options with { MinMappingQuality = v.Int(0, byte.MaxValue) }),
            Valued("--secondary", "yes|no", "secondary hits too", s => s.Options.Secondaries ? "yes" : "no",
                (s, v) => s.Options = s.Options with { Secondaries = v.YesOrNo() }),
        ]),
        new("General",
        [
            Valued("-t --threads", "INT", "threads that decompress the file", s => s.Threads, (s, v) => s.Threads = v.Int(1, 1024)),
            .. CommonFlags.For<PlotSettings>(),
        ]),
    ];

    public static Subcommand Command { get; } = Subcommand.Of(
        "plot", "draw the hits of a PAF file as a dot plot", Groups, () => new PlotSettings(), Run,
        usage: """
            Usage: blend plot [options] <hits.paf>
            Draws a dot plot as SVG. The file may be compressed; - is standard input.
            """,
        examples: """
            Examples:
              blend plot hits.paf -o dots.svg
              blend -cx asm20 ref.fa contigs.fa | blend plot --color identity - > dots.svg
            """);

    private static void Run(PlotSettings settings, Invocation invocation)
    {
        if (settings.Paths is not [string path])
            throw new BlendException($"plot takes one PAF file, and was given {settings.Paths.Count}; see blend plot --help");
        var job = new PlotJob(path, settings.OutputPath, settings.Options, settings.Threads) { Warn = invocation.Log.Warn };
        invocation.Log.Write(job.Run());
    }
}
