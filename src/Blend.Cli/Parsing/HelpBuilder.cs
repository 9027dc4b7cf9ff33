using System.Text;

namespace Blend.Cli.Parsing;

/// <summary>Lays out a command's help from its table of flags, so that the help cannot go stale.</summary>
internal sealed class HelpBuilder
{
    private const int NameWidth = 25;

    private readonly StringBuilder _text = new();

    public HelpBuilder Text(string lines)
    {
        _text.AppendLine(lines);
        return this;
    }

    public HelpBuilder Table(string title, IEnumerable<(string Name, string Meaning)> rows)
    {
        _text.AppendLine().AppendLine(title + ":");
        foreach ((string name, string meaning) in rows)
            _text.Append("  ").Append(name.PadRight(NameWidth)).Append(' ').AppendLine(meaning);
        return this;
    }

    public HelpBuilder Flags<TSettings>(IEnumerable<FlagGroup<TSettings>> groups, TSettings defaults, bool withRare = true)
    {
        foreach (FlagGroup<TSettings> group in groups)
        {
            Flag<TSettings>[] shown = [.. group.Flags.Where(flag => withRare || !flag.IsRare)];
            if (shown.Length > 0)
                Table(group.Title, shown.Select(flag => (Usage(flag), flag.Meaning(defaults))));
        }
        return this;
    }

    public override string ToString() => _text.ToString();

    private static string Usage<TSettings>(Flag<TSettings> flag) => string.Join(", ", flag.Spellings)
        + (flag.ValueName is null ? "" : flag.ImpliedValue is null ? $" {flag.ValueName}" : $"[={flag.ValueName}]");
}
