using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Blend.Seeding;

/// <summary>Homopolymer compression: each run of one base becomes a single base.</summary>
internal static class Homopolymers
{
    // For each 8-bit mask, the indices of its set bits, one a byte.
    private static readonly ulong[] SetBitIndices = [.. Enumerable.Range(0, 256).Select(IndicesOfSetBits)];

    /// <summary>
    /// Compresses codes into scratch spans and returns the number of runs. <paramref name="runStarts"/> gets each
    /// run's first position, and then the length.
    /// </summary>
    public static int Compress(ReadOnlySpan<byte> codes, Span<byte> runs, Span<int> runStarts)
    {
        int count = 0, i = 0;
        if (!codes.IsEmpty)
            (runs[0], runStarts[0], count, i) = (codes[0], 0, 1, 1);
        ref byte from = ref MemoryMarshal.GetReference(codes), toRuns = ref MemoryMarshal.GetReference(runs);
        ref int toStarts = ref MemoryMarshal.GetReference(runStarts);
        for (ulong[] table = SetBitIndices; i + 16 <= codes.Length; i += 8)
        {
            var chunk = Vector128.LoadUnsafe(ref from, (nuint)i);
            byte opensRun = (byte)~Vector128.Equals(chunk, Vector128.LoadUnsafe(ref from, (nuint)i - 1)).ExtractMostSignificantBits();
            var indices = Vector128.CreateScalar(table[opensRun]).AsByte();
            Unsafe.WriteUnaligned(ref Unsafe.Add(ref toRuns, count), Vector128.ShuffleNative(chunk, indices).AsUInt64().ToScalar());
            var offsets = Vector256.WidenLower(Vector128.WidenLower(indices).ToVector256Unsafe()).AsInt32();
            (offsets + Vector256.Create(i)).StoreUnsafe(ref toStarts, (nuint)count);
            count += BitOperations.PopCount(opensRun);
        }
        for (; i < codes.Length; i++)
        {
            if (codes[i] != codes[i - 1])
                (runs[count], runStarts[count++]) = (codes[i], i);
        }
        runStarts[count] = codes.Length;
        return count;
    }

    /// <summary>
    /// Walks from a position over a number of run boundaries, in the direction of <paramref name="step"/>, or to the end.
    /// </summary>
    public static int SkipRuns(ReadOnlySpan<byte> letters, int position, int runs, int step)
    {
        for (; position > 0 && position < letters.Length; position += step)
        {
            if (letters[position] != letters[position - 1] && --runs < 0)
                break;
        }
        return position;
    }

    private static ulong IndicesOfSetBits(int mask)
    {
        ulong indices = 0;
        for (int bit = 7; bit >= 0; bit--)
        {
            if (((mask >> bit) & 1) != 0)
                indices = (indices << 8) | (uint)bit;
        }
        return indices;
    }
}
