using System.Text;
using Blend.Files;
using Blend.Platform;
using Blend.Reading;

namespace Blend.Signal.Models;

/// <summary>Reads a small text table, plain or compressed, by rows. Blank lines and lines that start with # are passed over.</summary>
internal sealed class TableReader : IDisposable
{
    private const int LongestLine = 1 << 16;

    private readonly TextCursor _text;
    private readonly TextBuffer _line = new();
    private readonly string _displayName;
    private int _lineNumber;

    public TableReader(string path)
    {
        _displayName = InputFiles.DisplayName(path);
        _text = new TextCursor(new InputBuffer(InputFiles.Open(path), _displayName), threads: 1, expected: "a table");
    }

    /// <summary>The next row, without blanks around it, or null at the end.</summary>
    public string? ReadRow()
    {
        while (_text.Peek() != TextCursor.End)
        {
            _lineNumber++;
            if (!_text.TryReadLine(_line, LongestLine) || _line.Written.Contains((byte)0))
                throw RowFault("this is not a table in ASCII or UTF-8 text");
            if (_text.Peek() == '\r')
                _text.Skip(1);
            if (_text.Peek() == '\n')
                _text.Skip(1);
            if (Encoding.UTF8.GetString(_line.Written).TrimStart('\uFEFF').Trim() is [not '#', ..] row)
                return row;
        }
        return null;
    }

    public BlendException RowFault(string cause)
    {
        _text.ThrowIfDamaged();
        return Fault($"line {_lineNumber}: {cause}");
    }

    public BlendException Fault(string cause) => new($"{_displayName}: {cause}");

    public void Dispose() => _text.Dispose();
}
