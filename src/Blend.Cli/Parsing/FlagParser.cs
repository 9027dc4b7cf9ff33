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
                ? new Option<bool>(name, aliases) { Arity = ArgumentArity.Zero }
                : new Option<string[]>(name, aliases));
        }
        // Without response files, because "@RG" is a read group.
        IReadOnlyList<Token> tokens = command.Parse(SpellOut(args), new ParserConfiguration { ResponseFileTokenReplacer = null }).Tokens;

        (List<(Flag<TSettings>, FlagValue)> given, List<string> paths) = ([], []);
        for (int i = 0; i < tokens.Count; i++)
        {
            string text = tokens[i].Value;
            if (tokens[i].Type == TokenType.Option)
                given.Add((_byName[text], new FlagValue(text, _byName[text].ValueName is null ? "" : tokens[++i].Value)));
            else if (tokens[i].Type != TokenType.DoubleDash)
                paths.Add(text);
        }
        return (given, paths);
    }

    // Does what the parser cannot: completes unique prefixes, binds each value to its option, and refuses what it would take for a file.
    private List<string> SpellOut(string[] args)
    {
        // The parser drops a first argument that is the command's name, which a file may be called too.
        List<string> spelled = ["blend"];
        var rest = new Queue<string>(args);
        while (rest.TryDequeue(out string? arg))
        {
            if (arg == "--")
                return [.. spelled, arg, .. rest];
            spelled.AddRange(arg is not ['-', _, ..] ? [arg] : arg[1] == '-' ? SpellOutLong(arg, rest) : SpellOutBundle(arg, rest));
        }
        return spelled;
    }

    private string[] SpellOutLong(string arg, Queue<string> rest)
    {
        string[] parts = arg.Split('=', 2);
        string name = Complete(parts[0]);
        Flag<TSettings> flag = _byName[name];
        if (flag.ValueName is null)
            return parts.Length == 1 ? [name] : throw new BlendException($"{name} takes no value");
        if (parts.Length == 2)
            return Bound(name, parts[1]);
        // What follows an optional value's flag is a file, but minimap2 takes "--frag no", and no file is called that.
        bool isAnswered = rest.TryPeek(out string? next) && next is "yes" or "no" && flag.ValueName == "yes|no";
        return Bound(name, flag.ImpliedValue is null || isAnswered ? NextValue(name, rest) : flag.ImpliedValue);
    }

    private string[] SpellOutBundle(string arg, Queue<string> rest)
    {
        string name = arg[..2], tail = arg[2..];
        if (!_byName.TryGetValue(name, out Flag<TSettings>? flag))
            throw Unknown(name);
        if (flag.ValueName is not null)
            return Bound(name, tail.Length > 0 ? tail : NextValue(name, rest));
        return tail.Length == 0 ? [name] : [name, .. SpellOutBundle($"-{tail}", rest)];
    }

    private string Complete(string prefix)
    {
        if (_byName.ContainsKey(prefix))
            return prefix;
        return FlagSeniority.Oldest(_byName.Keys.Where(name => prefix != "--" && name.StartsWith(prefix, StringComparison.Ordinal))) switch
        {
            [] => throw Unknown(prefix),
            [string name] => name,
            var names => throw new BlendException($"option {prefix} could be any of {string.Join(", ", names)}"),
        };
    }

    private static string NextValue(string name, Queue<string> rest) =>
        rest.TryDequeue(out string? value) ? value : throw new BlendException($"{name} needs a value");

    // After "=" the parser takes any text for a value, even one that looks like an option. It would drop an empty one.
    private static string[] Bound(string name, string value) => value.Length == 0 ? [name, value] : [$"{name}={value}"];

    private BlendException Unknown(string name) =>
        new($"unknown option {name}{Suggestion.For(name, _byName.Keys.Where(known => known.Length > 2 && name.Length > 2))}");
}
