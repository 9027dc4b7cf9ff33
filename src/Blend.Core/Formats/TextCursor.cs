using System.Runtime.CompilerServices;

namespace Blend.Formats;

/// <summary>A position in the text of an input, which is inflated if it is gzip. Nothing is read before the first look.</summary>
internal sealed class TextCursor(InputBuffer input, int threads) : IDisposable
{
    /// <summary>What <see cref="Peek"/> returns when no byte is left.</summary>
    public const int End = -1;

    private const int ChunksSearchedForDamage = 64;

    private IChunkSource? _source;
    private byte[] _chunk = [];
    private int _position, _end;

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
        while (true)
        {
            ReadOnlySpan<byte> ahead = Ahead;
            int lineEnd = ahead.IndexOfAny((byte)'\n', (byte)'\r');
            int count = lineEnd < 0 ? ahead.Length : lineEnd;
            line.Append(ahead[..count]);
            Skip(count);
            if (line.Length > limit)
                return false;
            if (lineEnd >= 0 || count == 0)
                return true;
        }
    }

    /// <summary>
    /// Throws if compressed input soon proves damaged. Damage inflates to nonsense well before a checksum exposes it, and is
    /// then the better cause to report. The cursor is useless afterwards.
    /// </summary>
    public void ThrowIfDamaged()
    {
        int chunks = 0;
        while (_source is GzipSource && chunks < ChunksSearchedForDamage && Refill())
            chunks++;
    }

    public void Dispose() => (_source ?? input).Dispose();

    private bool Refill()
    {
        bool first = _source is null;
        _source ??= input.Peek(ForeignFormats.SampleLength).StartsWith(GzipInflater.Magic)
            ? new GzipSource(input, threads)
            : input;
        ArraySegment<byte> chunk = _source.NextChunk();
        if (first && ForeignFormats.Describe(chunk) is { } format)
            throw new BlendException($"{input.DisplayName}: not FASTA or FASTQ, but {format}");
        (_chunk, _position, _end) = (chunk.Array!, chunk.Offset, chunk.Offset + chunk.Count);
        return chunk.Count > 0;
    }
}
