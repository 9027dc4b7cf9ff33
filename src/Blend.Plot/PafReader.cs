using System.Globalization;
using System.Text;
using Blend.Files;
using Blend.Platform;
using Blend.Reading;

namespace Blend.Plot;

/// <summary>Reads hits from any program's PAF, plain or compressed, in a file or a pipe.</summary>
internal sealed class PafReader : IDisposable
{
    private const int Columns = 12, LongestField = 1 << 16, LongestQuote = 40;

    // Far above any chromosome, and low enough that a double holds every position exactly.
    private const long LargestNumber = 1L << 50;

    private static readonly string[] ColumnNames =
    [
        "query name", "query length", "query start", "query end", "strand", "target name", "target length", "target start",
        "target end", "match count", "alignment length", "mapping quality",
    ];

    private readonly InputBuffer _input;
    private readonly TextCursor _text;
    private readonly TextBuffer _record = new();
    private readonly List<Range> _columns = [];
    private readonly char[] _key = new char[LongestField];
    private readonly Dictionary<string, PlotSequence> _queries = [], _targets = [];
    private readonly CigarTracer _cigar = new();
    private long _line = 1;

    public PafReader(string path, int threads = 1)
    {
        DisplayName = InputFiles.DisplayName(path);
        _input = InputBuffer.Open(path);
        _text = new TextCursor(_input, threads, expected: "PAF");
    }

    public string DisplayName { get; }

    /// <summary>The first line whose CIGAR could not be followed, or 0.</summary>
    public long FirstBadCigar { get; private set; }

    private ReadOnlySpan<byte> this[int column] => _record.Written[_columns[column]];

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
            if (ReadColumns() && this[4] is not [(byte)'*'])
                yield return ReadHit();
        }
    }

    public void Dispose() => _text.Dispose();

    /// <summary>False for a line without a record.</summary>
    private bool ReadColumns()
    {
        if (!_text.TryReadColumns(_record, _columns, InputLimits.BamRecord))
            throw Fault($"it is over the limit of {InputLimits.BamRecord >> 30} GB");
        int count = _columns.Count;
        for (int column = 0; column < Math.Min(count, Columns); column++)
        {
            if (this[column].Length > LongestField)
                throw Fault($"the {ColumnNames[column]} is longer than {LongestField} bytes");
        }

        // A name may start with # too, so only a line that is no record is taken for a comment.
        ReadOnlySpan<byte> first = this[0];
        bool hasStrand = count > 4 && this[4] is [(byte)'+' or (byte)'-' or (byte)'*'];
        if (!hasStrand && (first is [(byte)'#', ..] || !_record.Written.ContainsAnyExcept(" \t"u8)))
            return false;
        if (!hasStrand && first is [(byte)'>' or (byte)'@', ..] or [(byte)'B', (byte)'A', (byte)'M', 1, ..])
            throw Fault("this looks like FASTA, FASTQ, SAM or BAM, not PAF; map without -a to get PAF");
        if (count < Columns)
            throw Fault($"PAF has at least {Columns} columns with tabs between them, and this line has {count}");
        return hasStrand ? true : throw Fault($"the strand is '{Quote(this[4])}', not + or -");
    }

    private PlotHit ReadHit()
    {
        Interval query = ReadInterval(0, _queries), target = ReadInterval(5, _targets);
        (long matches, long columns, long quality) = (Number(9), Number(10), Number(11));
        if (quality > byte.MaxValue)
            throw Fault($"the mapping quality is {quality}, above {byte.MaxValue}");

        // Without an alignment, the match count covers seeds only and says little about identity, so the tags come first.
        (double? aligned, double? estimated, bool isSecondary) = (null, null, false);
        bool isReverse = this[4][0] == '-';
        HitPiece[]? pieces = null;
        for (int column = Columns; column < _columns.Count; column++)
        {
            ReadOnlySpan<byte> tag = this[column];
            if (tag.StartsWith("cg:Z:"u8) && !_cigar.TryTrace(tag[5..], query, target, isReverse, out pieces))
                FirstBadCigar = FirstBadCigar == 0 ? _line : FirstBadCigar;
            else if (tag.StartsWith("de:f:"u8))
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

    private Interval ReadInterval(int column, Dictionary<string, PlotSequence> known)
    {
        ReadOnlySpan<byte> name = this[column];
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
        long.TryParse(this[column].Trim((byte)' '), NumberStyles.None, CultureInfo.InvariantCulture, out long number)
            && number <= LargestNumber
            ? number
            : throw Fault($"the {ColumnNames[column]} is '{Quote(this[column])}', not a whole number from 0 to 2^50");

    // No hit has an identity of 1 % or less, so a percentage cannot be taken for a fraction.
    private static double AsFraction(double identity) => identity > 1 ? identity / 100 : identity;

    private double Value(ReadOnlySpan<byte> tag) =>
        double.TryParse(tag[5..], NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : throw Fault($"the tag '{Quote(tag)}' does not hold a number");

    private static string Quote(ReadOnlySpan<byte> text) => Labels.Shorten(Encoding.UTF8.GetString(text), LongestQuote);

    private BlendException Fault(string cause)
    {
        _text.ThrowIfDamaged();
        return new BlendException($"{DisplayName}, line {_line}: {cause}");
    }
}
