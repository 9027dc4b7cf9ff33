using Blend.Cli.Parsing;
using Blend.Runs;
using Blend.Seeding;
using Blend.Sketches.Ends;

using static Blend.Cli.Parsing.Flag<Blend.Cli.Sketches.EndsSettings>;

namespace Blend.Cli.Sketches;

internal sealed class EndsSettings : SketchSettings
{
    public JemOptions Sketching { get; set; } = new();

    public VoteOptions Voting { get; set; } = new();

    public string? LinksPath { get; set; }

    public Preset? Preset { get; set; }

    public string? ScaffoldPrefix { get; set; }

    public int? LeastSupport { get; set; }
}

/// <summary>Maps the ends of long reads to contigs, and links and scaffolds the contigs.</summary>
internal static class EndsCommand
{
    private static readonly string[] PresetNames = ["map-hifi", "map-ont", "map-pb"];

    private static readonly FlagGroup<EndsSettings>[] Groups =
    [
        new("Reads",
        [
            Valued("-x", "STR", $"chain the seeds of a preset instead of sketching: {string.Join(", ", PresetNames)}", null,
                (s, v) => s.Preset = Presets.Find(PresetNames[v.OneOf(PresetNames)])),
            Valued("-l --end-length", "NUM", "bases in each end of a read", s => s.Sketching.EndLength,
                (s, v) => s.Sketching = s.Sketching with { EndLength = v.Int(50, JemOptions.MaxEndLength) }),
        ]),
        new("Sketching, without -x or --scaffolds",
        [
            Valued("-k", "INT", "minimizer length", s => s.Sketching.KmerLength,
                (s, v) => s.Sketching = s.Sketching with { KmerLength = v.Int(8, SeedOptions.MaxItemLength) }),
            Valued("-w", "INT", "minimizer window", s => s.Sketching.Window,
                (s, v) => s.Sketching = s.Sketching with { Window = v.Int(1, SeedOptions.MaxWindow) }),
            Valued("-T --trials", "INT", "minhash trials", s => s.Sketching.Trials,
                (s, v) => s.Sketching = s.Sketching with { Trials = v.Int(1, JemOptions.MaxTrials) }),
            Valued("--max-occ", "INT", "ignore minimizers that the contigs hold more often", s => s.Voting.MostOccurrences,
                (s, v) => s.Voting = s.Voting with { MostOccurrences = v.Int(1, 1_000_000) }),
            Valued("--min-agreement", "NUM", "least share of the trials within a contig that must hit it", s => s.Voting.LeastAgreement,
                (s, v) => s.Voting = s.Voting with { LeastAgreement = v.Number(0, 1) }),
        ]),
        new("Input and output",
        [
            Valued("--links", "FILE", "write the contig pairs that reads join to FILE, as GFA", null, (s, v) => s.LinksPath = v.Text),
            Valued("--scaffolds", "PREFIX", "write scaffolds to PREFIX.agp and PREFIX.fa; -x is map-ont unless given", null,
                (s, v) => s.ScaffoldPrefix = Path.GetFileName(v.Text) is "" or "-" or "." or ".."
                    ? throw v.Refuse("give the start of a file name, such as out/scaffolds")
                    : v.Text),
            Valued("--min-support", "INT", "fewest reads for a link", _ => "1 to be written, 2 to join scaffolds",
                (s, v) => s.LeastSupport = v.Int(1, int.MaxValue)),
            .. SketchSettings.RunFlags<EndsSettings>(),
        ]),
    ];

    public static Subcommand Command { get; } = Subcommand.Of(
        "ends", "find the contigs that long reads' ends lie on, and the links between them", Groups, () => new EndsSettings(), Run,
        usage: """
            Usage: blend ends [options] <contigs.fa> <reads.fq> [more reads...]
            Writes a line of PAF for the best contig of each end of each read. Defaults are in [brackets].
            """,
        examples: """
            Examples:
              blend ends --links links.gfa contigs.fa hifi.fq.gz > ends.paf
              blend ends -x map-ont --scaffolds scaffolds contigs.fa ont.fq.gz > ends.paf
            """);

    private static void Run(EndsSettings settings, Invocation invocation)
    {
        // A sketch of two ends cannot tell a repeat from a neighbour surely enough to join them.
        if (settings.ScaffoldPrefix is not null)
            settings.Preset ??= Presets.Find("map-ont");
        if (settings.Preset is not null)
            settings.Refuse("with -x or --scaffolds, which use no sketch", "-k", "-w", "-T", "--max-occ", "--min-agreement");
        if (settings.LinksPath is null && settings.ScaffoldPrefix is null)
            settings.Refuse("without --links or --scaffolds", "--min-support");
        if (!settings.Run.Shard.IsWhole)
            settings.Refuse("with --shard, since a link's reads are spread over the shards", "--min-support", "--scaffolds");
        object method = settings.Preset is { } preset
            ? $"{preset.Name}, {preset.Options.Seeds} end={settings.Sketching.EndLength}"
            : settings.Sketching;
        new EndsJob(settings.Start("ends", invocation, method), settings.Sketching, settings.Voting)
        {
            Preset = settings.Preset,
            ScaffoldPrefix = settings.ScaffoldPrefix,
            LinksPath = settings.LinksPath,
            LeastSupport = settings.LeastSupport,
        }.Execute();
    }
}
