using System.Runtime.CompilerServices;
using Blend.Files;
using Blend.Platform;

namespace Blend.Reading;

/// <summary>A position in a text, whose source it owns. Nothing is read before the first look.</summary>
internal sealed class TextCursor(IChunkSource source) : IDisposable
{
    /// <summary>What <see cref="Peek"/> returns when no byte is left.</summary>
    public const int End = -1;

    private byte[] _chunk = [];
    private int _position, _end;
    private long _endOffset;

    /// <summary>Reads the <see cref="InputText"/> of an input.</summary>
    public TextCursor(InputBuffer input, int threads, string expected)
        : this(new InputText(input, threads, expected))
    {
    }

    /// <summary>How many bytes of the text lie before the cursor.</summary>
    public long Offset => _endOffset - (_end - _position);

    /// <summary>The next bytes, as many as are at hand. Empty only at the end.</summary>
    public ReadOnlySpan<byte> Ahead
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _position < _end || Refill() ? _chunk.AsSpan(_position, _end - _position) : [];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Peek() => _position < _end || Refill() ? _chunk[_position] : End;

    /// <summary>Passes over bytes that <see cref="Ahead"/> or <see cref="Peek"/> has shown.</summary>
    public void Skip(int count) => _position += count;

    /// <summary>Passes over blanks and line breaks, and returns the byte after them.</summary>
    public int SkipWhiteSpace()
    {
        int next;
        while ((next = Peek()) is '\n' or '\r' or ' ' or '\t')
            _position++;
        return next;
    }

    /// <summary>Passes over trailing blanks. True if the line or the input ends after them.</summary>
    public bool SkipToLineEnd()
    {
        int next;
        while ((next = Peek()) is ' ' or '\t')
            _position++;
        return next is '\n' or '\r' or End;
    }

    /// <summary>Reads up to the next line break. False if the line is longer than <paramref name="limit"/>.</summary>
    public bool TryReadLine(TextBuffer line, int limit)
    {
        line.Clear();
        return TryAppendLine(line, limit);
    }

    /// <summary>Reads a line, passes its break, and lists its columns between tabs. False if it outgrows the limit.</summary>
    public bool TryReadColumns(TextBuffer line, List<Range> columns, int limit)
    {
        if (!TryReadLine(line, limit))
            return false;
        Skip(Peek() == '\r' ? 1 : 0);
        Skip(Peek() == '\n' ? 1 : 0);
        columns.Clear();
        foreach (Range column in line.Written.Split((byte)'\t'))
            columns.Add(column);
        return true;
    }

    /// <summary>Appends up to the next line break. False if <paramref name="line"/> outgrows <paramref name="limit"/> first.</summary>
    public bool TryAppendLine(TextBuffer line, int limit)
    {
        while (true)
        {
            ReadOnlySpan<byte> ahead = Ahead;
            int lineEnd = ahead.IndexOfAny((byte)'\n', (byte)'\r');
            int count = lineEnd < 0 ? ahead.Length : lineEnd;
            int taken = Math.Min(count, limit - line.Length);
            line.Append(ahead[..taken]);
            Skip(taken);
            if (taken < count)
                return false;
            if (lineEnd >= 0 || count == 0)
                return true;
        }
    }

    /// <summary>
    /// Passes over <paramref name="count"/> bytes, and appends them to <paramref name="bytes"/> if it is given. False if the input
    /// ends first. Memory is taken only as bytes arrive, so a count from a damaged file costs nothing.
    /// </summary>
    public bool TryRead(long count, TextBuffer? bytes)
    {
        while (count > 0 && Ahead is { IsEmpty: false } ahead)
        {
            int taken = (int)Math.Min(count, ahead.Length);
            bytes?.Append(ahead[..taken]);
            Skip(taken);
            count -= taken;
        }
        return count == 0;
    }

    /// <summary>Drops the bytes at hand. The source's next chunk counts as starting at <paramref name="offset"/>.</summary>
    public void Restart(long offset) => (_position, _end, _endOffset) = (0, 0, offset);

    /// <summary>See <see cref="InputText.ThrowIfDamaged"/>. The cursor is useless afterwards.</summary>
    public void ThrowIfDamaged() => (source as InputText)?.ThrowIfDamaged();

    public void Dispose() => source.Dispose();

    private bool Refill()
    {
        ArraySegment<byte> chunk = source.NextChunk();
        (_chunk, _position, _end, _endOffset) = (chunk.Array!, chunk.Offset, chunk.Offset + chunk.Count, _endOffset + chunk.Count);
        return chunk.Count > 0;
    }
}
