namespace Blend.Cli.Parsing;

/// <summary>Lays out a command's help from its table of flags, so that the help cannot go stale.</summary>
internal static class Help
{
    /// <summary>An empty line, the title, and a line for each row.</summary>
    public static string Table(string title, IEnumerable<(string Name, string Meaning)> rows) =>
        $"\n{title}:\n{string.Concat(rows.Select(row => $"  {row.Name,-25} {row.Meaning}\n"))}";

    public static string Flags<TSettings>(IEnumerable<FlagGroup<TSettings>> groups, TSettings defaults) =>
        string.Concat(groups.Select(group => Table(group.Title, group.Flags.Select(flag => (Usage(flag), flag.Meaning(defaults))))));

    private static string Usage<TSettings>(Flag<TSettings> flag) => string.Join(", ", flag.Spellings)
        + (flag.ValueName is null ? "" : flag.ImpliedValue is null ? $" {flag.ValueName}" : $"[={flag.ValueName}]");
}
