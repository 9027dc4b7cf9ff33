using System.Globalization;
using System.Security;
using System.Text;

namespace Blend.Plot;

/// <summary>An SVG document under construction. Text from the input enters only through <see cref="Text"/>, which escapes it.</summary>
internal sealed class Svg
{
    public const int FontSize = 12;

    private readonly StringBuilder _markup = new();

    /// <summary>Opens the document, on a white page.</summary>
    public void Begin(double width, double height)
    {
        string style = $"font-family=\"Helvetica, Arial, sans-serif\" font-size=\"{FontSize}\" fill=\"#222\"";
        Add($"<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" {style}>");
        Add($"<rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>");
    }

    public void Add(FormattableString markup) => _markup.Append(markup.ToString(CultureInfo.InvariantCulture)).Append('\n');

    /// <summary>Writes a line of text whose middle, from top to bottom, is at the point. Upright text reads from below.</summary>
    public void Text(double x, double y, string text, string anchor, bool upright = false, bool bold = false)
    {
        const double BaselineDrop = 0.35 * FontSize;
        (x, y) = upright ? (x + BaselineDrop, y) : (x, y + BaselineDrop);
        string turn = upright ? string.Create(CultureInfo.InvariantCulture, $" transform=\"rotate(-90 {x:0.#} {y:0.#})\"") : "";
        string weight = bold ? " font-weight=\"bold\"" : "";
        Add($"<text x=\"{x:0.#}\" y=\"{y:0.#}\" text-anchor=\"{anchor}\"{turn}{weight}>{SecurityElement.Escape(text)}</text>");
    }

    public override string ToString() => _markup.ToString();
}
