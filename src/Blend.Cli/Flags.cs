using Blend.Formats;
using Blend.Seeding;
using static Blend.Cli.Flag;

namespace Blend.Cli;

/// <summary>Every option: its help and its effect. Names and meanings are minimap2's wherever it has the option.</summary>
internal static class Flags
{
    private const int LongestGap = 1_000_000, HighestScore = 127;

    /// <summary>Applies before all the others, wherever it stands, so the parser handles it.</summary>
    public static Flag Preset { get; } = Valued("-x", "PRESET", "values for a kind of data (below); other options override them", s => s.PresetName, (_, _) => { });

    public static FlagGroup[] Groups { get; } =
    [
        new("Seeding", Seeding()),
        new("Mapping", Mapping()),
        new("Alignment", Alignment()),
        new("Input and output", InputAndOutput()),
    ];

    public static IEnumerable<Flag> All => Groups.SelectMany(group => group.Flags);

    private static Flag[] Seeding() =>
    [
        Valued("-k", "INT", "seed length; with --neighbors or --strobemers, item length", s => s.Seeds.LongestSeed,
            (s, v) => s.SeedRequest.Length = v.Int(1, SeedOptions.MaxItemLength)),
        Valued("-w", "INT", "minimizer window", s => s.Seeds.Window, (s, v) => s.SeedRequest.Window = v.Int(1, SeedOptions.MaxWindow)),
        Switch("-H", "compress homopolymers", s => s.SeedRequest.CompressHomopolymers = true),
        Switch("--immediate", "BLEND-I: a seed's items are overlapping k-mers", s => s.SeedRequest.Kind = SeedKind.Immediate),
        Switch("--strobemers", "BLEND-S: a seed's items are consecutive minimizers", s => s.SeedRequest.Kind = SeedKind.Strobemers),
        Valued("--neighbors", "INT", "items in a seed; 1 gives plain minimizers", s => s.Seeds.Neighbors,
            (s, v) => s.SeedRequest.Neighbors = v.Int(1, SeedOptions.MaxNeighbors)),
        Valued("--fixed-bits", "INT", "bits in a seed's hash; twice -k if -k is given", s => s.Seeds.Bits,
            (s, v) => s.SeedRequest.Bits = v.Int(2, SeedOptions.MaxBits)),
    ];

    private static Flag[] Mapping() =>
    [
        Valued("-f", "NUM", "ignore this top fraction of seeds, or those with more copies", s => s.Repeats.TopFraction, SetRepeatCutOff),
        Valued("-U", "INT[,INT]", "bounds on the cut-off that -f derives", s => $"{s.Repeats.Floor},{s.Repeats.Ceiling}", (s, v) =>
        {
            (FlagValue floor, FlagValue? ceiling) = v.Pair();
            s.Repeats = s.Repeats with { Floor = floor.Int(1, int.MaxValue), Ceiling = ceiling?.Int(1, int.MaxValue) ?? s.Repeats.Ceiling };
        }),
        Valued("-e", "NUM", "rescue a frequent seed every NUM bases that have no other", s => s.Rescue.Distance,
            (s, v) => s.Rescue = s.Rescue with { Distance = v.Int(0, LongestGap) }),
        Valued("-g", "NUM", "longest stretch without a seed in a chain", s => s.Chains.MaxGap,
            (s, v) => s.Chains = s.Chains with { MaxGap = v.Int(1, LongestGap) }),
        Valued("-r", "NUM[,NUM]", "largest indel in a chain, and between joined chains", s => $"{s.Chains.Bandwidth},{s.Chains.LongBandwidth}", (s, v) =>
        {
            (FlagValue near, FlagValue? far) = v.Pair();
            s.Chains = s.Chains with { Bandwidth = near.Int(0, LongestGap), LongBandwidth = far?.Int(0, LongestGap) ?? s.Chains.LongBandwidth };
        }),
        Valued("-n", "INT", "fewest seeds in a chain", s => s.Chains.MinAnchors, (s, v) => s.Chains = s.Chains with { MinAnchors = v.Int(1, LongestGap) }),
        Valued("-m", "INT", "least chain score", s => s.Chains.MinScore, (s, v) => s.Chains = s.Chains with { MinScore = v.Int(0, int.MaxValue) }),
        Switch("-X", "all-vs-all: each pair of reads once, and no self hit", s => s.Options = s.Options with { AllVersusAll = true }),
        Valued("-p", "FLOAT", "least ratio of a secondary's score to its primary's", s => s.Selection.SecondaryRatio,
            (s, v) => s.Selection = s.Selection with { SecondaryRatio = v.Number(0, 1) }),
        Valued("-N", "INT", "most secondary hits", s => s.Selection.MaxSecondaries,
            (s, v) => s.Selection = s.Selection with { MaxSecondaries = v.Int(0, int.MaxValue) }),
        Valued("-M --mask-level", "FLOAT", "overlap at which the worse of two hits is secondary", s => s.Selection.MaskLevel,
            (s, v) => s.Selection = s.Selection with { MaskLevel = v.Number(0, 1) }),
    ];

    private static Flag[] Alignment() =>
    [
        Valued("-A", "INT", "match score", s => s.Scoring.Match, (s, v) => s.Scoring = s.Scoring with { Match = v.Int(1, HighestScore) }),
        Valued("-B", "INT", "mismatch cost", s => s.Scoring.Mismatch, (s, v) => s.Scoring = s.Scoring with { Mismatch = v.Int(1, HighestScore) }),
        Valued("-O", "INT[,INT]", "gap open costs", s => $"{s.Scoring.GapOpen},{s.Scoring.LongGapOpen}", (s, v) =>
        {
            (int first, int second) = OneOrTwo(v, 0, HighestScore);
            s.Scoring = s.Scoring with { GapOpen = first, LongGapOpen = second };
        }),
        Valued("-E", "INT[,INT]", "gap extension costs; n bases cost min(O1+n*E1, O2+n*E2)", s => $"{s.Scoring.GapExtend},{s.Scoring.LongGapExtend}", (s, v) =>
        {
            (int first, int second) = OneOrTwo(v, 1, HighestScore);
            s.Scoring = s.Scoring with { GapExtend = first, LongGapExtend = second };
        }),
        Valued("--score-N", "INT", "cost of an ambiguous base", s => s.Scoring.Ambiguous,
            (s, v) => s.Scoring = s.Scoring with { Ambiguous = v.Int(0, HighestScore) }),
        Valued("-z", "INT[,INT]", "Z-drop, and Z-drop at an inversion", s => $"{s.Alignment.ZDrop},{s.Alignment.InversionZDrop}", (s, v) =>
        {
            (int first, int second) = OneOrTwo(v, 0, LongestGap);
            s.Alignment = s.Alignment with { ZDrop = first, InversionZDrop = second };
        }),
        Valued("-s", "INT", "least peak score of an alignment", s => s.Alignment.MinPeakScore,
            (s, v) => s.Alignment = s.Alignment with { MinPeakScore = v.Int(0, int.MaxValue) }),
    ];

    private static Flag[] InputAndOutput() =>
    [
        Preset,
        Switch("-a", "align, and write SAM instead of PAF", s => s.Output = s.Output with { Format = OutputFormat.Sam }),
        Switch("-c", "align, and write the CIGAR in PAF", s => s.Output = s.Output with { PafCigar = true }),
        Valued("-o", "FILE", "write to FILE instead of standard output", null, (s, v) => s.OutputPath = v.Text),
        Valued("--secondary", "yes|no", "write secondary hits", s => s.Output.Secondaries ? "yes" : "no",
            (s, v) => s.Output = s.Output with { Secondaries = v.YesOrNo() }),
        Valued("--cs", "short|long", "write the cs tag", null,
            (s, v) => s.Output = s.Output with { Differences = (DifferenceForm)v.OneOf("none", "short", "long") }) with { ImpliedValue = "short" },
        Switch("--MD", "write the MD tag", s => s.Output = s.Output with { MismatchString = true }),
        Switch("--eqx", "write = and X in place of M", s => s.Output = s.Output with { ExplicitMatches = true }),
        Switch("-L", "move a CIGAR of over 65535 operations to the CG tag", s => s.Output = s.Output with { LongCigarInTag = true }),
        Switch("-Y", "soft-clip supplementary records", s => s.Output = s.Output with { SoftClipSupplementary = true }),
        Switch("--paf-no-hit", "write unmapped queries in PAF too", s => s.Output = s.Output with { PafUnmapped = true }),
        Valued("-t", "INT", "threads", s => s.Threads, (s, v) => s.Threads = v.Int(1, 1024)),
        Valued("-K", "NUM", "most query bases in memory at once", _ => "500M", (s, v) => s.QueryBasesInMemory = v.Long(1, long.MaxValue / 2)),
        Switch("-h --help", "show this help", s => s.ShowsHelp = true),
        Switch("-V --version", "show the version", s => s.ShowsVersion = true),
    ];

    private static void SetRepeatCutOff(Settings settings, FlagValue value)
    {
        double number = value.Number(0, int.MaxValue);
        settings.Repeats = number < 1 ? settings.Repeats with { TopFraction = number, Fixed = 0 } : settings.Repeats with { Fixed = (int)Math.Round(number) };
    }

    // One value stands for both.
    private static (int First, int Second) OneOrTwo(FlagValue value, int least, int most)
    {
        (FlagValue first, FlagValue? second) = value.Pair();
        return (first.Int(least, most), (second ?? first).Int(least, most));
    }
}
