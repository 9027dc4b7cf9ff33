using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Blend.Compression.Deflate;

/// <summary>How often each byte occurs.</summary>
internal static unsafe class ByteCounts
{
    private const int Values = 256;

    // Logarithms are fixed-point numbers.
    private const int FractionBits = 10, OneBit = 1 << FractionBits;

    // From this length on, it pays to count in four tables, so that a count need not wait for the one before it.
    private const int Long = 1024;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(ReadOnlySpan<byte> bytes, Span<int> counts)
    {
        counts = counts[..Values];
        foreach (byte value in bytes.Length < Long ? bytes : AddFours(bytes, counts))
            counts[value]++;
    }

    /// <summary>About how many bits each of the bytes takes as a literal, judged from an even sample.</summary>
    public static float BitsPerByte(ReadOnlySpan<byte> bytes)
    {
        const int Samples = 512;
        Span<int> counts = stackalloc int[Values];
        int total = 0;
        for (int i = 0, step = (bytes.Length / Samples) | 1; i < bytes.Length; i += step, total++)
            counts[bytes[i]]++;
        // The sum is of whole numbers, so that it does not depend on the order in which a vector adds them.
        Vector256<int> bits = Vector256<int>.Zero, logOfTotal = Log2(Vector256.Create(total));
        for (int value = 0; value < Values; value += Vector256<int>.Count)
        {
            var count = Vector256.Create<int>(counts[value..]);
            // No code is shorter than one bit.
            bits += count * Vector256.Max(Vector256.Create(OneBit), logOfTotal - Log2(count));
        }
        return (float)Vector256.Sum(bits) / OneBit / Math.Max(1, total);
    }

    // Straight between the powers of two, and plus a constant: a float's exponent and the top of its fraction.
    private static Vector256<int> Log2(Vector256<int> values) => Vector256.ConvertToSingle(values).AsInt32() >> (23 - FractionBits);

    /// <summary>Returns the bytes that are left over.</summary>
    private static ReadOnlySpan<byte> AddFours(ReadOnlySpan<byte> bytes, Span<int> counts)
    {
        int* tables = stackalloc int[4 * Values];
        fixed (byte* start = bytes)
        {
            for (byte* next = start, end = start + (bytes.Length & ~3); next < end; next += 4)
            {
                tables[next[0]]++;
                (tables + Values)[next[1]]++;
                (tables + (2 * Values))[next[2]]++;
                (tables + (3 * Values))[next[3]]++;
            }
        }
        for (int value = 0; value < Values; value++)
            counts[value] += tables[value] + tables[Values + value] + tables[(2 * Values) + value] + tables[(3 * Values) + value];
        return bytes[(bytes.Length & ~3)..];
    }
}
