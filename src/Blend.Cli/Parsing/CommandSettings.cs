using Blend.Cli.Logging;

namespace Blend.Cli.Parsing;

/// <summary>What any command line holds. Each command adds the values of its own flags.</summary>
internal abstract class CommandSettings
{
    /// <summary>The arguments that are not options.</summary>
    public List<string> Paths { get; } = [];

    /// <summary>The spellings of each flag that was given.</summary>
    public List<string[]> Given { get; } = [];

    public Verbosity Verbosity { get; set; } = Verbosity.Progress;

    public bool ShowsHelp { get; set; }

    public bool ShowsVersion { get; set; }

    public bool IsGiven(string flag) => Given.Exists(spellings => spellings.Contains(flag));

    /// <summary>Refuses any of the flags that was given, because it would do nothing or mislead.</summary>
    public void Refuse(string circumstance, params string[] flags)
    {
        if (Array.Find(flags, IsGiven) is { } flag)
            throw new BlendException($"{flag} does not apply {circumstance}");
    }

    /// <summary>Refuses any flag that was given but these.</summary>
    public void RefuseAllBut(string circumstance, params string[] flags) =>
        Refuse(circumstance, [.. Given.Where(spellings => !spellings.Any(flags.Contains)).Select(spellings => spellings[0])]);
}
