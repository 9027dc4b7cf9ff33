using System.Diagnostics.CodeAnalysis;
using Blend.Compression;
using Blend.Files;

namespace Blend.Reading;

/// <summary>The content of an input, decompressed and made UTF-8 as needed. Nothing is read before the first chunk is asked for.</summary>
/// <param name="input">The bytes, which this owns.</param>
/// <param name="threads">How many decompress them.</param>
/// <param name="expected">What a message says that a foreign file should have been.</param>
internal sealed class InputText(InputBuffer input, int threads, string expected = "FASTA, FASTQ or BAM") : IChunkSource
{
    private const int ChunksSearchedForDamage = 64;

    private IChunkSource? _source;
    private DecompressedSource? _decompressed;
    private Func<IKeptChunkSource, long, IChunkSource>? _wrap;
    private long _given, _wrappedFrom;
    private bool _hasLooked;

    /// <summary>Whether the input is a BGZF file that can already be seen to lack its last block. Valid after the first chunk.</summary>
    public bool IsCutShort { get; private set; }

    /// <summary>Whether BGZF may end without its end-of-file block, because the reader can tell a cut from the content.</summary>
    public Func<bool> MayLackEndBlock { get; init; } = () => false;

    /// <summary>Whether it did. Valid at the end of the input.</summary>
    public bool LacksEndBlock => _decompressed is { LacksEndBlock: true };

    /// <summary>Whether SAM is text like any other, instead of a mistake.</summary>
    public bool MayBeSam { get; init; }

    /// <summary>If set, the input is a gzip file that stands at the start of this part, and only the part is given.</summary>
    public GzipPart? Part { get; init; }

    /// <summary>Chooses the source by the input's first bytes, and so sets any decompression going.</summary>
    [MemberNotNull(nameof(_source))]
    public void Begin()
    {
        if (_source is null && (Part is not null || DecompressedSource.Recognises(input.Peek(ForeignFormats.SampleLength))))
        {
            IsCutShort = Part is null && BgzfInflater.IsCutShort(input);
            _source = _decompressed = new DecompressedSource(input, threads, Part);
        }
        _source ??= input;
    }

    public ArraySegment<byte> NextChunk()
    {
        if (_wrap is not null && Math.Max(_given, input.FileLength) >= _wrappedFrom && _source is IKeptChunkSource rest)
            (_source, _wrap) = (_wrap(rest, _given), null);
        ArraySegment<byte> chunk = _hasLooked ? _source!.NextChunk() : FirstChunk();
        if (chunk.Count == 0 && LacksEndBlock && !MayLackEndBlock())
            throw BgzfInflater.LacksEnd(input.DisplayName);
        _given += chunk.Count;
        return chunk;
    }

    /// <summary>
    /// As soon as the input is known to have <paramref name="length"/> bytes, its chunks come from what <paramref name="wrap"/> makes of
    /// the rest and of the number of bytes given so far. Those of UTF-16 and UTF-32 never do.
    /// </summary>
    public void WrapWhenLong(long length, Func<IKeptChunkSource, long, IChunkSource> wrap) => (_wrappedFrom, _wrap) = (length, wrap);

    /// <summary>
    /// Throws if compressed input soon proves damaged. Damage inflates to nonsense well before a checksum exposes it, and is
    /// then the better cause to report. The chunks that this reads are lost.
    /// </summary>
    public void ThrowIfDamaged()
    {
        int chunks = 0;
        while (_decompressed is not null && chunks < ChunksSearchedForDamage && NextChunk().Count > 0)
            chunks++;
    }

    public void Dispose() => (_source ?? input).Dispose();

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
