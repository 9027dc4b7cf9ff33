using Blend.Cli.Parsing;
using Blend.Seeding;
using Blend.Sketches.Ends;

using static Blend.Cli.Parsing.Flag<Blend.Cli.Sketches.EndsSettings>;

namespace Blend.Cli.Sketches;

internal sealed class EndsSettings : SketchSettings
{
    public JemOptions Sketching { get; set; } = new();

    public VoteOptions Voting { get; set; } = new();

    public string? LinksPath { get; set; }

    public int LeastSupport { get; set; } = 1;
}

/// <summary>Maps the ends of long reads to contigs with JEM sketches.</summary>
internal static class EndsCommand
{
    private static readonly FlagGroup<EndsSettings>[] Groups =
    [
        new("Sketching",
        [
            Valued("-l --end-length", "NUM", "bases in each end of a read", s => s.Sketching.EndLength,
                (s, v) => s.Sketching = s.Sketching with { EndLength = v.Int(50, JemOptions.MaxEndLength) }),
            Valued("-k", "INT", "minimizer length", s => s.Sketching.KmerLength,
                (s, v) => s.Sketching = s.Sketching with { KmerLength = v.Int(8, SeedOptions.MaxItemLength) }),
            Valued("-w", "INT", "minimizer window", s => s.Sketching.Window,
                (s, v) => s.Sketching = s.Sketching with { Window = v.Int(1, SeedOptions.MaxWindow) }),
            Valued("-T --trials", "INT", "minhash trials", s => s.Sketching.Trials,
                (s, v) => s.Sketching = s.Sketching with { Trials = v.Int(1, JemOptions.MaxTrials) }),
        ]),
        new("Mapping",
        [
            Valued("--max-occ", "INT", "ignore minimizers that the contigs hold more often", s => s.Voting.MostOccurrences,
                (s, v) => s.Voting = s.Voting with { MostOccurrences = v.Int(1, 1_000_000) }),
            Valued("--min-agreement", "NUM", "least share of the trials within a contig that must hit it", s => s.Voting.LeastAgreement,
                (s, v) => s.Voting = s.Voting with { LeastAgreement = v.Number(0, 1) }),
        ]),
        new("Input and output",
        [
            Valued("--links", "FILE", "write the contig pairs that reads join to FILE, as GFA", null, (s, v) => s.LinksPath = v.Text),
            Valued("--min-support", "INT", "fewest reads for a link", s => s.LeastSupport,
                (s, v) => s.LeastSupport = v.Int(1, int.MaxValue)),
            .. SketchSettings.RunFlags<EndsSettings>(),
        ]),
    ];

    public static void Run(Invocation invocation)
    {
        EndsSettings settings = SketchSettings.Parse(Groups, invocation.Arguments);
        if (settings.ShowsHelp)
        {
            invocation.Console.Write(Help());
            return;
        }
        if (settings.LinksPath is null)
            settings.Refuse("without --links", "--min-support");
        if (!settings.Run.Shard.IsWhole)
            settings.Refuse("with --shard, since a link's reads are spread over the shards", "--min-support");
        new EndsJob(settings.Start("ends", invocation, settings.Sketching), settings.Sketching, settings.Voting)
        {
            LinksPath = settings.LinksPath,
            LeastSupport = settings.LeastSupport,
        }.Execute();
    }

    private static string Help() => new HelpBuilder()
        .Text("Usage: blend ends [options] <contigs.fa> <reads.fq> [more reads...]")
        .Text("Writes a line of PAF for the best contig of each end of each read. Defaults are in [brackets].")
        .Flags(Groups, new EndsSettings())
        .Text("""

            Example:
              blend ends --links links.gfa contigs.fa reads.fq.gz > ends.paf
            """)
        .ToString();
}
