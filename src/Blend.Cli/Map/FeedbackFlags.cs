using Blend.Cli.Parsing;

using static Blend.Cli.Parsing.Flag<Blend.Cli.Map.Settings>;

namespace Blend.Cli.Map;

internal static class FeedbackFlags
{
    public const string Manual = "--man";

    public static FlagGroup<Settings> Group { get; } = new("Feedback",
    [
        .. CommonFlags.For<Settings>(),
        Valued("--explain", "NAME[,NAME]", "tell on stderr why these reads went where they did", null,
            (s, v) => (s.Explained ??= []).AddRange(v.Text.Split(','))),
        Switch("--print-seeds", "explain every read, unless --explain names some", s => s.Explained ??= []),
        Switch("--print-chains", "the same", s => s.Explained ??= []),
        Switch("--help-all", "show every option and preset", s => s.ShowsAllFlags = true),
        // Program answers it when it stands alone.
        Switch(Manual, "print the manual page, for man -l -", _ => throw new BlendException($"{Manual} must be the only argument")),
    ]);
}
