using System.Globalization;
using Blend.Pipeline;

namespace Blend.Cli.Parsing;

/// <summary>The text given to a flag, with the ways to read it. Each refuses bad text in a line that names the flag.</summary>
internal readonly record struct FlagValue(string Flag, string Text)
{
    /// <summary>A count as it would be typed.</summary>
    public static string Abbreviate(long count) => count > 0 && count % 1_000_000 == 0 ? $"{count / 1_000_000}M" : $"{count}";

    /// <summary>A whole number, which may be written with k, M or G, and then also with a b for bases or bytes.</summary>
    public long Long(long least, long most)
    {
        string text = Text.ToUpperInvariant() is [.., 'K' or 'M' or 'G', 'B'] ? Text[..^1] : Text;
        double unit = text.ToUpperInvariant() switch { [.., 'K'] => 1e3, [.., 'M'] => 1e6, [.., 'G'] => 1e9, _ => 1 };
        double number = Parse(unit == 1 ? text : text[..^1]) * unit;
        if (Math.Abs(number - Math.Round(number)) > 1e-3)
            throw Refuse("it must be a whole number");
        if (number < least && most >= int.MaxValue)
            throw Refuse($"it must be at least {least}");
        return number >= least && number <= most ? (long)Math.Round(number) : throw Refuse($"it must be from {least} to {most}");
    }

    public int Int(int least, int most) => (int)Long(least, most);

    /// <summary>A count for which 0 means 1, as it does to minimap2. Scripts arrive at it by taking 1 from the number of cores.</summary>
    public int AtLeastOne(int most) => Math.Max(1, Int(0, most));

    /// <summary>A count of bases or bytes, whose only upper bound is what arithmetic on it allows.</summary>
    public long Size(long least) => Long(least, long.MaxValue / 2);

    public double Number(double least, double most) => Parse(Text) is var number && number >= least && number <= most
        ? number
        : throw Refuse(string.Create(CultureInfo.InvariantCulture, $"it must be from {least} to {most}"));

    /// <summary>One value, or two with a comma between them.</summary>
    public (FlagValue First, FlagValue? Second) Pair() => Text.Split(',') switch
    {
        [_] => (this, null),
        [string first, string second] => (this with { Text = first }, this with { Text = second }),
        _ => throw Refuse("it takes at most two values"),
    };

    /// <summary>Two whole numbers, or one that stands for both.</summary>
    public (int First, int Second) OneOrTwo(int least, int most)
    {
        (FlagValue first, FlagValue? second) = Pair();
        return (first.Int(least, most), (second ?? first).Int(least, most));
    }

    public Shard AsShard() =>
        Shard.Parse(Text) ?? throw Refuse($"it must be i/N, such as 2/8, with i from 1 to N and N at most {Shard.MaxCount}");

    public bool YesOrNo() => OneOf("yes", "y", "no", "n") < 2;

    public int OneOf(params string[] choices) =>
        Array.IndexOf(choices, Text) is >= 0 and int index ? index : throw Refuse($"it must be one of {string.Join(", ", choices)}");

    public BlendException Refuse(string reason) => new($"bad value '{Text}' for {Flag}: {reason}");

    private double Parse(string digits) =>
        double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number)
            ? number
            : throw Refuse("it is not a number");
}
