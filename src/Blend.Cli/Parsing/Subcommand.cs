namespace Blend.Cli.Parsing;

/// <summary>A command that is chosen by the first argument.</summary>
internal sealed record Subcommand(string Name, string Purpose, Action<Invocation> Run)
{
    /// <summary>A command that applies its flags in order, and runs unless they ask for its help or the version.</summary>
    /// <param name="name">What chooses it.</param>
    /// <param name="purpose">Its line in the list of commands.</param>
    /// <param name="groups">Its flags.</param>
    /// <param name="defaults">Makes the settings that the flags change.</param>
    /// <param name="run">Does its work.</param>
    /// <param name="usage">What the help says before the flags.</param>
    /// <param name="examples">What it says after them.</param>
    public static Subcommand Of<TSettings>(
        string name, string purpose, FlagGroup<TSettings>[] groups, Func<TSettings> defaults, Action<TSettings, Invocation> run,
        string usage, string examples)
        where TSettings : CommandSettings => new(name, purpose, invocation =>
        {
            TSettings settings = defaults();
            var (given, paths) = new FlagParser<TSettings>(groups).Parse(invocation.Arguments);
            settings.Take(given, paths);
            invocation.Log.Verbosity = settings.Verbosity;
            if (settings.ShowsHelp)
                invocation.Console.Write($"{usage}\n{Help.Flags(groups, defaults())}\n{examples}\n");
            else if (settings.ShowsVersion)
                invocation.Console.WriteLine(invocation.Version);
            else
                run(settings, invocation);
        });
}
