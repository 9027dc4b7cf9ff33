using System.Globalization;

namespace Blend.Compare.Running;

/// <summary>Reads the figures that programs and tables print, with or without commas.</summary>
internal static class Numbers
{
    public static double Parse(string text) => double.TryParse(text, CultureInfo.InvariantCulture, out double value)
        ? value
        : throw new CompareException($"'{text}' is not a number");

    public static int Whole(string text) => (int)Parse(text);
}
