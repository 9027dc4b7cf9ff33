using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using Blend.Compression;
using Blend.Files;
using Blend.Platform;

namespace Blend.Reading;

/// <summary>A position in an input, which is decompressed and made UTF-8 as needed. Nothing is read before the first look.</summary>
internal sealed class TextCursor(InputBuffer input, int threads, string expected = "FASTA, FASTQ or BAM") : IDisposable
{
    /// <summary>What <see cref="Peek"/> returns when no byte is left.</summary>
    public const int End = -1;

    private const int ChunksSearchedForDamage = 64;

    private IChunkSource? _source;
    private DecompressedSource? _decompressed;
    private byte[] _chunk = [];
    private int _position, _end;
    private bool _hasLooked;

    /// <summary>Whether the input is a BGZF file that can already be seen to lack its last block. Valid after the first look.</summary>
    public bool IsCutShort { get; private set; }

    /// <summary>Whether BGZF may end without its end-of-file block, because the reader can tell a cut from the content.</summary>
    public bool MayLackEndBlock { get; set; }

    /// <summary>Whether it did. Valid at the end of the input.</summary>
    public bool LacksEndBlock => _decompressed is { LacksEndBlock: true };

    /// <summary>Whether SAM is text like any other, instead of a mistake.</summary>
    public bool MayBeSam { get; init; }

    public long BytesRead => input.BytesRead;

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

    /// <summary>
    /// Throws if compressed input soon proves damaged. Damage inflates to nonsense well before a checksum exposes it, and is
    /// then the better cause to report. The cursor is useless afterwards.
    /// </summary>
    public void ThrowIfDamaged()
    {
        int chunks = 0;
        while (_decompressed is not null && chunks < ChunksSearchedForDamage && Refill())
            chunks++;
    }

    /// <summary>Chooses the source by the input's first bytes, and so sets any decompression going.</summary>
    [MemberNotNull(nameof(_source))]
    public void Begin()
    {
        if (_source is null && DecompressedSource.Recognises(input.Peek(ForeignFormats.SampleLength)))
        {
            IsCutShort = BgzfInflater.IsCutShort(input);
            _source = _decompressed = new DecompressedSource(input, threads);
        }
        _source ??= input;
    }

    public void Dispose() => (_source ?? input).Dispose();

    private bool Refill()
    {
        ArraySegment<byte> chunk = _hasLooked ? _source!.NextChunk() : FirstChunk();
        (_chunk, _position, _end) = (chunk.Array!, chunk.Offset, chunk.Offset + chunk.Count);
        if (chunk.Count == 0 && LacksEndBlock && !MayLackEndBlock)
            throw BgzfInflater.LacksEnd(input.DisplayName);
        return chunk.Count > 0;
    }

    private ArraySegment<byte> FirstChunk()
    {
        Begin();
        _hasLooked = true;
        ArraySegment<byte> chunk = _source.NextChunk();
        if (WideTextSource.EncodingOf(chunk) is { } encoding)
        {
            _source = new WideTextSource(_source, chunk, encoding, input.DisplayName);
            chunk = _source.NextChunk();
        }
        return ForeignFormats.Describe(chunk) is { } format && !(MayBeSam && ForeignFormats.IsSam(chunk))
            ? throw new BlendException($"{input.DisplayName}: not {expected}, but {format}")
            : chunk;
    }
}
