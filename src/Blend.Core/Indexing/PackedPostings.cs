using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Blend.Platform;

namespace Blend.Indexing;

/// <summary>
/// The low bytes of the words of <see cref="SortedSeeds"/>, end to end. The bytes above hold only such bits of a key as choose its
/// bucket, so the directory knows them.
/// </summary>
internal readonly unsafe struct PackedPostings(NativeBuffer<byte> bytes, int width)
{
    public const int LeastWidth = 6;

    /// <summary><see cref="LoadFour"/> reads at most so many bytes past its postings.</summary>
    public const int Overrun = 16 - (2 * LeastWidth);

    // A shuffle that makes two words of two postings. An index of 0xFF gives a zero.
    private readonly Vector128<byte> _spread = Vector128.Create(
        0x0706_0504_0302_0100 | ~MaskOf(width), (0x0706_0504_0302_0100 + (0x0101_0101_0101_0101 * (ulong)width)) | ~MaskOf(width)).AsByte();

    public NativeBuffer<byte> Bytes => bytes;

    /// <summary>The bytes of one posting.</summary>
    public int Width => width;

    /// <summary>The posting's bits, below some of the next one's.</summary>
    public ulong this[long posting] => Unsafe.ReadUnaligned<ulong>(AddressOf(posting));

    /// <summary>The fewest bytes for a payload and those bits of its key that tell it from others in its bucket.</summary>
    public static int WidthFor(int payloadBits, int bucketBits) =>
        Math.Max(LeastWidth, (payloadBits + SortedSeeds.WordKeyBitsFor(payloadBits) - bucketBits + 7) / 8);

    public static ulong MaskOf(int width) => ulong.MaxValue >> (64 - (8 * width));

    /// <summary>Writes the low bytes of each word, and nothing past the last one's, where another thread may be writing.</summary>
    public static void Pack(ReadOnlySpan<ulong> words, int width, byte* to)
    {
        if (words.IsEmpty)
            return;
        foreach (ulong word in words[..^1])
        {
            Unsafe.WriteUnaligned(to, word);
            to += width;
        }
        MemoryMarshal.AsBytes(words[^1..])[..width].CopyTo(new Span<byte>(to, width));
    }

    public byte* AddressOf(long posting) => bytes.Pointer + (posting * width);

    /// <summary>Four postings from an address on, as words whose other bytes are zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<ulong> LoadFour(byte* at) => Simd.Shuffle(Vector128.Load(at), Vector128.Load(at + (2 * width)), _spread).AsUInt64();

    /// <summary>Whether each posting's bits under the mask are less than a limit. Neither may have the top bit.</summary>
    public bool AreBelow(long first, long end, ulong mask, ulong limit)
    {
        // The processor's own prefetching stops at the end of each page, so bytes half a page ahead are asked for.
        const int BytesAhead = 2048;

        // A difference has its top bit set just if the posting is below the limit.
        Vector256<ulong> masks = Vector256.Create(mask);
        Vector256<ulong> limits = Vector256.Create(limit);
        Vector256<ulong> differences = Vector256<ulong>.AllBitsSet;
        PackedPostings own = this;
        for (byte* at = AddressOf(first), last = AddressOf(end); first + 8 <= end; first += 8, at += 8 * own.Width)
        {
            Simd.Prefetch(in *(byte*)Math.Min((nuint)at + BytesAhead, (nuint)last));
            differences &= ((own.LoadFour(at) & masks) - limits) & ((own.LoadFour(at + (4 * own.Width)) & masks) - limits);
        }
        bool areBelow = differences.ExtractMostSignificantBits() == 0b1111;
        for (; first < end; first++)
            areBelow &= (this[first] & mask) < limit;
        return areBelow;
    }

    /// <inheritdoc cref="NativeBuffer{T}.Evict"/>
    public void Evict(long first, long end) => bytes.Evict(first * width, end * width);
}
