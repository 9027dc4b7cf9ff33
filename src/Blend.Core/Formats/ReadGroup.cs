namespace Blend.Formats;

/// <summary>A SAM read group: its header line, and the ID by which records refer to it.</summary>
internal sealed record ReadGroup(string Line, string Id)
{
    /// <summary>Reads a header line as it is typed in a shell, with a backslash and a t for each tab.</summary>
    public static ReadGroup Parse(string typed)
    {
        string line = string.Join('\\', typed.Split(@"\\").Select(part => part.Replace(@"\t", "\t", StringComparison.Ordinal)));
        string[] fields = line.Split('\t');
        if (fields[0] != "@RG")
            throw Refuse(@"it must start with @RG\t");
        if (fields.Skip(1).FirstOrDefault(field => field is not [_, _, ':', _, ..] || field.Any(char.IsControl)) is { } bad)
            throw Refuse($"'{bad}' is not of the form XX:value");
        return new ReadGroup(line, Array.Find(fields, field => field.StartsWith("ID:", StringComparison.Ordinal))?[3..] ?? throw Refuse("it has no ID"));

        BlendException Refuse(string reason) => new($"bad read group '{typed}': {reason}");
    }
}
