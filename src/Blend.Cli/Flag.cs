namespace Blend.Cli;

/// <summary>One option of the command line.</summary>
/// <param name="Names">Its spellings, apart by spaces.</param>
/// <param name="ValueName">What the help calls its value, or null for a switch.</param>
/// <param name="Help">What it does.</param>
/// <param name="Apply">Its effect.</param>
internal sealed record Flag(string Names, string? ValueName, string Help, Action<Settings, FlagValue> Apply)
{
    /// <summary>Reads its current value, for the help.</summary>
    public Func<Settings, object>? Default { get; init; }

    /// <summary>For a flag whose value is optional, and so counts only after "=": the value that it has without one.</summary>
    public string? ImpliedValue { get; init; }

    public string[] Spellings => Names.Split(' ');

    public static Flag Switch(string names, string help, Action<Settings> apply) => new(names, null, help, (settings, _) => apply(settings));

    public static Flag Valued(string names, string valueName, string help, Func<Settings, object>? current, Action<Settings, FlagValue> apply) =>
        new(names, valueName, help, apply) { Default = current };
}

/// <summary>Flags that the help lists under one heading.</summary>
internal sealed record FlagGroup(string Title, Flag[] Flags);
