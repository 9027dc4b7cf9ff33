using System.Globalization;
using System.Text;
using Blend.Files;
using Blend.Platform;

namespace Blend.Reading;

/// <summary>
/// Reads the lists and tables that options name, as editors and spreadsheets save them: in any encoding and compression that reads
/// may have, and with cells that may be quoted. Empty rows, and lines that start with #, are passed over.
/// </summary>
internal sealed class TableReader : IDisposable
{
    // A title, a subtitle and the columns' names. A file with more rows of words than that is not a table of numbers.
    private const int MostHeadings = 3;

    private const byte Tab = (byte)'\t', Space = (byte)' ', Quote = (byte)'"';

    private readonly TextCursor _text;
    private readonly TextBuffer _line = new(), _cells = new();
    private readonly List<int> _cellEnds = [];
    private long _lineNumber;
    private int _headingsLeft = MostHeadings;
    private byte _separator;

    /// <param name="path">The file.</param>
    /// <param name="expected">What a message calls the content, if the file proves to be something else.</param>
    public TableReader(string path, string expected = "a table")
    {
        DisplayName = InputFiles.DisplayName(path);
        _text = new TextCursor(new InputText(InputBuffer.Open(path), threads: 1, expected) { MayBeSam = true });
    }

    public string DisplayName { get; }

    /// <summary>Whether reading goes on after a <see cref="RowFault"/>, which then must not use up the input to look for damage.</summary>
    public bool GoesOnAfterFault { get; init; }

    /// <summary>The number of cells in the row, up to the last that is not empty.</summary>
    public int Count => _cellEnds.Count;

    /// <summary>Whether only spaces part the row's cells, so that a text of several words has become several.</summary>
    public bool IsSplitAtSpaces => _separator == Space;

    /// <summary>A cell without its quotes or the spaces around it. Beyond the row's end, cells are empty.</summary>
    public ReadOnlySpan<byte> this[int column] =>
        column < Count ? _cells.Written[(column == 0 ? 0 : _cellEnds[column - 1]).._cellEnds[column]].Trim(Space) : [];

    public string Text(int column) => Encoding.UTF8.GetString(this[column]).Trim();

    /// <summary>The cells from this one on, with spaces between them.</summary>
    public string TextFrom(int column) => string.Join(' ', Enumerable.Range(column, Math.Max(0, Count - column)).Select(Text));

    public double? Number(int column) =>
        double.TryParse(this[column], NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number)
            ? number
            : null;

    /// <summary>Moves to the next row, and splits it at its tabs or, if it has none, at its spaces. False at the end.</summary>
    public bool NextRow()
    {
        while (NextLine())
        {
            // A spreadsheet writes an empty row as its separators, and may name the separator on a line of its own.
            if (!Line.ContainsAnyExcept(" \t,;\""u8) || (Line.StartsWith("sep="u8) && Line.Length <= "sep=;".Length))
                continue;
            Split(Line.Contains(Tab) ? Tab : Space);
            if (Count > 0 && this[0] is not [(byte)'#', ..])
                return true;
        }
        return false;
    }

    /// <summary>
    /// Splits a row without tabs anew, at commas or at semicolons, whichever comes first. Names and numbers may hold those too, so
    /// the caller asks for this only when the row makes no sense as it is.
    /// </summary>
    public void SplitAsCsv()
    {
        ReadOnlySpan<byte> afterQuotes = Line[QuotedLength(Line)..];
        if (IsSplitAtSpaces && afterQuotes.IndexOfAny(",;"u8) is >= 0 and int first)
            Split(afterQuotes[first]);
    }

    /// <summary>For a table of numbers, to be asked once of each row: whether it is a title or a header above the first of them.</summary>
    public bool IsHeading()
    {
        for (int column = 1; column < Count && _headingsLeft > 0; column++)
            _headingsLeft = Number(column) is null ? _headingsLeft : 0;
        if (_headingsLeft == 0)
            return false;
        _headingsLeft--;
        return true;
    }

    public BlendException RowFault(string cause)
    {
        if (!GoesOnAfterFault)
            _text.ThrowIfDamaged();
        return Fault($"line {_lineNumber}: {cause}");
    }

    public BlendException Fault(string cause) => new($"{DisplayName}: {cause}");

    public void Dispose() => _text.Dispose();

    // Joining files with cat leaves a byte-order mark before any line.
    private ReadOnlySpan<byte> Line => _line.Written[(_line.Written.StartsWith("\uFEFF"u8) ? "\uFEFF"u8.Length : 0)..].Trim(Space);

    // The length, with both quotes, of the quoted text that this starts with; or 0. A quote within it is doubled.
    private static int QuotedLength(ReadOnlySpan<byte> text)
    {
        for (int end = 0; text[end..] is [Quote, .. var rest] && rest.IndexOf(Quote) is >= 0 and int inner;)
        {
            end += inner + 2;
            if (text[end..] is not [Quote, ..])
                return end;
        }
        return 0;
    }

    private bool NextLine()
    {
        if (_text.Peek() == TextCursor.End)
            return false;
        _lineNumber++;
        if (!_text.TryReadLine(_line, InputLimits.Line) || _line.Written.Contains((byte)0))
            throw RowFault("this is not a table in UTF-8 text, or in UTF-16 with a byte-order mark");
        if (_text.Peek() == '\r')
            _text.Skip(1);
        if (_text.Peek() == '\n')
            _text.Skip(1);
        return true;
    }

    // Each separator but a space counts, so that an empty cell moves no other into its place.
    private void Split(byte separator)
    {
        _separator = separator;
        _cells.Clear();
        _cellEnds.Clear();
        for (ReadOnlySpan<byte> rest = Line; !rest.IsEmpty; rest = rest.TrimStart(Space))
        {
            int quoted = QuotedLength(rest);
            for (int at = 1; at < quoted - 1; at += rest[at] == Quote ? 2 : 1)
                _cells.Append(rest[at]);
            int end = rest[quoted..].IndexOf(separator) is >= 0 and int length ? quoted + length : rest.Length;
            _cells.Append(rest[quoted..end]);
            _cellEnds.Add(_cells.Length);
            rest = rest[Math.Min(end + 1, rest.Length)..];
        }
        while (Count > 0 && this[Count - 1].IsEmpty)
            _cellEnds.RemoveAt(Count - 1);
    }
}
