using System.Text;
using Blend.Platform;

namespace Blend.Sam;

/// <summary>A SAM read group: its header line, and the ID by which records refer to it.</summary>
internal sealed record ReadGroup(string Line, string Id)
{
    public string? Sample => Value(Line.Split('\t'), "SM:");

    /// <summary>Reads a header line as it is typed in a shell, with a backslash and a t for each tab.</summary>
    public static ReadGroup Parse(string typed)
    {
        string line = string.Join('\\', typed.Split(@"\\").Select(part => part.Replace(@"\t", "\t", StringComparison.Ordinal)));
        string[] fields = line.Split('\t');
        if (fields[0] != "@RG")
            throw Refuse(@"it must start with @RG\t");
        if (fields.Skip(1).FirstOrDefault(field => !IsField(field)) is { } bad)
            throw Refuse($"'{bad}' is not of the form XX:value");
        if (fields.Skip(1).CountBy(field => field[..2]).FirstOrDefault(name => name.Value > 1).Key is { } repeated)
            throw Refuse($"it has {repeated} twice");
        string id = Value(fields, "ID:") ?? throw Refuse("it has no ID");
        return Ascii.IsValid(id) ? new ReadGroup(line, id) : throw Refuse("SAM allows only ASCII characters in its ID");

        BlendException Refuse(string reason) => new($"bad read group '{typed}': {reason}");
    }

    /// <summary>The sound fields of a line from a file's header, or null if it declares no read group.</summary>
    public static ReadGroup? Salvage(ReadOnlySpan<byte> line)
    {
        if (!SamText.Cut(ref line).SequenceEqual("@RG"u8))
            return null;
        var fields = new List<string>();
        var escaped = new TextBuffer();
        while (!line.IsEmpty)
        {
            // The ID is escaped as the RG tags will be, so that they still match.
            ReadOnlySpan<byte> field = SamText.Cut(ref line);
            escaped.Clear();
            escaped.AppendEscaped(field, field.StartsWith("ID:"u8) ? SamText.Printable : SamText.LineBytes);
            fields.Add(Encoding.UTF8.GetString(escaped.Written));
        }
        string[] sound = ["@RG", .. fields.Where(IsField).DistinctBy(field => field[..2])];
        return Value(sound, "ID:") is { } id ? new ReadGroup(string.Join('\t', sound), id) : null;
    }

    private static bool IsField(string field) => field is [char first, char second, ':', _, ..]
        && char.IsAsciiLetter(first) && char.IsAsciiLetterOrDigit(second) && !field.Any(char.IsControl);

    private static string? Value(string[] fields, string prefix) =>
        Array.Find(fields, field => field.StartsWith(prefix, StringComparison.Ordinal))?[prefix.Length..];
}
