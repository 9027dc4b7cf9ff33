using Blend.Cli.Parsing;
using Blend.Signal.Mapping;
using static Blend.Cli.Signal.SignalFlags;

namespace Blend.Cli.Signal;

/// <summary><c>blend signal</c> and the three commands under it.</summary>
internal static class SignalCommands
{
    private static readonly Mode[] Modes =
    [
        new("map", "place each read on a reference, from as little signal as will do", "-p <model.tsv> <ref.fa> <reads...>",
            [Reference, Seeds, Chains, Deciding, General], SignalRuns.Map),
        new("abundance", "estimate each organism's share of the reads", "-p <model.tsv> <ref.fa> <reads...>",
            [Reference, Abundance, Seeds, Chains, Deciding, General], SignalRuns.Abundance),
        new("overlap", "find all-vs-all overlaps, with no reference or pore model", "<reads...>",
            [Reads, Seeds, Repeats, Chains, General], SignalRuns.Overlap),
    ];

    public static Subcommand[] All { get; } = [new("signal", "map, count or overlap raw nanopore signal, without basecalling", Run)];

    private static void Run(Invocation invocation)
    {
        if (invocation.Arguments is ["-h" or "--help", ..])
        {
            invocation.Console.Write(new HelpBuilder().Text("Usage: blend signal <command> [options] <files...>")
                .Table("Commands, each with its own --help", Modes.Select(mode => (mode.Name, mode.Purpose))));
            return;
        }
        if (invocation.Arguments is ["-V" or "--version", ..])
        {
            invocation.Console.WriteLine(invocation.Version);
            return;
        }
        string name = invocation.Arguments.FirstOrDefault("");
        Mode chosen = Array.Find(Modes, mode => mode.Name == name) ?? throw new BlendException(name is [not '-', ..]
            ? $"unknown command 'signal {name}'{Suggestion.For(name, Modes.Select(mode => mode.Name))}"
            : "blend signal must be followed by map, abundance or overlap; see blend signal --help");

        SignalSettings settings = Parse(chosen, invocation.Arguments[1..]);
        if (settings.ShowsHelp || settings.ShowsVersion)
        {
            invocation.Console.Write(settings.ShowsHelp ? Help(chosen) : $"{invocation.Version}\n");
            return;
        }
        invocation.Log.Verbosity = settings.Verbosity;
        settings.Job = settings.Job with { Log = invocation.Log.Write, Warn = invocation.Log.Warn };
        chosen.Run(settings);
    }

    private static SignalSettings Parse(Mode mode, string[] arguments)
    {
        var (given, paths) = new FlagParser<SignalSettings>(mode.Groups).Parse(arguments);
        var settings = new SignalSettings(mode.Overlaps);
        foreach ((Flag<SignalSettings> flag, FlagValue value) in given)
            flag.Apply(settings, value);
        settings.Paths.AddRange(paths);

        Require("--fixed-bits", settings.Seeds.Neighbors > 1, "--neighbors above 1");
        Require("--estimates", settings.Abundance.StopsWhenStable, "--until");
        Require("--tolerance", settings.Abundance.StopsWhenStable, "--until");
        Require("--interval", settings.Abundance.StopsWhenStable || settings.Abundance.Traces, "--until or --trace");
        bool onlyIndexes = settings.IndexPath is not null && settings.Paths.Count == 1;
        foreach (Flag<SignalSettings> flag in Chains.Flags.Concat(Deciding.Flags).Concat(Abundance.Flags))
            Require(flag.Names, !onlyIndexes || flag == MaxAnchors, "reads; an index does not hold it");
        return settings;

        void Require(string flag, bool applies, string needed)
        {
            if (!applies && given.Exists(use => use.Flag.Names == flag))
                throw new BlendException($"{flag} needs {needed}");
        }
    }

    private static string Help(Mode mode) => new HelpBuilder()
        .Text($"Usage: blend signal {mode.Name} [options] {mode.Usage}")
        .Text("Reads are SLOW5, BLOW5, POD5 or FAST5 files, or folders of them. Defaults are in [brackets].")
        .Flags(mode.Groups, new SignalSettings(mode.Overlaps))
        .Table("Presets", SignalPreset.All.Select(preset => (preset.Name, preset.Purpose)))
        .ToString();

    private sealed record Mode(string Name, string Purpose, string Usage, FlagGroup<SignalSettings>[] Groups, Action<SignalSettings> Run)
    {
        public bool Overlaps => Groups.Contains(Reads);
    }
}
