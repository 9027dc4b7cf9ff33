using System.Buffers;
using System.Text;
using Blend.Platform;

namespace Blend.Sam;

/// <summary>A line of a SAM header is its kind, such as @RG, and then fields of the form XX:value, with tabs between.</summary>
internal static class HeaderLine
{
    public static bool IsField(string field) => field is [char first, char second, ':', _, ..]
        && char.IsAsciiLetter(first) && char.IsAsciiLetterOrDigit(second) && !field.Any(char.IsControl);

    /// <summary>The value of the field that starts with <paramref name="prefix"/>, or null.</summary>
    public static string? Value(string line, string prefix) =>
        Array.Find(line.Split('\t'), field => field.StartsWith(prefix, StringComparison.Ordinal))?[prefix.Length..];

    /// <summary>The line with another value in that field, if it has the field. A value of null removes it.</summary>
    public static string With(string line, string prefix, Func<string, string?> change) => string.Join('\t', line.Split('\t')
        .Select(field => !field.StartsWith(prefix, StringComparison.Ordinal) ? field
            : change(field[prefix.Length..]) is { } value ? prefix + value
            : null)
        .OfType<string>());

    /// <summary>The sound fields of a line from a file, or null if it is of another kind or has no ID.</summary>
    public static string? Salvage(ReadOnlySpan<byte> line, string kind)
    {
        if (!Ascii.Equals(SamText.Cut(ref line), kind))
            return null;
        var fields = new List<string>();
        while (!line.IsEmpty)
        {
            // An ID is escaped as the RG tags will be, so that they still match.
            ReadOnlySpan<byte> field = SamText.Cut(ref line);
            bool isId = field.StartsWith("ID:"u8) || field.StartsWith("PP:"u8) || field.StartsWith("PG:"u8);
            fields.Add(Escaped(field, isId ? SamText.Printable : SamText.LineBytes));
        }
        string sound = string.Join('\t', [kind, .. fields.Where(IsField).DistinctBy(field => field[..2])]);
        return Value(sound, "ID:") is null ? null : sound;
    }

    /// <summary>A comment line from a file, made safe to write, or null if the line is of another kind.</summary>
    public static string? SalvageComment(ReadOnlySpan<byte> line) => line.StartsWith("@CO\t"u8) ? Escaped(line, SamText.LineBytes) : null;

    private static string Escaped(ReadOnlySpan<byte> text, SearchValues<byte> allowed) =>
        Encoding.UTF8.GetString(text.ContainsAnyExcept(allowed) ? new TextBuffer().AppendEscaped(text, allowed).Written : text);
}
