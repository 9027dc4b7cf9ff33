using Blend.Cli.Parsing;
using Blend.Files;
using Blend.Runs;
using Blend.Seeding;
using Blend.Sketches.Ends;

using static Blend.Cli.Parsing.Flag<Blend.Cli.Sketches.EndsCommand>;

namespace Blend.Cli.Sketches;

/// <summary>Maps the ends of long reads to contigs, and links and scaffolds the contigs.</summary>
internal sealed class EndsCommand : SketchSettings
{
    private static readonly string[] PresetNames = ["map-hifi", "map-ont", "map-pb"];

    private static readonly FlagGroup<EndsCommand>[] Groups =
    [
        new("Reads",
        [
            Valued("-x", "STR", $"chain the seeds of a preset instead of sketching: {string.Join(", ", PresetNames)}", null,
                (s, v) => s._job.Preset = Presets.Find(PresetNames[v.OneOf(PresetNames)])),
            Valued("-l --end-length", "NUM", "bases in each end of a read", s => s._job.Sketching.EndLength,
                (s, v) => s._job.Sketching = s._job.Sketching with { EndLength = v.Int(50, JemOptions.MaxEndLength) }),
        ]),
        new("Sketching, without -x or --scaffolds",
        [
            Valued("-k", "INT", "minimizer length", s => s._job.Sketching.KmerLength,
                (s, v) => s._job.Sketching = s._job.Sketching with { KmerLength = v.Int(8, SeedOptions.MaxItemLength) }),
            Valued("-w", "INT", "minimizer window", s => s._job.Sketching.Window,
                (s, v) => s._job.Sketching = s._job.Sketching with { Window = v.Int(1, SeedOptions.MaxWindow) }),
            Valued("-T --trials", "INT", "minhash trials", s => s._job.Sketching.Trials,
                (s, v) => s._job.Sketching = s._job.Sketching with { Trials = v.Int(1, JemOptions.MaxTrials) }),
            Valued("--max-occ", "INT", "ignore minimizers that the contigs hold more often", s => s._job.Voting.MostOccurrences,
                (s, v) => s._job.Voting = s._job.Voting with { MostOccurrences = v.Int(1, 1_000_000) }),
            Valued("--min-agreement", "NUM", "least share of the trials within a contig that must hit it",
                s => s._job.Voting.LeastAgreement,
                (s, v) => s._job.Voting = s._job.Voting with { LeastAgreement = v.Number(0, 1) }),
        ]),
        new("Input and output",
        [
            Valued("--links", "FILE", "write the contig pairs that reads join to FILE, as GFA", null,
                (s, v) => s._job.LinksPath = v.Text),
            Valued("--scaffolds", "PREFIX", "write scaffolds to PREFIX.agp and PREFIX.fa; -x is map-ont unless given", null,
                (s, v) => s._job.ScaffoldPrefix = Path.GetFileName(v.Text) is "" or "-" or "." or ".."
                    ? throw v.Refuse("give the start of a file name, such as out/scaffolds")
                    : v.Text),
            Valued("--min-support", "INT", "fewest reads for a link", _ => "1 to be written, 2 to join scaffolds",
                (s, v) => s._job.LeastSupport = v.Int(1, int.MaxValue)),
            .. RunFlags<EndsCommand>(),
        ]),
    ];

    private readonly EndsJob _job = new();

    public static Subcommand Command { get; } = Subcommand.Of(
        "ends", "find the contigs that long reads' ends lie on, and the links between them", Groups, () => new EndsCommand(), Execute,
        usage: """
            Usage: blend ends [options] <contigs.fa> <reads.fq> [more reads...]
            Writes a line of PAF for the best contig of each end of each read. Defaults are in [brackets].
            """,
        examples: """
            Examples:
              blend ends --links links.gfa contigs.fa hifi.fq.gz > ends.paf
              blend ends -x map-ont --scaffolds scaffolds contigs.fa ont.fq.gz > ends.paf
            """);

    private static void Execute(EndsCommand settings, Invocation invocation)
    {
        EndsJob job = settings._job;
        // A sketch of two ends cannot tell a repeat from a neighbour surely enough to join them.
        if (job.ScaffoldPrefix is not null)
            job.Preset ??= Presets.Find("map-ont");
        if (job.Preset is not null)
            settings.Refuse("with -x or --scaffolds, which use no sketch", "-k", "-w", "-T", "--max-occ", "--min-agreement");
        if (job.LinksPath is null && job.ScaffoldPrefix is null)
            settings.Refuse("without --links or --scaffolds", "--min-support");
        if (!settings.Run.Shard.IsWhole)
            settings.Refuse("with --shard, since a link's reads are spread over the shards", "--min-support", "--scaffolds");
        object method = job.Preset is { } preset
            ? $"{preset.Name}, {preset.Options.Seeds} end={job.Sketching.EndLength}"
            : job.Sketching;
        if (settings.Paths is not [string contigs, _, ..])
            throw NoFile("ends", lacksTarget: settings.Paths.Count == 0);
        job.Execute(settings.Start(invocation, method, contigs, ReadFiles.Expand(settings.Paths[1..])));
    }
}
