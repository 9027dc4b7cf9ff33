using System.Text;
using Blend.Platform;
using Blend.Sam;
using Blend.Sequences;

namespace Blend.Reading;

/// <summary>See the properties of these names in <see cref="SequenceReader"/>.</summary>
internal readonly record struct ParseOptions(bool KeepQualities, bool NamesForSam);

/// <summary>The grammar of FASTA and FASTQ. CR and LF each end a line, and blank lines and comments count for nothing.</summary>
internal sealed class RecordParser(TextCursor text, InputReport report, ParseOptions options)
{
    /// <summary>The most bases in a record. The margin lets positions be rounded up to whole vectors without overflow.</summary>
    public const int LongestSequence = int.MaxValue - 1023;

    // The batch sets room aside for all the text it is offered, however short the read turns out to be.
    private const int LargestPiece = 32 << 10;
    private const int ByteOrderMarkStart = 0xEF;

    private readonly TextBuffer _header = new(), _ignored = new();
    private long _number;
    private int _nameLength;
    private bool _expectShortFastq;

    /// <summary>The white space that may follow a name.</summary>
    public static ReadOnlySpan<byte> Blanks => " \t\v\f"u8;

    /// <summary>Whether the last record that was begun is FASTQ.</summary>
    public bool IsInFastq { get; private set; }

    /// <summary>If set, it is offered the bases of each record before they are parsed here.</summary>
    public LetterCopier? Copier { get; set; }

    private ReadOnlySpan<byte> Name => _header.Written[.._nameLength];

    /// <summary>Appends the next record to <paramref name="batch"/>. False at the end of the input.</summary>
    public bool Parse(SequenceBatch batch)
    {
        int mark = FindHeader();
        if (mark == TextCursor.End)
            return false;
        bool isFastq = IsInFastq = mark == '@', keepQualities = options.KeepQualities;
        if (_expectShortFastq && ShortFastq.TryParse(text.Ahead, batch, keepQualities, out var name) is > 0 and int consumed)
        {
            Count(1, name);
            text.Skip(consumed);
            return true;
        }

        ReadOnlySpan<byte> comment = ReadHeader(options.NamesForSam);
        batch.BeginDraft(Name, comment);
        int length = ReadBases(batch, isFastq);
        Copier?.Finish(batch);
        if (isFastq)
        {
            ReadSeparator();
            ReadQualities(keepQualities ? batch : null, length);
        }
        batch.CommitDraft(_nameLength, comment.Length, length, isFastq && keepQualities);
        _expectShortFastq = isFastq && length <= ShortFastq.LongestRead;
        return true;
    }

    /// <summary>Goes from a header to the end of some records of its kind, which another parser has read.</summary>
    public void Leap(long end, int records, ReadOnlySpan<byte> lastName)
    {
        IsInFastq = text.Peek() == '@';
        Count(records, lastName);
        text.TryRead(end - text.Offset, null);
    }

    /// <summary>Moves to the next header, and returns its first byte or <see cref="TextCursor.End"/>.</summary>
    public int FindHeader()
    {
        int mark = NextLine();
        // Joining files with cat leaves a byte-order mark before any record, and grep -A puts "--" between those that it picks.
        while (mark == ByteOrderMarkStart ? TrySkip(Encoding.UTF8.Preamble) : mark == '-' && TrySkip("--"u8) && text.SkipToLineEnd())
            mark = NextLine();
        if (mark is '>' or '@' or TextCursor.End)
            return mark;
        throw report.Error(_number == 0
            ? $"not FASTA, FASTQ or BAM: it starts with {Show(mark)}, not with '>' or '@'"
            : $"record {_number + 1} (after {InputReport.Show(Name)}): the header starts with {Show(mark)}, not with '>' or '@'");
    }

    // An error in the next header is located by the last name.
    private void Count(int records, ReadOnlySpan<byte> lastName)
    {
        _header.Clear();
        _header.Append(lastName);
        (_number, _nameLength) = (_number + records, lastName.Length);
    }

    /// <summary>Passes over blank lines and comments, which start with ';' or '#', and returns the byte after them.</summary>
    private int NextLine()
    {
        int first;
        while ((first = text.SkipWhiteSpace()) is ';' or '#')
        {
            if (!text.TryReadLine(_ignored, InputLimits.Line))
                throw report.Error($"a comment is longer than the limit of {InputLimits.Line >> 20} MB");
        }
        return first;
    }

    private bool TrySkip(ReadOnlySpan<byte> bytes)
    {
        foreach (byte expected in bytes)
        {
            if (text.Peek() != expected)
                return false;
            text.Skip(1);
        }
        return true;
    }

    /// <summary>Reads the header line, and returns its comment.</summary>
    private ReadOnlySpan<byte> ReadHeader(bool namesForSam)
    {
        (_number, _nameLength) = (_number + 1, 0);
        text.Skip(1);
        text.SkipToLineEnd();
        _header.Clear();
        bool escapesMark = namesForSam && text.Peek() == '@';
        if (escapesMark)
        {
            SamText.AppendEscape(_header, (byte)'@');
            text.Skip(1);
        }

        // The name is judged before the rest of the line is read, so that a file without line breaks is refused at once.
        bool isWhole = text.TryAppendLine(_header, InputLimits.Name + 1);
        int nameEnd = _header.Written.IndexOfAnyInRange((byte)0, (byte)' ');
        _nameLength = nameEnd < 0 ? _header.Length : nameEnd;
        if (nameEnd >= 0 && !Blanks.Contains(_header.Written[nameEnd]))
            throw RecordError($"the name contains {Show(_header.Written[nameEnd])}");
        if (_nameLength > InputLimits.Name)
            throw RecordError($"the name is longer than the limit of {InputLimits.Name} bytes");
        if (_nameLength == 0)
            throw RecordError("the name is empty");
        if (!isWhole && !text.TryAppendLine(_header, InputLimits.Line))
            throw RecordError($"the header is longer than the limit of {InputLimits.Line >> 20} MB");
        if (escapesMark)
            report.WarnOnce(_number, Name, SamText.EscapedNameWarning);
        if (namesForSam && Name.ContainsAnyExcept(SamText.QueryNameBytes))
            report.WarnOnce(_number, Name, SamText.OddNameWarning);
        return _header.Written[_nameLength..].Trim(Blanks);
    }

    private int ReadBases(SequenceBatch batch, bool isFastq)
    {
        long length = 0;
        int next;
        while (IsBase(next = isFastq ? text.SkipWhiteSpace() : NextLine()))
        {
            do
            {
                length += Copier?.Take(batch) is > 0 and int taken ? taken : ReadLetters(batch, next);
                if (length > LongestSequence)
                    throw RecordError($"the sequence is longer than the limit of {LongestSequence} bases; split it");
            }
            while (IsBase(next = text.Peek()));
            if (!text.SkipToLineEnd())
                throw NotALetter(next, length);
        }
        return (isFastq, next) switch
        {
            (true, '+') or (false, '>' or '@' or ByteOrderMarkStart or TextCursor.End) => (int)length,
            (true, TextCursor.End) => throw RecordError("the record is truncated: the input ends before its '+' line"),
            (true, '>' or '@') => throw RecordError("the '+' line is missing after the sequence"),
            (false, '+') => throw RecordError("a '+' line follows the sequence, but the header starts with '>', not '@'"),
            _ => throw NotALetter(next, length),
        };
    }

    private int ReadLetters(SequenceBatch batch, int first)
    {
        ReadOnlySpan<byte> ahead = SequenceLetters.IsLetter(first) ? text.Ahead : StandInForGap();
        int count = batch.AppendLetters(ahead[..Math.Min(ahead.Length, LargestPiece)], out int consumed);
        text.Skip(consumed);
        return count;
    }

    // Multiple alignments have gaps, old Illumina reads have '.' for no call, and some tools close a sequence with '*'.
    private static bool IsBase(int value) => SequenceLetters.IsLetter(value) || value is '-' or '.' or '*';

    // As in minimap2, each keeps its place, so that coordinates count the file's own characters.
    private ReadOnlySpan<byte> StandInForGap()
    {
        report.WarnOnce(_number, Name, "each '-', '.' or '*' in the sequence is read as N");
        return "N"u8;
    }

    private void ReadSeparator()
    {
        text.Skip(1);
        if (text.Peek() == '\n')
            return;
        if (!text.TryReadLine(_ignored, InputLimits.Line))
            throw RecordError($"the '+' line is longer than the limit of {InputLimits.Line >> 20} MB");
        ReadOnlySpan<byte> line = _ignored.Written.Trim(Blanks);
        if (!line.IsEmpty && !Name.SequenceEqual(line.IndexOfAny(Blanks) is >= 0 and int end ? line[..end] : line))
            report.WarnOnce(_number, Name, "the '+' line has another name than the header; the header's is used");
    }

    // A quality line may start with '@', so only the count tells where the record ends. Too few qualities could then be made
    // up by the whole of the next record. That shows as a line starting with '@' among lines of uneven width.
    private void ReadQualities(SequenceBatch? batch, int length)
    {
        long count = 0, firstWidth = 0, lastWidth = 0, countBeforeMark = -1;
        bool uneven = false;
        while (count < length)
        {
            int first = text.SkipWhiteSpace();
            if (first == TextCursor.End && countBeforeMark < 0)
                throw RecordError($"the record is truncated: the input ends after {count} of {length} quality values");
            if (first == TextCursor.End)
                break;
            if (first == '@' && countBeforeMark < 0)
                countBeforeMark = count;

            long width = ReadQualityLine(batch, length - count);
            int next = text.Peek();
            if (!text.SkipToLineEnd())
            {
                throw countBeforeMark > 0 && next is (' ' or '\t')
                    ? Mismatch(length, countBeforeMark)
                    : RecordError($"quality value {count + width + 1} is {Show(next)}, outside the range '!' to '~'");
            }
            firstWidth = count == 0 ? width : firstWidth;
            uneven |= count > 0 && (lastWidth != firstWidth || width > firstWidth);
            (count, lastWidth) = (count + width, width);
        }
        if (count == length && !(uneven && countBeforeMark >= 0))
            return;
        // A first line that starts with '@' was really the next header if bases follow it.
        bool markWasHeader = countBeforeMark > 0
            || (countBeforeMark == 0 && (uneven || SequenceLetters.IsLetter(text.SkipWhiteSpace())));
        throw Mismatch(length, markWasHeader ? countBeforeMark : count);
    }

    /// <summary>Passes over printable bytes and returns their number. At most <paramref name="wanted"/> are kept.</summary>
    private long ReadQualityLine(SequenceBatch? batch, long wanted)
    {
        long width = 0;
        while (true)
        {
            ReadOnlySpan<byte> ahead = text.Ahead;
            int stop = ahead.IndexOfAnyExceptInRange((byte)'!', (byte)'~');
            int count = stop < 0 ? ahead.Length : stop;
            width += count;
            if (width <= wanted)
                batch?.AppendQualities(ahead[..count]);
            else if (width - wanted > InputLimits.Line)
                throw RecordError("a quality line is far longer than the sequence");
            text.Skip(count);
            if (stop >= 0 || count == 0)
                return width;
        }
    }

    private BlendException Mismatch(int bases, long qualities) =>
        RecordError($"the sequence has {bases} bases but {qualities} quality values");

    private BlendException NotALetter(int value, long basesBefore) =>
        RecordError($"the sequence has {Show(value)} at position {basesBefore + 1}, which is not a letter");

    private BlendException RecordError(string cause) => report.Error(_number, Name, cause);

    private static string Show(int value) => value switch
    {
        ' ' => "a space",
        '\t' => "a tab",
        > ' ' and <= '~' => $"'{(char)value}'",
        _ => $"byte 0x{value:X2}",
    };
}
