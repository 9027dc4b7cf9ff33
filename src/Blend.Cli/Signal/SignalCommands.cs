using Blend.Cli.Parsing;
using Blend.Signal.Mapping;
using static Blend.Cli.Signal.SignalFlags;

namespace Blend.Cli.Signal;

/// <summary><c>blend signal</c> and the three commands under it.</summary>
internal static class SignalCommands
{
    private static readonly Subcommand[] Modes =
    [
        Mode("map", "place each read on a reference, from as little signal as will do", "-p <model.tsv> <ref.fa> <reads...>",
            [Reference, Seeds, Chains, Deciding, General], SignalRuns.Map),
        Mode("abundance", "estimate each organism's share of the reads", "-p <model.tsv> <ref.fa> <reads...>",
            [Reference, Abundance, Seeds, Chains, Deciding, General], SignalRuns.Abundance),
        Mode("overlap", "find all-vs-all overlaps, with no reference or pore model", "<reads...>",
            [Reads, Seeds, Repeats, Chains, General], SignalRuns.Overlap),
    ];

    public static Subcommand Command { get; } = new("signal", "map, count or overlap raw nanopore signal, without basecalling", Run);

    private static void Run(Invocation invocation)
    {
        string name = invocation.Arguments.FirstOrDefault("");
        if (Array.Find(Modes, mode => mode.Name == name) is { } chosen)
        {
            chosen.Run(invocation with { Arguments = invocation.Arguments[1..] });
            return;
        }
        invocation.Console.Write(name switch
        {
            "-h" or "--help" => "Usage: blend signal <command> [options] <files...>\n"
                + Help.Table("Commands, each with its own --help", Modes.Select(mode => (mode.Name, mode.Purpose))),
            "-V" or "--version" => $"{invocation.Version}\n",
            [not '-', ..] =>
                throw new BlendException($"unknown command 'signal {name}'{Suggestion.For(name, Modes.Select(mode => mode.Name))}"),
            _ => throw new BlendException("blend signal must be followed by map, abundance or overlap; see blend signal --help"),
        });
    }

    private static Subcommand Mode(
        string name, string purpose, string files, FlagGroup<SignalSettings>[] groups, Action<SignalSettings> run)
    {
        string usage = $"""
            Usage: blend signal {name} [options] {files}
            Reads are SLOW5, BLOW5, POD5 or FAST5 files, or folders of them. Defaults are in [brackets].
            """;
        string presets = Help.Table("Presets", SignalPreset.All.Select(preset => (preset.Name, preset.Purpose))).Trim();
        return Subcommand.Of(name, purpose, groups, () => new SignalSettings(overlaps: groups.Contains(Reads)), Start, usage, presets);

        void Start(SignalSettings settings, Invocation invocation)
        {
            RefuseIdleFlags(settings);
            settings.Job = settings.Job with { Log = invocation.Log.Write, Warn = invocation.Log.Warn };
            run(settings);
        }
    }

    private static void RefuseIdleFlags(SignalSettings settings)
    {
        Require("--fixed-bits", settings.Seeds.Neighbors > 1, "--neighbors above 1");
        Require("--estimates", settings.Abundance.StopsWhenStable, "--until");
        Require("--tolerance", settings.Abundance.StopsWhenStable, "--until");
        Require("--interval", settings.Abundance.StopsWhenStable || settings.Abundance.Traces, "--until or --trace");
        bool onlyIndexes = settings.IndexPath is not null && settings.Paths.Count == 1;
        foreach (Flag<SignalSettings> flag in Chains.Flags.Concat(Deciding.Flags).Concat(Abundance.Flags))
            Require(flag.Names, !onlyIndexes || flag == MaxAnchors, "reads; an index does not hold it");

        void Require(string flag, bool applies, string needed)
        {
            if (!applies && settings.IsGiven(flag))
                throw new BlendException($"{flag} needs {needed}");
        }
    }
}
