using Blend.Compression;
using Blend.Platform;
using ZstdSharp;

namespace Blend.Writing;

/// <summary>Compresses text as the name of its file asks, in pieces that may be joined. One instance serves one thread.</summary>
internal sealed class TextCompressor(string path, int level)
{
    private readonly TextBuffer _compressed = new();
    private BgzfDeflater? _bgzf;
    private Compressor? _zstd;

    /// <summary>What ends the file: an empty block or frame, without which an empty text would be no valid file.</summary>
    public ReadOnlySpan<byte> Ending => IsZstd(path) ? Compress([]) : Bgzf.EndBlock;

    public static bool Suits(string? path) => IsZstd(path) || Path.GetExtension(path)?.ToLowerInvariant() is ".gz" or ".bgz";

    /// <summary>The result lasts until the next call.</summary>
    public ReadOnlySpan<byte> Compress(ReadOnlySpan<byte> text)
    {
        _compressed.Clear();
        if (IsZstd(path))
            _compressed.Truncate((_zstd ??= NewZstd()).Wrap(text, _compressed.Extend(Compressor.GetCompressBound(text.Length))));
        else
            (_bgzf ??= new BgzfDeflater(level)).Deflate(text, _compressed);
        return _compressed.Written;
    }

    public void CompressInPlace(TextBuffer text)
    {
        ReadOnlySpan<byte> compressed = Compress(text.Written);
        text.Clear();
        text.Append(compressed);
    }

    private static bool IsZstd(string? path) => path is not null && path.EndsWith(".zst", StringComparison.OrdinalIgnoreCase);

    private Compressor NewZstd()
    {
        // To zstd, 0 means its default.
        var zstd = new Compressor(Math.Max(1, level));
        zstd.SetParameter(ZstdSharp.Unsafe.ZSTD_cParameter.ZSTD_c_checksumFlag, 1);
        return zstd;
    }
}
