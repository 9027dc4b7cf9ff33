using System.IO.Compression;
using Blend.Compression;
using Blend.Files;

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

    public static byte[] Gzip(byte[] bytes, ZLibCompressionOptions options, int flushEvery = int.MaxValue)
    {
        using var output = new MemoryStream();
        using (var gzip = new GZipStream(output, options))
        {
            foreach (byte[] piece in bytes.Chunk(Math.Min(flushEvery, bytes.Length)))
            {
                gzip.Write(piece);
                gzip.Flush();
            }
        }
        return output.ToArray();
    }

    /// <summary>Through Blend's own decompressors.</summary>
    public static byte[] Decompress(byte[] file, int threads)
    {
        var input = new InputBuffer(new MemoryStream(file), "file");
        using var source = new DecompressedSource(input, threads);
        using var output = new MemoryStream();
        while (source.NextChunk() is { Count: > 0 } chunk)
            output.Write(chunk);
        return output.ToArray();
    }

    /// <summary>Skewed literals and distances, so that some codes are longer than the inflater's tables are wide.</summary>
    public static byte[] Compressible(Random random, int length)
    {
        List<byte> bytes = [];
        while (bytes.Count < length)
        {
            int distance = 1 + (int)Math.Pow(2, 15 * random.NextDouble());
            int count = random.Next(8) == 0 ? (int)Math.Pow(300, random.NextDouble()) : 0;
            for (; count > 0 && distance <= bytes.Count; count--)
                bytes.Add(bytes[^distance]);
            bytes.Add((byte)(-Math.Log(1 - random.NextDouble()) * 6));
        }
        return [.. bytes.Take(length)];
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
