using System.Globalization;
using System.Text;

namespace Blend.Plot;

/// <summary>Names and numbers as a plot shows them.</summary>
internal static class Labels
{
    /// <summary>
    /// At most <paramref name="most"/> characters, all of which XML allows. The middle is left out, since long names
    /// tend to differ at their ends.
    /// </summary>
    public static string Shorten(string text, int most)
    {
        Rune[] letters = [.. text.EnumerateRunes()
            .Select(letter => Rune.IsControl(letter) || letter.Value is 0xFFFE or 0xFFFF ? Rune.ReplacementChar : letter)];
        return letters.Length <= most
            ? string.Concat(letters)
            : $"{string.Concat(letters[..(most / 2)])}…{string.Concat(letters[^((most - 1) / 2)..])}";
    }

    /// <summary>A generous guess at a text's width in font sizes. The viewer chooses the font, so it cannot be measured.</summary>
    public static double Width(string text) => text.EnumerateRunes()
        .Sum(letter => !letter.IsAscii || letter.Value is 'm' or 'w' or 'M' or 'W' or '%' ? 1 : Rune.IsUpper(letter) ? 0.75 : 0.62);

    public static string Count(long count, string one, string many) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {(count == 1 ? one : many)}");

    /// <summary>The largest unit that <paramref name="bases"/> fill.</summary>
    public static (string Name, double Bases) Unit(double bases) => bases switch
    {
        >= 1e9 => ("Gb", 1e9),
        >= 1e6 => ("Mb", 1e6),
        >= 1e3 => ("kb", 1e3),
        _ => ("bp", 1),
    };

    public static string Decimal(double value) => value.ToString("0.###", CultureInfo.InvariantCulture);

    /// <summary>The smallest of 1, 2, 5, 10, 20 and so on that reaches <paramref name="least"/>.</summary>
    public static double RoundStep(double least)
    {
        double power = 1;
        while (5 * power < least)
            power *= 10;
        return power >= least ? power : 2 * power >= least ? 2 * power : 5 * power;
    }
}
