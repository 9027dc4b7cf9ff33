using System.Buffers.Binary;

namespace Blend.Compression;

/// <summary>The wrapping of a gzip member (RFC 1952), and the errors of a gzip file.</summary>
internal static class Gzip
{
    /// <summary>The trailer holds the content's CRC-32 and length.</summary>
    public const int FixedHeaderLength = 10, TrailerLength = 8;

    public const byte DeflateMethod = 8, HasExtraField = 4;

    private const byte HasHeaderCheck = 2, HasName = 8, HasComment = 16, UnknownFlags = 0xE0;

    public static ReadOnlySpan<byte> Magic => [0x1F, 0x8B];

    /// <summary>What may follow a member. Tapes and archives fill their last record with zeros, and scripts add a line's end.</summary>
    public static ReadOnlySpan<byte> Padding => "\0\n\r\t "u8;

    /// <summary>The length of the header that starts with <see cref="Magic"/>; 0 if it goes on past the bytes, -1 if it is bad.</summary>
    public static int MeasureHeader(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length < FixedHeaderLength + sizeof(ushort))
            return 0;
        int flags = bytes[3], length = FixedHeaderLength;
        if (bytes[2] != DeflateMethod || (flags & UnknownFlags) != 0)
            return -1;
        if ((flags & HasExtraField) != 0)
            length += sizeof(ushort) + BinaryPrimitives.ReadUInt16LittleEndian(bytes[length..]);
        foreach (byte text in (ReadOnlySpan<byte>)[HasName, HasComment])
        {
            if ((flags & text) != 0)
                length += length < bytes.Length && bytes[length..].IndexOf((byte)0) is >= 0 and int end ? end + 1 : bytes.Length;
        }
        if ((flags & HasHeaderCheck) == 0)
            return length <= bytes.Length ? length : 0;
        return length + sizeof(ushort) > bytes.Length ? 0
            : BinaryPrimitives.ReadUInt16LittleEndian(bytes[length..]) == (ushort)ContentSum.Of(bytes[..length]).Crc
                ? length + sizeof(ushort) : -1;
    }

    public static BlendException Truncated(string displayName) => new($"{displayName}: the gzip data is truncated");

    public static BlendException Corrupt(string displayName) => new($"{displayName}: the gzip data is corrupt");

    public static BlendException TrailingGarbage(string displayName) =>
        new($"{displayName}: the gzip data is followed by bytes that are not gzip");
}
