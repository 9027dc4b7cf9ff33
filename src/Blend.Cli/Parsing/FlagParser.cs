using System.CommandLine;
using System.CommandLine.Parsing;

namespace Blend.Cli.Parsing;

/// <summary>Reads a command line with getopt's habits: bundled letters, unique prefixes of long names, and options anywhere.</summary>
internal sealed class FlagParser<TSettings>(IReadOnlyList<FlagGroup<TSettings>> groups)
{
    private readonly Dictionary<string, Flag<TSettings>> _byName =
        groups.SelectMany(group => group.Flags).SelectMany(flag => flag.Spellings, (flag, name) => (name, flag)).ToDictionary();

    /// <summary>The flags in the order given, which the caller applies, and the other arguments.</summary>
    public (List<(Flag<TSettings> Flag, FlagValue Value)> Given, List<string> Paths) Parse(string[] args)
    {
        var command = new Command("blend") { new Argument<string[]>("files") };
        foreach (Flag<TSettings> flag in groups.SelectMany(group => group.Flags))
        {
            (string name, string[] aliases) = (flag.Spellings[0], flag.Spellings[1..]);
            command.Add(flag.ValueName is null
                ? new Option<bool>(name, aliases) { Arity = ArgumentArity.Zero } : new Option<string[]>(name, aliases));
        }
        // Without response files, because "@RG" is a read group.
        IReadOnlyList<Token> tokens = command.Parse(SpellOut(args), new ParserConfiguration { ResponseFileTokenReplacer = null }).Tokens;

        (List<(Flag<TSettings>, FlagValue)> given, List<string> paths) = ([], []);
        bool optionsEnded = false;
        for (int i = 0; i < tokens.Count; i++)
        {
            string text = tokens[i].Value;
            if (tokens[i].Type == TokenType.DoubleDash)
                optionsEnded = true;
            else if (tokens[i].Type != TokenType.Option)
                paths.Add(optionsEnded || text is not ['-', _, ..] ? text : throw Unknown(text));
            else if (_byName[text].ValueName is null)
                given.Add((_byName[text], new FlagValue(text, "")));
            else if (i + 1 < tokens.Count && tokens[i + 1].Type == TokenType.Argument)
                given.Add((_byName[text], new FlagValue(text, tokens[++i].Value)));
            else
                throw new BlendException($"{text} needs a value");
        }
        return (given, paths);
    }

    // Does what the parser cannot: completes unique prefixes, supplies optional values, and refuses what it would take for a file.
    private List<string> SpellOut(string[] args)
    {
        // The parser drops a first argument that is the command's name, which a file may be called too.
        List<string> spelled = ["blend"];
        bool optionsEnded = false;
        foreach (string arg in args)
        {
            optionsEnded |= arg == "--";
            spelled.AddRange(optionsEnded || arg is not ['-', _, ..] ? [arg] : arg[1] == '-' ? SpellOutLong(arg) : SpellOutBundle(arg));
        }
        return spelled;
    }

    private string[] SpellOutLong(string arg)
    {
        string[] parts = arg.Split('=', 2);
        string[] names = _byName.ContainsKey(parts[0])
            ? [parts[0]] : [.. _byName.Keys.Where(name => name.StartsWith(parts[0], StringComparison.Ordinal))];
        if (names.Length != 1)
            throw names.Length == 0
                ? Unknown(parts[0]) : new BlendException($"option {parts[0]} could be any of {string.Join(", ", names)}");
        Flag<TSettings> flag = _byName[names[0]];
        if (parts.Length == 2 && flag.ValueName is null)
            throw new BlendException($"{names[0]} takes no value");
        return (parts.Length == 2 ? parts[1] : flag.ImpliedValue) is { } value ? [names[0], value] : names;
    }

    private string[] SpellOutBundle(string arg)
    {
        // A negative number is some option's value, which that option will judge.
        if (char.IsAsciiDigit(arg[1]) && !_byName.ContainsKey(arg[..2]))
            return [arg];
        if (!_byName.TryGetValue(arg[..2], out Flag<TSettings>? flag))
            throw Unknown(arg[..2]);
        return arg.Length == 2 ? [arg] : flag.ValueName is null ? [arg[..2], .. SpellOutBundle($"-{arg[2..]}")] : [arg[..2], arg[2..]];
    }

    private BlendException Unknown(string name) =>
        new($"unknown option {name}{Suggestion.For(name, _byName.Keys.Where(known => known.Length > 2 && name.Length > 2))}");
}
