using Blend.Cli.Parsing;
using static Blend.Cli.Parsing.Flag<Blend.Cli.Map.Settings>;

namespace Blend.Cli.Map;

internal static class FeedbackFlags
{
    public static FlagGroup<Settings> Group { get; } = new("Feedback",
    [
        Valued("-v", "INT", "0 or 1: errors only; 2: warnings too; 3: progress too", s => (int)s.Verbosity,
            (s, v) => s.Verbosity = (Verbosity)Math.Clamp(v.Int(0, 9), (int)Verbosity.Errors, (int)Verbosity.Progress)),
        Switch("-h --help", "show this help", s => s.ShowsHelp = true),
        Switch("--help-all", "show it with the rarely needed options too", s => s.ShowsHelp = s.ShowsRareFlags = true),
        Switch("-V --version", "show the version", s => s.ShowsVersion = true),
    ]);
}
