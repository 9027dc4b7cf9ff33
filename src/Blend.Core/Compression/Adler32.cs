using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Blend.Compression;

/// <summary>zlib's checksum: one plus the sum of the bytes, and the sum of those running sums.</summary>
internal static class Adler32
{
    private const uint Modulus = 65521;
    private const int Width = 16;

    // The most vectors whose running sums add up within 16 bits.
    private const int Stretch = 22;

    public static uint Of(ReadOnlySpan<byte> bytes)
    {
        ulong sum = 1, sumOfSums = 0;
        ReadOnlySpan<Vector128<byte>> vectors = MemoryMarshal.Cast<byte, Vector128<byte>>(bytes);
        for (int start = 0; start < vectors.Length; start += Stretch)
        {
            ReadOnlySpan<Vector128<byte>> stretch = vectors.Slice(start, Math.Min(Stretch, vectors.Length - start));
            Vector256<ushort> columns = Vector256<ushort>.Zero, earlier = Vector256<ushort>.Zero;
            foreach (Vector128<byte> vector in stretch)
            {
                earlier += columns;
                columns += Vector256.WidenLower(vector.ToVector256Unsafe());
            }

            // A byte counts once for each byte from itself on: those in its own vector, and all in each later one.
            (Vector256<uint> front, Vector256<uint> back) = Vector256.Widen(columns);
            Vector256<uint> weighted = ((Vector256.WidenLower(earlier) + Vector256.WidenUpper(earlier)) * Width)
                + (front * Vector256.Create(16u, 15, 14, 13, 12, 11, 10, 9)) + (back * Vector256.Create(8u, 7, 6, 5, 4, 3, 2, 1));
            sumOfSums = (sumOfSums + (sum * (ulong)(stretch.Length * Width)) + Vector256.Sum(weighted)) % Modulus;
            sum += Vector256.Sum(front + back);
        }
        foreach (byte value in bytes[(vectors.Length * Width)..])
            sumOfSums += sum += value;
        return (uint)(((sumOfSums % Modulus) << 16) | (sum % Modulus));
    }
}
