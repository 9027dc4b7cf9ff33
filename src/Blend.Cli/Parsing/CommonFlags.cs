using Blend.Cli.Logging;

namespace Blend.Cli.Parsing;

/// <summary>The flags that every command has.</summary>
internal static class CommonFlags
{
    public static Flag<TSettings>[] For<TSettings>()
        where TSettings : CommandSettings =>
    [
        Flag<TSettings>.Valued("-v", "INT", "0 or 1: errors only; 2: warnings too; 3: progress too", s => (int)s.Verbosity,
            (s, v) => s.Verbosity = (Verbosity)Math.Clamp(v.Int(0, 9), (int)Verbosity.Errors, (int)Verbosity.Progress)),
        Flag<TSettings>.Switch("-h --help", "show the help", s => s.ShowsHelp = true),
        Flag<TSettings>.Switch("-V --version", "show the version", s => s.ShowsVersion = true),
    ];
}
