using Blend.Cli.Logging;
using Blend.Cli.Parsing;

using static Blend.Cli.Parsing.Flag<Blend.Cli.Map.Settings>;

namespace Blend.Cli.Map;

internal static class FeedbackFlags
{
    public const string Manual = "--man";

    public static FlagGroup<Settings> Group { get; } = new("Feedback",
    [
        Level<Settings>(s => s.Verbosity, (s, level) => s.Verbosity = level),
        Valued("--explain", "NAME[,NAME]", "tell on stderr why these reads went where they did", null,
            (s, v) => (s.Explained ??= []).AddRange(v.Text.Split(','))),
        Switch("--print-seeds", "explain every read, unless --explain names some", s => s.Explained ??= []).Rare(),
        Switch("--print-chains", "the same", s => s.Explained ??= []).Rare(),
        Switch("-h --help", "show this help", s => s.ShowsHelp = true),
        Switch("--help-all", "show it with the rarely needed options too", s => s.ShowsHelp = s.ShowsRareFlags = true),
        Switch("-V --version", "show the version", s => s.ShowsVersion = true),
        // Program answers it when it stands alone.
        Switch(Manual, "print the manual page, for man -l -",
            _ => throw new BlendException($"{Manual} must be the only argument")).Rare(),
    ]);

    /// <summary>The <c>-v</c> of any command.</summary>
    public static Flag<TSettings> Level<TSettings>(Func<TSettings, Verbosity> get, Action<TSettings, Verbosity> set) =>
        Flag<TSettings>.Valued("-v", "INT", "0 or 1: errors only; 2: warnings too; 3: progress too", s => (int)get(s),
            (s, v) => set(s, (Verbosity)Math.Clamp(v.Int(0, 9), (int)Verbosity.Errors, (int)Verbosity.Progress)));
}
