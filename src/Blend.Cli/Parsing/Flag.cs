using System.Globalization;

namespace Blend.Cli.Parsing;

/// <summary>One option of a command whose choices are gathered in a <typeparamref name="TSettings"/>.</summary>
/// <param name="Names">Its spellings, apart by spaces.</param>
/// <param name="ValueName">What the help calls its value, or null for a switch.</param>
/// <param name="Help">What it does.</param>
/// <param name="Apply">Its effect.</param>
internal sealed record Flag<TSettings>(string Names, string? ValueName, string Help, Action<TSettings, FlagValue> Apply)
{
    /// <summary>Reads its current value, for the help.</summary>
    public Func<TSettings, object>? Default { get; init; }

    /// <summary>For a flag whose value is optional, and so counts only after "=": the value that it has without one.</summary>
    public string? ImpliedValue { get; init; }

    /// <summary>Whether its value names an input, which no output may overwrite.</summary>
    public bool ReadsFile { get; init; }

    public string[] Spellings => Names.Split(' ');

    public static Flag<TSettings> Switch(string names, string help, Action<TSettings> apply) =>
        new(names, null, help, (settings, _) => apply(settings));

    public static Flag<TSettings> Valued(
        string names, string valueName, string help, Func<TSettings, object>? current, Action<TSettings, FlagValue> apply) =>
        new(names, valueName, help, apply) { Default = current };

    public Flag<TSettings> Reading() => this with { ReadsFile = true };

    /// <summary>Its help, with its default in brackets.</summary>
    public string Meaning(TSettings defaults) =>
        Default is null ? Help : string.Create(CultureInfo.InvariantCulture, $"{Help} [{Default(defaults)}]");
}

/// <summary>Flags that the help lists under one heading.</summary>
internal sealed record FlagGroup<TSettings>(string Title, Flag<TSettings>[] Flags);
