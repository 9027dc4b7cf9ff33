using System.Globalization;
using System.Text;
using Blend.Files;
using Blend.Platform;
using Blend.Reading;

namespace Blend.Splicing;

/// <summary>Reads introns from BED, and splice scores from five-column text. Either may be compressed.</summary>
internal sealed class SpliceFiles : IDisposable
{
    // A first pass scores an intron up to 3 for each of its signals.
    private const int LeastFirstPassScore = 5;

    private const int LongestLine = 1 << 20, Bed12 = 12, LongestQuote = 40;

    private readonly TextCursor _text;
    private readonly TextBuffer _line = new();
    private readonly List<Range> _fields = [];
    private readonly PositionTable _table;
    private long _lineNumber = 1;

    private SpliceFiles(string path)
    {
        _table = new PositionTable(InputFiles.DisplayName(path));
        _text = new TextCursor(new InputBuffer(InputFiles.Open(path), _table.Source), threads: 1, expected: "a table of splice sites");
    }

    /// <summary>Both <see cref="Site"/>s of each intron in a BED file.</summary>
    public static PositionTable ReadSites(string path) => Read(path, file => file.ReadIntrons((start, end, strand) =>
    {
        file.Add(start, new Site(strand, IsClosing: false).Packed);
        file.Add(end, new Site(strand, IsClosing: true).Packed);
    }));

    /// <summary>At each end of each intron in a BED file, its other end.</summary>
    public static PositionTable ReadJumps(string path, bool isFirstPass) => Read(path, file => file.ReadIntrons((start, end, _) =>
    {
        if (isFirstPass && file.Score(4) < LeastFirstPassScore)
            return;
        file.Add(start, end);
        file.Add(end, start);
    }));

    /// <summary>The <see cref="Site"/>s in lines of sequence, offset, strand, D or A, and score.</summary>
    public static PositionTable ReadScores(string path) => Read(path, file => file.ReadScore());

    public void Dispose() => _text.Dispose();

    private static PositionTable Read(string path, Action<SpliceFiles> readLine)
    {
        using var file = new SpliceFiles(path);
        while (file.NextLine())
            readLine(file);
        return file._table.Seal();
    }

    private void ReadScore()
    {
        int position = Position(Field(1), "offset");
        GeneStrand strand = Field(2) switch
        {
            [(byte)'+'] => GeneStrand.Plus,
            [(byte)'-'] => GeneStrand.Minus,
            var other => throw Fault($"the strand is {Quote(other)}, not + or -"),
        };
        if (Field(3) is not [(byte)'D' or (byte)'A'])
            throw Fault($"the site is {Quote(Field(3))}, not D or A");
        Add(position, new Site(strand, IsClosing: Field(3)[0] == 'A' == (strand == GeneStrand.Plus), Score(4)).Packed);
    }

    // A line of twelve columns is a transcript, whose introns lie between its blocks. A shorter one is an intron.
    private void ReadIntrons(Action<int, int, GeneStrand> add)
    {
        int start = Position(Field(1), "start"), end = Position(Field(2), "end");
        if (end <= start)
            throw Fault($"the end {end} is not after the start {start}");
        GeneStrand strand = (_fields.Count > 5 ? Field(5) : "."u8) switch
        {
            [(byte)'+'] => GeneStrand.Plus,
            [(byte)'-'] => GeneStrand.Minus,
            [(byte)'.' or (byte)'?'] => GeneStrand.Either,
            var other => throw Fault($"the strand is {Quote(other)}, not +, - or ."),
        };
        if (_fields.Count < Bed12)
        {
            add(start, end, strand);
            return;
        }

        int blocks = Position(Field(9), "block count");
        List<int> sizes = Positions(Field(10), "block size"), offsets = Positions(Field(11), "block start");
        if (sizes.Count != blocks || offsets.Count != blocks)
            throw Fault($"{blocks} blocks have {sizes.Count} sizes and {offsets.Count} starts");
        for (int i = 0, reached = 0; i < blocks; reached = offsets[i] + sizes[i], i++)
        {
            if (offsets[i] < reached || (long)offsets[i] + sizes[i] > end - start)
                throw Fault($"block {i + 1} overlaps the one before it, or runs past the end");
            if (i > 0 && offsets[i] > reached)
                add(start + reached, start + offsets[i], strand);
        }
    }

    // Moves to the next line that holds data.
    private bool NextLine()
    {
        while (true)
        {
            for (int previous = 0, next; (next = _text.Peek()) is '\n' or '\r'; previous = next)
            {
                _lineNumber += (previous, next) is ('\r', '\n') ? 0 : 1;
                _text.Skip(1);
            }
            if (_text.Peek() == TextCursor.End)
                return false;
            if (!_text.TryReadLine(_line, LongestLine))
                throw Fault($"it is longer than {LongestLine} bytes");
            SplitLine();
            if (_fields.Count > 0 && !IsHeader(Field(0)))
                return true;
        }
    }

    private static bool IsHeader(ReadOnlySpan<byte> field)
    {
        ReadOnlySpan<byte> word = field.IndexOf((byte)' ') is >= 0 and int space ? field[..space] : field;
        return word is [(byte)'#', ..] || word.SequenceEqual("track"u8) || word.SequenceEqual("browser"u8);
    }

    // With tabs between the columns a name may hold spaces, or be empty.
    private void SplitLine()
    {
        ReadOnlySpan<byte> line = _line.Written.TrimEnd(" \t"u8);
        int start = line.StartsWith(Encoding.UTF8.Preamble) ? Encoding.UTF8.Preamble.Length : 0;
        bool hasTabs = line.Contains((byte)'\t');
        _fields.Clear();
        foreach (Range field in line[start..].Split((byte)(hasTabs ? '\t' : ' ')))
        {
            if (hasTabs || field.End.Value > field.Start.Value)
                _fields.Add((start + field.Start.Value)..(start + field.End.Value));
        }
    }

    private void Add(int position, int value) =>
        _table.Add(Field(0).IsEmpty ? throw Fault("the sequence has no name") : Field(0), new Mark(position, value));

    private ReadOnlySpan<byte> Field(int column) =>
        column < _fields.Count ? _line.Written[_fields[column]].Trim((byte)' ') : throw Fault($"column {column + 1} is missing");

    private int Position(ReadOnlySpan<byte> text, string name) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number)
            ? number
            : throw Fault($"the {name} is {Quote(text)}, not a whole number from 0 to {int.MaxValue}");

    private List<int> Positions(ReadOnlySpan<byte> text, string name)
    {
        List<int> numbers = [];
        text = text.TrimEnd((byte)',');
        foreach (Range item in text.Split((byte)','))
            numbers.Add(Position(text[item], name));
        return numbers;
    }

    private double Score(int column) =>
        double.TryParse(Field(column), NumberStyles.Float, CultureInfo.InvariantCulture, out double score) && double.IsFinite(score)
            ? score
            : throw Fault($"the score is {Quote(Field(column))}, not a number");

    private static string Quote(ReadOnlySpan<byte> text)
    {
        byte[] start = text[..Math.Min(text.Length, LongestQuote)].ToArray();
        return $"'{string.Concat(start.Select(code => code is >= 32 and < 127 ? (char)code : '?'))}'";
    }

    private BlendException Fault(string cause)
    {
        _text.ThrowIfDamaged();
        return new BlendException($"{_table.Source}: line {_lineNumber}: {cause}");
    }
}
