using Blend.Cli.Parsing;
using Blend.ShortReads;
using Blend.Splicing;
using Blend.Writing;

namespace Blend.Cli.Map;

/// <summary>
/// Finds the flags that the others have left without effect. Pipelines pass such flags, so they get a warning, not an error.
/// </summary>
internal static class IdleFlags
{
    private static readonly string[] ForSam = ["-R", "-Y", "-L", "-Q", "--secondary-seq", "--sam-hit-only", "--fixmate"];

    private static readonly string[] ForRecords = ["--cs", "-S", "--ds", "--MD", "--eqx", "-y", "--paf-no-hit"];

    private static readonly string[] ForPrimaries =
        ["-p", "-N", "-M", "--secondary", "--mask-len", "--hard-mask-level", "--alt", "--alt-drop", "--seed", "--no-hash-name"];

    private static readonly string[] ForMapping = ["-e", "--q-occ-frac"];

    private static readonly string[] ForChains =
    [
        .. ForMapping, "--chain-gap-scale", "--max-chain-iter", "--max-chain-skip", "--rmq", "--cap-sw-mem", "--min-dp-len",
        "--no-end-flt",
    ];

    public static IEnumerable<string> Warnings(IEnumerable<(Flag<Settings> Flag, FlagValue Value)> given, Settings settings) => given
        .Select(use => Obstacle(use.Flag, settings) is { } obstacle ? $"{use.Value.Flag} has no effect {obstacle}" : null)
        .OfType<string>()
        .Distinct();

    private static string? Obstacle(Flag<Settings> flag, Settings settings) => flag.Spellings[0] switch
    {
        string name when SpliceFlags.Group.Flags.Contains(flag) => SplicingLacks(name, settings) is { } need ? $"without {need}" : null,
        _ when AlignmentFlags.Group.Flags.Contains(flag) && !settings.Output.NeedsAlignment && !settings.Options.SuitsVoting =>
            "without -a or -c",
        string name when settings.WritesJunctions && (ForSam.Contains(name) || ForRecords.Contains(name)) => "with --write-junc",
        "--eqx" when !settings.Output.PafCigar && settings.Output.Format != OutputFormat.Sam => "without -a or -c",
        "--paf-no-hit" when settings.Output.Format == OutputFormat.Sam => "on SAM",
        "--alt-drop" when settings.Selection.AltTargets.Count == 0 => "without --alt",
        "--mask-len" when settings.Selection.HardMask => "with --hard-mask-level",
        "-U" or "--min-occ-floor" when settings.Repeats.Fixed > 0 => $"with the fixed cut-off -f {settings.Repeats.Fixed}",
        "--cs" or "-S" when settings.Output.Differences == DifferenceForm.WithUncertainty => "with --ds",
        "--fixmate" when !settings.Options.ShortReads.ReadsMates || settings.Options.RecognisesQueries => "unless mates are paired",
        "--split-prefix" when settings.Job is { Limit.Bases: long.MaxValue, Shard.IsWhole: true } && !settings.Output.Sorts =>
            "without -I or --sort",
        "--sort-memory" when !settings.Output.Sorts => "without --sort",
        "--compress-level" when !settings.Output.IsBamAt(settings.Job.OutputPath)
            && !settings.Job.UnmappedPaths.Append(settings.Job.OutputPath).Any(TextCompressor.Suits) => "unless the output is compressed",
        string name when ForSam.Contains(name) && settings.Output.Format != OutputFormat.Sam => "without -a",
        string name when settings.Options.AllVersusAll
            && (ForPrimaries.Contains(name) || ForMapping.Contains(name) || name == "--sensitive") =>
            $"with -x {settings.PresetName}",
        string name when settings.Selection.KeepsAllChains && ForPrimaries.Contains(name) => "with -P or -X",
        string name when ForChains.Contains(name) && settings.Options.SuitsVoting =>
            $"on reads of up to {ShortReadMapper.LongestRead} bases, which are chained only with --sr=no",
        _ => null,
    };

    private static string? SplicingLacks(string flag, Settings settings) => (flag, settings.Options.Splice) switch
    {
        ("-u", { IsOn: false }) => null,
        (_, { IsOn: false }) => "a splice preset or --splice",
        ("--splice" or "-G", _) => null,
        _ when !settings.Output.NeedsAlignment => "-a or -c",
        ("-J" or "-C" or "--splice-flank" or "--write-junc", { Sense: TranscriptSense.Ignored }) => "-uf, -ur or -ub",
        ("-C", { Model: not SpliceModel.Flat }) => "-J0",
        ("--junc-bonus", { KnownSites: null }) => "--junc-bed",
        ("--spsc0" or "--spsc-scale", { ScoredSites: null }) => "--spsc",
        ("--jump-min-match", { Jumps: null, FirstPassJumps: null }) => "-j or --pass1",
        _ => null,
    };
}
