using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Blend.Alignment;

/// <summary>Compares two sequences along one diagonal. A column matches when its bases are equal and not ambiguous.</summary>
internal static class Columns
{
    public const int BlockLength = 32;

    /// <summary>The code of an ambiguous base, which is also a bit that no other code has.</summary>
    public const byte AmbiguousBit = 4;

    public static bool IsAmbiguous(byte first, byte second) => ((first | second) & AmbiguousBit) != 0;

    /// <summary>The number of matching columns at the start of both sequences.</summary>
    public static int MatchingPrefix(ReadOnlySpan<byte> first, ReadOnlySpan<byte> second)
    {
        int length = Math.Min(first.Length, second.Length);
        if (length < BlockLength)
        {
            int matched = 0;
            while (matched < length && Matches(first[matched], second[matched]))
                matched++;
            return matched;
        }
        int lastBlock = length - BlockLength;
        for (int start = 0; start < lastBlock; start += BlockLength)
        {
            uint differences = Differences(first, start, second, start);
            if (differences != 0)
                return start + BitOperations.TrailingZeroCount(differences);
        }
        return lastBlock + BitOperations.TrailingZeroCount(Differences(first, lastBlock, second, lastBlock));
    }

    /// <summary>The number of matching columns at the end of both sequences.</summary>
    public static int MatchingSuffix(ReadOnlySpan<byte> first, ReadOnlySpan<byte> second)
    {
        int length = Math.Min(first.Length, second.Length);
        first = first[^length..];
        second = second[^length..];
        if (length < BlockLength)
        {
            int end = length;
            while (end > 0 && Matches(first[end - 1], second[end - 1]))
                end--;
            return length - end;
        }
        for (int start = length - BlockLength; start > 0; start -= BlockLength)
        {
            uint differences = Differences(first, start, second, start);
            if (differences != 0)
                return length - BlockLength - start + BitOperations.LeadingZeroCount(differences);
        }
        return length - BlockLength + BitOperations.LeadingZeroCount(Differences(first, 0, second, 0));
    }

    /// <summary>One bit for each of <paramref name="count"/> columns, from 1 to 32, set where it does not match.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Differences(ReadOnlySpan<byte> first, int firstStart, ReadOnlySpan<byte> second, int secondStart, int count)
    {
        if ((uint)firstStart + (long)BlockLength <= first.Length && (uint)secondStart + (long)BlockLength <= second.Length)
            return Differences(first, firstStart, second, secondStart) & (uint.MaxValue >> (BlockLength - count));
        return DifferencesOneByOne(first.Slice(firstStart, count), second.Slice(secondStart, count));
    }

    private static bool Matches(byte first, byte second) => ((first ^ second) | (first & AmbiguousBit)) == 0;

    private static uint DifferencesOneByOne(ReadOnlySpan<byte> first, ReadOnlySpan<byte> second)
    {
        uint differences = 0;
        for (int i = 0; i < first.Length; i++)
            differences |= (Matches(first[i], second[i]) ? 0u : 1u) << i;
        return differences;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Differences(ReadOnlySpan<byte> first, int firstStart, ReadOnlySpan<byte> second, int secondStart)
    {
        Vector256<byte> x = Vector256.LoadUnsafe(ref MemoryMarshal.GetReference(first), (uint)firstStart);
        Vector256<byte> y = Vector256.LoadUnsafe(ref MemoryMarshal.GetReference(second), (uint)secondStart);
        return ~Vector256.Equals((x ^ y) | (x & Vector256.Create(AmbiguousBit)), Vector256<byte>.Zero).ExtractMostSignificantBits();
    }
}
