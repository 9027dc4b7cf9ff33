using System.Runtime.InteropServices;
using System.Text;
using Blend.Sequences;

namespace Blend.Splicing;

/// <summary>A value at a boundary between two bases, which is named by the number of bases before it.</summary>
internal readonly record struct Mark(int Position, int Value) : IComparable<Mark>
{
    public int CompareTo(Mark other) => Position != other.Position ? Position.CompareTo(other.Position) : Value.CompareTo(other.Value);
}

/// <summary>
/// Marks on sequences that are known by name, so that a table can be read before the reference is. Read-only once sealed.
/// </summary>
internal sealed class PositionTable(string source)
{
    private readonly Dictionary<string, int> _numbers = [];
    private readonly List<List<Mark>> _marks = [];
    private readonly SequenceCatalog _names = new();
    private int _latest;

    /// <summary>The file that it came from.</summary>
    public string Source => source;

    public SequenceCatalog Names => _names;

    /// <summary>The marks from one position up to, but not including, another.</summary>
    public static ReadOnlySpan<Mark> Between(ReadOnlySpan<Mark> marks, int from, int to)
    {
        marks = marks[CountBefore(marks, from)..];
        return marks[..CountBefore(marks, to)];
    }

    public void Add(ReadOnlySpan<byte> name, Mark mark)
    {
        if (_marks.Count == 0 || !name.SequenceEqual(_names.Name(_latest)))
        {
            string key = Encoding.Latin1.GetString(name);
            if (_numbers.TryAdd(key, _marks.Count))
            {
                _marks.Add([]);
                _names.Add(name, 1);
            }
            _latest = _numbers[key];
        }
        _marks[_latest].Add(mark);
    }

    /// <summary>Sorts the marks and drops repeated ones.</summary>
    public PositionTable Seal()
    {
        _names.Seal();
        foreach (List<Mark> marks in _marks)
        {
            marks.Sort();
            int kept = 1;
            for (int i = 1; i < marks.Count; i++)
            {
                if (marks[i] != marks[kept - 1])
                    marks[kept++] = marks[i];
            }
            CollectionsMarshal.SetCount(marks, kept);
            marks.TrimExcess();
        }
        return this;
    }

    /// <summary>A sequence's marks in order.</summary>
    public ReadOnlySpan<Mark> On(ReadOnlySpan<byte> name) =>
        _names.Find(name) is >= 0 and int found ? CollectionsMarshal.AsSpan(_marks[found]) : [];

    /// <summary>Whether it has no marks on these sequences, as when one file says chr1 and the other 1.</summary>
    public bool IsForeignTo(SequenceCatalog catalog) =>
        Enumerable.Range(0, _names.Count).All(i => catalog.Find(_names.Name(i)) < 0);

    private static int CountBefore(ReadOnlySpan<Mark> marks, int position)
    {
        int found = marks.BinarySearch(new Mark(position, int.MinValue));
        return found < 0 ? ~found : found;
    }
}
