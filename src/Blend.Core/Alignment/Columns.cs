using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Blend.Sequences;

namespace Blend.Alignment;

/// <summary>Compares two sequences along one diagonal. A column matches when its bases are equal and not ambiguous.</summary>
internal static class Columns
{
    /// <summary>The code of an ambiguous base, which is also a bit that no other code has.</summary>
    public const byte AmbiguousBit = Bases.Ambiguous;

    /// <summary>The exclusive or of the codes of a transition.</summary>
    public const byte TransitionBits = 2;

    /// <summary>The columns that are compared at once.</summary>
    public const int BlockLength = 32;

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

    /// <summary>
    /// The first offset from <paramref name="offset"/> at which the columns from two starts do not match, or anything from
    /// <paramref name="end"/> up if there is none before it. It looks past the end where it can, so short runs need no loop.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int NextDifference(
        ReadOnlySpan<byte> first, int firstStart, ReadOnlySpan<byte> second, int secondStart, int offset, int end)
    {
        if ((firstStart | secondStart | offset) < 0
            || first.Length - firstStart - end < BlockLength
            || second.Length - secondStart - end < BlockLength)
        {
            return offset + MatchingPrefix(first[(firstStart + offset)..(firstStart + end)], second[(secondStart + offset)..]);
        }
        while (true)
        {
            uint differences = Differences(first, firstStart + offset, second, secondStart + offset);
            if (differences != 0 || offset + BlockLength >= end)
                return offset + BitOperations.TrailingZeroCount(differences);
            offset += BlockLength;
        }
    }

    /// <summary>A bit for each column that does not match, among a block of them or as many as the first sequence has left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint DifferencesFrom(ReadOnlySpan<byte> first, ReadOnlySpan<byte> second, int start)
    {
        second = second[..first.Length];
        if (first.Length >= BlockLength)
        {
            int overhang = Math.Max(0, start + BlockLength - first.Length);
            return (uint)((ulong)Differences(first, start - overhang, second, start - overhang) >> overhang);
        }
        uint differences = 0;
        for (int at = start; at < first.Length; at++)
            differences |= (Matches(first[at], second[at]) ? 0u : 1) << (at - start);
        return differences;
    }

    /// <summary>The columns of two different bases, neither of them ambiguous, in two sequences of one length.</summary>
    public static int CountMismatches(ReadOnlySpan<byte> first, ReadOnlySpan<byte> second)
    {
        // Two codes differ in their low bits alone only if both are bases.
        int count = 0, width = Vector128<byte>.Count;
        for (int at = 0; at < first.Length && first.Length < width; at++)
            count += (uint)((first[at] ^ second[at]) - 1) < 3 ? 1 : 0;
        for (int at = 0; at < first.Length && first.Length >= width; at += width)
        {
            int start = Math.Min(at, first.Length - width);
            Vector128<byte> differing = (Vector128.Create(first[start..]) ^ Vector128.Create(second[start..])) - Vector128<byte>.One;
            uint lanes = Vector128.LessThan(differing, Vector128.Create((byte)3)).ExtractMostSignificantBits();
            count += BitOperations.PopCount(lanes >> (at - start));
        }
        return count;
    }

    private static bool Matches(byte first, byte second) => ((first ^ second) | (first & AmbiguousBit)) == 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Differences(ReadOnlySpan<byte> first, int firstStart, ReadOnlySpan<byte> second, int secondStart)
    {
        Vector256<byte> x = Vector256.LoadUnsafe(ref MemoryMarshal.GetReference(first), (uint)firstStart);
        Vector256<byte> y = Vector256.LoadUnsafe(ref MemoryMarshal.GetReference(second), (uint)secondStart);
        Vector256<byte> faults = (x ^ y) | (x & Vector256.Create(AmbiguousBit));
        return ~Vector256.Equals(faults, Vector256<byte>.Zero).ExtractMostSignificantBits();
    }
}
