using System.IO.Compression;

namespace Blend.Tests.Compression;

internal static class Compressing
{
    public const int FixedHeaderLength = 10;

    /// <summary>The empty block that ends a BGZF file, as the SAM specification gives it.</summary>
    public static byte[] BgzfEnd => Convert.FromHexString("1f8b08040000000000ff0600424302001b0003000000000000000000");

    public static byte[] Gzip(byte[] bytes, CompressionLevel level = CompressionLevel.Fastest)
    {
        using var output = new MemoryStream();
        using (var gzip = new GZipStream(output, level))
            gzip.Write(bytes);
        return output.ToArray();
    }

    public static byte[] Zstd(byte[] bytes)
    {
        using var compressor = new ZstdSharp.Compressor(1);
        compressor.SetParameter(ZstdSharp.Unsafe.ZSTD_cParameter.ZSTD_c_checksumFlag, 1);
        return compressor.Wrap(bytes).ToArray();
    }

    public static byte[] Gunzip(byte[] bytes)
    {
        using var output = new MemoryStream();
        using var gzip = new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress);
        gzip.CopyTo(output);
        return output.ToArray();
    }

    public static byte[] Bgzf(byte[] bytes, int blockSize = 0xFF00) => [.. bytes.Chunk(blockSize).SelectMany(Block), .. BgzfEnd];

    private static byte[] Block(byte[] bytes)
    {
        byte[] body = Gzip(bytes)[FixedHeaderLength..];
        int lastOffset = 18 + body.Length - 1;
        return [.. BgzfEnd[..16], (byte)lastOffset, (byte)(lastOffset >> 8), .. body];
    }
}
