using Blend.Cli.Logging;

namespace Blend.Cli.Parsing;

/// <summary>What any command line holds. Each command adds the values of its own flags.</summary>
internal abstract class CommandSettings
{
    // The spellings of each flag that was given.
    private readonly List<string[]> _given = [];

    /// <summary>The arguments that are not options.</summary>
    public List<string> Paths { get; } = [];

    public Verbosity Verbosity { get; set; } = Verbosity.Progress;

    public bool ShowsHelp { get; set; }

    public bool ShowsVersion { get; set; }

    /// <summary>Applies this command's flags in order, and keeps the other arguments.</summary>
    public void Take<TSettings>(List<(Flag<TSettings> Flag, FlagValue Value)> given, List<string> paths)
        where TSettings : CommandSettings
    {
        given.ForEach(use => use.Flag.Apply((TSettings)this, use.Value));
        _given.AddRange(given.Select(use => use.Flag.Spellings));
        Paths.AddRange(paths);
    }

    public bool IsGiven(string flag) => _given.Exists(spellings => spellings.Contains(flag));

    /// <summary>Refuses any of the flags that was given, because it would do nothing or mislead.</summary>
    public void Refuse(string circumstance, params string[] flags)
    {
        if (Array.Find(flags, IsGiven) is { } flag)
            throw new BlendException($"{flag} does not apply {circumstance}");
    }

    /// <summary>Refuses any flag that was given but these.</summary>
    public void RefuseAllBut(string circumstance, params string[] flags) =>
        Refuse(circumstance, [.. _given.Where(spellings => !spellings.Any(flags.Contains)).Select(spellings => spellings[0])]);
}
