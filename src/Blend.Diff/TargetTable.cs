using System.Text;

namespace Blend.Diff;

/// <summary>Numbers the targets that two files name, and sees to it that they are of one reference.</summary>
internal sealed class TargetTable
{
    private readonly Dictionary<string, int> _numbers = [];
    private readonly List<(string Name, long Length, string File, int Sides)> _targets = [];

    public string this[int target] => _targets[target].Name;

    /// <summary>The number of a target that a file names. Its length is 0 where the file does not give it.</summary>
    public int Add(ReadOnlySpan<byte> bytes, long length, string file, int side)
    {
        string name = Encoding.UTF8.GetString(bytes);
        if (_numbers.TryAdd(name, _targets.Count))
            _targets.Add((name, length, file, 0));
        int number = _numbers[name];
        (_, long known, string source, int sides) = _targets[number];
        if (length != known && length != 0 && known != 0)
            throw new BlendException($"the references disagree: {name} has {known} bases in {source}, and {length} in {file}");
        _targets[number] = (name, Math.Max(length, known), known == 0 ? file : source, sides | (1 << side));
        return number;
    }

    /// <summary>The targets that one file alone has named so far. Throws if both have named some, and share none.</summary>
    public string[] Unshared(string a, string b)
    {
        string[] Of(int sides) => [.. _targets.Where(target => target.Sides == sides).Select(target => target.Name)];
        return (Of(1), Of(2), Of(3)) is ([string inA, ..], [string inB, ..], [])
            ? throw new BlendException($"the references disagree: they share no name; {a} has {inA}, and {b} has {inB}")
            : [.. Of(1), .. Of(2)];
    }
}
