using System.Globalization;
using System.Text;
using Blend.Files;
using Blend.Platform;
using Blend.Reading;

namespace Blend.Plot;

/// <summary>Reads hits from any program's PAF, plain or compressed, in a file or a pipe.</summary>
internal sealed class PafReader : IDisposable
{
    private const int Columns = 12, LongestField = 1 << 16, LongestTag = 64, LongestQuote = 40;

    // Far above any chromosome, and low enough that a double holds every position exactly.
    private const long LargestNumber = 1L << 50;

    private static readonly string[] ColumnNames =
    [
        "query name", "query length", "query start", "query end", "strand", "target name", "target length", "target start",
        "target end", "match count", "alignment length", "mapping quality",
    ];

    private readonly InputBuffer _input;
    private readonly TextCursor _text;
    private readonly TextBuffer[] _fields = [.. ColumnNames.Select(_ => new TextBuffer())];
    private readonly TextBuffer _tag = new();
    private readonly char[] _key = new char[LongestField];
    private readonly Dictionary<string, PlotSequence> _queries = [], _targets = [];
    private readonly CigarTracer _cigar = new();
    private long _line = 1;

    public PafReader(string path, int threads = 1)
    {
        DisplayName = InputFiles.DisplayName(path);
        _input = new InputBuffer(InputFiles.Open(path), DisplayName);
        _text = new TextCursor(_input, threads, expected: "PAF");
    }

    public string DisplayName { get; }

    /// <summary>The first line whose CIGAR could not be followed, or 0.</summary>
    public long FirstBadCigar { get; private set; }

    private static ReadOnlySpan<byte> CigarTag => "cg:Z:"u8;

    /// <summary>Every hit, in the file's order. Blank lines, # comments and unmapped queries hold none.</summary>
    public IEnumerable<PlotHit> Hits()
    {
        // The cursor would refuse SAM too, with advice on turning it into reads.
        if (_input.Peek(4) is [(byte)'@', _, _, (byte)'\t', ..]
            && ForeignFormats.Describe(_input.Peek(ForeignFormats.SampleLength)) is not null)
            throw new BlendException($"{DisplayName}: this is SAM, not PAF; map without -a to get PAF");
        if (_text.Ahead.StartsWith(Encoding.UTF8.Preamble))
            _text.Skip(Encoding.UTF8.Preamble.Length);
        for (; _text.Peek() != TextCursor.End; _line++)
        {
            if (ReadColumns() && !_fields[4].Written.SequenceEqual("*"u8))
                yield return ReadHit();
            SkipRestOfLine();
        }
    }

    public void Dispose() => _text.Dispose();

    /// <summary>False for a line without a record.</summary>
    private bool ReadColumns()
    {
        int count = 0;
        do
        {
            _fields[count].Clear();
            ReadMore(_fields[count++], LongestField);
            if (!FieldAhead().IsEmpty)
                throw Fault($"the {ColumnNames[count - 1]} is longer than {LongestField} bytes");
        }
        while (count < Columns && SkipTab());

        // A name may start with # too, so only a line that is no record is taken for a comment.
        ReadOnlySpan<byte> first = _fields[0].Written;
        bool hasStrand = count > 4 && _fields[4].Written is [(byte)'+' or (byte)'-' or (byte)'*'];
        if (!hasStrand && (first is [(byte)'#', ..] || _fields.Take(count).All(field => field.Written.Trim((byte)' ').IsEmpty)))
            return false;
        if (!hasStrand && first is [(byte)'>' or (byte)'@', ..] or [(byte)'B', (byte)'A', (byte)'M', 1, ..])
            throw Fault("this looks like FASTA, FASTQ, SAM or BAM, not PAF; map without -a to get PAF");
        if (count < Columns)
            throw Fault($"PAF has at least {Columns} columns with tabs between them, and this line has {count}");
        return hasStrand ? true : throw Fault($"the strand is '{Quote(_fields[4].Written)}', not + or -");
    }

    private PlotHit ReadHit()
    {
        Interval query = ReadInterval(0, _queries), target = ReadInterval(5, _targets);
        (long matches, long columns, long quality) = (Number(9), Number(10), Number(11));
        if (quality > byte.MaxValue)
            throw Fault($"the mapping quality is {quality}, above {byte.MaxValue}");

        // Without an alignment, the match count covers seeds only and says little about identity, so the tags come first.
        (double? aligned, double? estimated, bool isSecondary) = (null, null, false);
        bool isReverse = _fields[4].Written[0] == '-';
        HitPiece[]? pieces = null;
        while (SkipTab())
        {
            _tag.Clear();
            ReadMore(_tag, CigarTag.Length);
            if (_tag.Written.SequenceEqual(CigarTag))
            {
                pieces = ReadCigar(query, target, isReverse);
                continue;
            }
            ReadMore(_tag, LongestTag);
            SkipField();
            ReadOnlySpan<byte> tag = _tag.Written;
            if (tag.StartsWith("de:f:"u8))
                aligned = 1 - Value(tag);
            else if (tag.StartsWith("dv:f:"u8))
                estimated = 1 - Value(tag);
            else if (tag.StartsWith("id:f:"u8))
                estimated = AsFraction(Value(tag));
            else if (tag.StartsWith("tp:A:"u8))
                isSecondary = tag[5..] is [(byte)'S' or (byte)'i', ..];
        }
        double identity = aligned ?? estimated ?? (double)matches / Math.Max(columns, 1);
        return new PlotHit(query, target, isReverse, isSecondary, (byte)quality, (float)Math.Clamp(identity, 0, 1)) { Pieces = pieces };
    }

    // As it streams by, so that a chromosome's CIGAR takes no memory.
    private HitPiece[]? ReadCigar(Interval query, Interval target, bool isReverse)
    {
        _cigar.Begin(query, target, isReverse);
        while (FieldAhead() is { IsEmpty: false } text)
        {
            _cigar.Read(text);
            _text.Skip(text.Length);
        }
        if (!_cigar.TryEnd(out HitPiece[]? pieces) && FirstBadCigar == 0)
            FirstBadCigar = _line;
        return pieces;
    }

    private Interval ReadInterval(int column, Dictionary<string, PlotSequence> known)
    {
        ReadOnlySpan<byte> name = _fields[column].Written;
        (long length, long start, long end) = (Number(column + 1), Number(column + 2), Number(column + 3));
        if (name.IsEmpty)
            throw Fault($"the {ColumnNames[column]} is empty");
        if (start > end)
            throw Fault($"the {ColumnNames[column + 2]}, {start}, is past the end, {end}");
        if (end > length)
            throw Fault($"the {ColumnNames[column + 3]}, {end}, is past the length, {length}");

        // Latin-1 keeps names apart that differ only in bytes which are not UTF-8.
        ReadOnlySpan<char> key = _key.AsSpan(0, Encoding.Latin1.GetChars(name, _key));
        if (!known.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(key, out PlotSequence? sequence))
        {
            string text = key.ToString();
            known[text] = sequence = new PlotSequence(Ascii.IsValid(name) ? text : Encoding.UTF8.GetString(name), length);
        }
        return sequence.Length == length
            ? new Interval(sequence, start, end)
            : throw Fault($"the {ColumnNames[column + 1]} of {Quote(name)} is {length}, but an earlier line gave {sequence.Length}");
    }

    private long Number(int column) =>
        long.TryParse(_fields[column].Written.Trim((byte)' '), NumberStyles.None, CultureInfo.InvariantCulture, out long number)
            && number <= LargestNumber
            ? number
            : throw Fault($"the {ColumnNames[column]} is '{Quote(_fields[column].Written)}', not a whole number from 0 to 2^50");

    // No hit has an identity of 1 % or less, so a percentage cannot be taken for a fraction.
    private static double AsFraction(double identity) => identity > 1 ? identity / 100 : identity;

    private double Value(ReadOnlySpan<byte> tag) =>
        double.TryParse(tag[5..], NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : throw Fault($"the tag '{Quote(tag)}' does not hold a number");

    // As much of the current field as the input's buffer holds; empty at the field's end.
    private ReadOnlySpan<byte> FieldAhead()
    {
        ReadOnlySpan<byte> ahead = _text.Ahead;
        return ahead.IndexOfAny("\t\n\r"u8) is >= 0 and int end ? ahead[..end] : ahead;
    }

    // Appends until the field ends or holds so many bytes.
    private void ReadMore(TextBuffer field, int limit)
    {
        while (field.Length < limit && FieldAhead() is { IsEmpty: false } text)
        {
            int count = Math.Min(text.Length, limit - field.Length);
            field.Append(text[..count]);
            _text.Skip(count);
        }
    }

    private void SkipField()
    {
        while (FieldAhead() is { IsEmpty: false } text)
            _text.Skip(text.Length);
    }

    private bool SkipTab() => SkipIf('\t');

    private void SkipRestOfLine()
    {
        while (SkipTab())
            SkipField();
        SkipIf('\r');
        SkipIf('\n');
    }

    private bool SkipIf(char expected)
    {
        bool found = _text.Peek() == expected;
        _text.Skip(found ? 1 : 0);
        return found;
    }

    private static string Quote(ReadOnlySpan<byte> text) => Labels.Shorten(Encoding.UTF8.GetString(text), LongestQuote);

    private BlendException Fault(string cause)
    {
        _text.ThrowIfDamaged();
        return new BlendException($"{DisplayName}, line {_line}: {cause}");
    }
}
