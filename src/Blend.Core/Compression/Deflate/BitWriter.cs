using System.Runtime.CompilerServices;

namespace Blend.Compression.Deflate;

/// <summary>Writes bits, lowest first, to memory that the caller has made sure is large enough, with eight bytes to spare.</summary>
internal unsafe struct BitWriter(byte* start)
{
    /// <summary>The most bits that one call takes.</summary>
    public const int MostBits = 56;

    private byte* _next = start;
    private ulong _pending;
    private int _count;

    /// <summary>The end of the bytes that are begun.</summary>
    public readonly byte* End => _next + ((_count + 7) >> 3);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Put(ulong bits, int count)
    {
        _pending |= bits << _count;
        _count += count;
        Unsafe.WriteUnaligned(_next, _pending);
        _next += (uint)_count >> 3;
        _pending >>= _count & ~7;
        _count &= 7;
    }

    public void FillByte() => Put(0, -_count & 7);

    /// <summary>Only after <see cref="FillByte"/>.</summary>
    public void PutBytes(ReadOnlySpan<byte> bytes)
    {
        bytes.CopyTo(new Span<byte>(_next, bytes.Length));
        _next += bytes.Length;
    }
}
