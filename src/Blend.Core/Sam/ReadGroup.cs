using System.Text;

namespace Blend.Sam;

/// <summary>A SAM read group: its header line, and the ID by which records refer to it.</summary>
internal sealed record ReadGroup(string Line, string Id)
{
    public string? Sample => HeaderLine.Value(Line, "SM:");

    /// <summary>Reads a header line as it is typed in a shell, with a backslash and a t for each tab.</summary>
    /// <remarks>A script's unset variable leaves an empty field or an empty value. SAM allows neither, so they are left out.</remarks>
    public static ReadGroup Parse(string typed, Action<string> warn)
    {
        string[] parts =
            string.Join('\\', typed.Split(@"\\").Select(part => part.Replace(@"\t", "\t", StringComparison.Ordinal))).Split('\t');
        if (parts[0] != "@RG")
            throw Refuse(@"it must start with @RG\t");
        foreach (string blank in parts.Where(HasNoValue))
            warn($"-R gives no value for {blank[..2]}, which is left out");
        string[] fields = [.. parts.Skip(1).Where(field => field.Length > 0 && !HasNoValue(field))];
        if (fields.FirstOrDefault(field => !HeaderLine.IsField(field)) is { } bad)
            throw Refuse($"'{bad}' is not of the form XX:value");
        if (fields.CountBy(field => field[..2]).FirstOrDefault(name => name.Value > 1).Key is { } repeated)
            throw Refuse($"it has {repeated} twice");
        string line = string.Join('\t', ["@RG", .. fields]), id = HeaderLine.Value(line, "ID:") ?? throw Refuse("it has no ID");
        return Ascii.IsValid(id) ? new ReadGroup(line, id) : throw Refuse("SAM allows only ASCII characters in its ID");

        static bool HasNoValue(string field) => field is [_, _, ':'];

        BlendException Refuse(string reason) => new($"bad read group '{typed}': {reason}");
    }

    /// <summary>The sound fields of a line from a file's header, or null if it declares no read group.</summary>
    public static ReadGroup? Salvage(ReadOnlySpan<byte> line) =>
        HeaderLine.Salvage(line, "@RG") is { } sound ? new ReadGroup(sound, HeaderLine.Value(sound, "ID:")!) : null;
}
