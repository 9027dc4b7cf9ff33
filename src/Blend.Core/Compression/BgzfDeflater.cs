using System.IO.Compression;
using Blend.Platform;

namespace Blend.Compression;

/// <summary>Compresses bytes into BGZF blocks. Blocks are independent, so each worker has an instance of its own.</summary>
internal sealed class BgzfDeflater
{
    // Leaves room for data that does not shrink, which deflate stores with a few bytes added.
    private const int MostBlockContent = 0xFF00;
    private const int GzipHeaderLength = 10, LengthOffset = 16;

    // Level 1 has fixed codes, which suit bases and qualities badly. Higher levels gain little on them for much more time.
    private static readonly ZLibCompressionOptions Level = new() { CompressionLevel = 2 };

    private readonly byte[] _member = new byte[2 * MostBlockContent];

    /// <summary>The empty block that ends a file. Up to its length field, it is also the start of every other block.</summary>
    public static ReadOnlySpan<byte> EndBlock =>
        [0x1F, 0x8B, 8, 4, 0, 0, 0, 0, 0, 0xFF, 6, 0, (byte)'B', (byte)'C', 2, 0, 27, 0, 3, 0, 0, 0, 0, 0, 0, 0, 0, 0];

    public void Deflate(ReadOnlySpan<byte> bytes, TextBuffer blocks)
    {
        for (int length; !bytes.IsEmpty; bytes = bytes[length..])
        {
            length = Math.Min(bytes.Length, MostBlockContent);
            // A gzip member brings the checksum with it, so only its header is replaced.
            using var member = new MemoryStream(_member);
            using (var gzip = new GZipStream(member, Level, leaveOpen: true))
                gzip.Write(bytes[..length]);
            ReadOnlySpan<byte> body = _member.AsSpan(GzipHeaderLength..(int)member.Position);
            ushort lastOffset = checked((ushort)(LengthOffset + sizeof(ushort) + body.Length - 1));
            blocks.Append(EndBlock[..LengthOffset]).AppendBinary(lastOffset, sizeof(ushort)).Append(body);
        }
    }
}
