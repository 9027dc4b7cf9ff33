using System.Buffers.Binary;
using Blend.Compression.Deflate;

namespace Blend.Compression;

/// <summary>BGZF, the gzip of BAM: members of at most 64 kB, called blocks, that state their size and so are easy to part.</summary>
internal static class Bgzf
{
    public const int LargestBlock = 1 << 16;

    /// <summary>What a header holds before its extra field.</summary>
    public const int PrefixLength = Gzip.FixedHeaderLength + sizeof(ushort);

    /// <summary>The empty block that ends a file. Up to its length field, it is also the start of every other block.</summary>
    public static ReadOnlySpan<byte> EndBlock =>
        [0x1F, 0x8B, 8, 4, 0, 0, 0, 0, 0, 0xFF, 6, 0, (byte)'B', (byte)'C', 2, 0, 27, 0, 3, 0, 0, 0, 0, 0, 0, 0, 0, 0];

    /// <summary>The length of a header with an extra field, from its first <see cref="PrefixLength"/> bytes; 0 for all else.</summary>
    public static int HeaderLength(ReadOnlySpan<byte> bytes) => bytes.Length >= PrefixLength && bytes.StartsWith(EndBlock[..4])
        ? PrefixLength + BinaryPrimitives.ReadUInt16LittleEndian(bytes[Gzip.FixedHeaderLength..])
        : 0;

    /// <summary>The length that a block states, or 0 if the bytes do not start with a whole BGZF header.</summary>
    public static int BlockLength(ReadOnlySpan<byte> bytes)
    {
        int headerLength = HeaderLength(bytes);
        // Each part of the extra field is two letters, a 16-bit length and data.
        ReadOnlySpan<byte> extra = headerLength > 0 && headerLength <= bytes.Length ? bytes[PrefixLength..headerLength] : [];
        while (extra.Length >= 6)
        {
            int dataLength = BinaryPrimitives.ReadUInt16LittleEndian(extra[2..]);
            if (extra.StartsWith("BC"u8) && dataLength == 2)
                return BinaryPrimitives.ReadUInt16LittleEndian(extra[4..]) + 1;
            extra = extra[Math.Min(4 + dataLength, extra.Length)..];
        }
        return 0;
    }

    /// <summary>The length that a whole block claims for its content, or -1 if that or its own length cannot be right.</summary>
    public static int ContentLength(ReadOnlySpan<byte> block) => block.Length >= HeaderLength(block) + Gzip.TrailerLength
        && ContentSum.Read(block[^Gzip.TrailerLength..]).Length is <= LargestBlock and uint length ? (int)length : -1;

    /// <summary>Inflates whole blocks, whose <see cref="ContentLength"/> add up to the content's. False if one is damaged.</summary>
    public static bool TryInflate(Inflater inflater, ReadOnlySpan<byte> blocks, Span<byte> content)
    {
        for (int blockLength; !blocks.IsEmpty; blocks = blocks[blockLength..])
        {
            blockLength = BlockLength(blocks);
            if (blockLength == 0 || blockLength > blocks.Length)
                return false;
            int length = 0, trailer = blockLength - Gzip.TrailerLength;
            inflater.StartAt(8 * HeaderLength(blocks));
            // It is shown the later blocks too, so that it need not slow down near the end of each.
            if (inflater.InflateAll(blocks, content, ref length) != InflateStop.Done || inflater.Position != 8 * trailer
                || ContentSum.Of(content[..length]) != ContentSum.Read(blocks[trailer..]))
                return false;
            content = content[length..];
        }
        return content.IsEmpty;
    }
}
