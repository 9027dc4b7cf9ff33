using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace Blend.Compression.Deflate;

/// <summary>Reads bits, lowest first. Past the end they are zeros, so a caller asks <see cref="IsPastEnd"/> once afterwards.</summary>
internal ref struct BitReader(ReadOnlySpan<byte> input, long position)
{
    private readonly ReadOnlySpan<byte> _input = input;

    public long Position { get; private set; } = position;

    public readonly bool IsPastEnd => Position > 8L * _input.Length;

    /// <summary>The next 57 bits or more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly ulong Peek()
    {
        ReadOnlySpan<byte> ahead = _input[(int)Math.Min(Position >> 3, _input.Length)..];
        return (ahead.Length >= sizeof(ulong) ? BinaryPrimitives.ReadUInt64LittleEndian(ahead) : LastWord(ahead)) >> (int)(Position & 7);
    }

    public void Skip(int count) => Position += count;

    public void SkipToByte() => Position = (Position + 7) & ~7;

    public int Take(int count)
    {
        int value = (int)Peek() & ((1 << count) - 1);
        Position += count;
        return value;
    }

    private static ulong LastWord(ReadOnlySpan<byte> bytes)
    {
        ulong word = 0;
        for (int i = 0; i < bytes.Length; i++)
            word |= (ulong)bytes[i] << (8 * i);
        return word;
    }
}
