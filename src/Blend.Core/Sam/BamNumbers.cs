using System.Buffers.Binary;

namespace Blend.Sam;

/// <summary>BAM's little-endian numbers, by their type letters: c, s and i are signed, C, S and I unsigned, and f is a float.</summary>
internal static class BamNumbers
{
    /// <summary>The bytes of one value, or 0 if the letter names no number.</summary>
    public static int Size(byte type) => (char)type switch { 'c' or 'C' => 1, 's' or 'S' => 2, 'i' or 'I' or 'f' => 4, _ => 0 };

    public static bool Fits(byte type, long value) => (char)type switch
    {
        'c' => value == (sbyte)value,
        'C' => value == (byte)value,
        's' => value == (short)value,
        'S' => value == (ushort)value,
        'i' => value == (int)value,
        _ => value == (uint)value,
    };

    public static byte SmallestType(long value) => (byte)(value switch
    {
        < short.MinValue => 'i',
        < sbyte.MinValue => 's',
        < 0 => 'c',
        <= byte.MaxValue => 'C',
        <= ushort.MaxValue => 'S',
        _ => 'I',
    });

    public static long ReadInteger(byte type, ReadOnlySpan<byte> bytes) => (char)type switch
    {
        'c' => (sbyte)bytes[0],
        'C' => bytes[0],
        's' => BinaryPrimitives.ReadInt16LittleEndian(bytes),
        'S' => BinaryPrimitives.ReadUInt16LittleEndian(bytes),
        'i' => BinaryPrimitives.ReadInt32LittleEndian(bytes),
        _ => BinaryPrimitives.ReadUInt32LittleEndian(bytes),
    };
}
