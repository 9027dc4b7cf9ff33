namespace Blend.Sam;

/// <summary>What the header of a file of reads says of their origin.</summary>
/// <param name="Groups">Its read groups.</param>
/// <param name="Programs">Its @PG lines, each with an ID.</param>
/// <param name="Comments">Its @CO lines.</param>
internal sealed record ReadOrigin(List<ReadGroup> Groups, List<string> Programs, List<string> Comments)
{
    public ReadOrigin()
        : this([], [], [])
    {
    }
}

/// <summary>The @PG lines of several files in one header, where each must have an ID of its own and name its predecessor by it.</summary>
internal sealed class ProgramHistory
{
    private readonly List<string> _lines = [];

    // For each ID in use, the last number that was tried after it.
    private readonly Dictionary<string, int> _taken = [];
    private readonly Dictionary<string, Dictionary<string, string>> _idsByHistory = [];

    public IReadOnlyList<string> Lines => _lines;

    /// <summary>Adds one file's lines, unless an earlier file had the very same, and returns what its IDs have become.</summary>
    public IReadOnlyDictionary<string, string> Add(IReadOnlyList<string> programs)
    {
        string history = string.Join('\n', programs);
        if (_idsByHistory.TryGetValue(history, out Dictionary<string, string>? known))
            return known;
        string[] lines = [.. programs.DistinctBy(Id)];
        Dictionary<string, string> ids = _idsByHistory[history] = lines.ToDictionary(Id, line => Claim(Id(line)));
        _lines.AddRange(lines.Select(line => HeaderLine.With(HeaderLine.With(line, "ID:", id => ids[id]), "PP:", ids.GetValueOrDefault)));
        return ids;
    }

    /// <summary>The line of the program that comes next: after the last one that has no successor yet.</summary>
    public string NextLine(string id, string name, string version, string command)
    {
        HashSet<string?> followed = [.. _lines.Select(line => HeaderLine.Value(line, "PP:"))];
        string link = _lines.Select(Id).LastOrDefault(last => !followed.Contains(last)) is { } previous ? $"\tPP:{previous}" : "";
        string oneField = string.Concat(command.Select(letter => char.IsControl(letter) ? ' ' : letter));
        return $"@PG\tID:{Claim(id)}\tPN:{name}{link}\tVN:{version}\tCL:{oneField}";
    }

    private static string Id(string line) => HeaderLine.Value(line, "ID:")!;

    // As in samtools, a second "name" becomes "name.1".
    private string Claim(string wanted)
    {
        string id = wanted;
        while (!_taken.TryAdd(id, 0))
            id = $"{wanted}.{++_taken[wanted]}";
        return id;
    }
}
