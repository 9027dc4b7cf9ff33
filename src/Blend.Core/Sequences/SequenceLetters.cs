using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Blend.Sequences;

/// <summary>The parser's kernel: one pass finds the end of a line, validates it and normalises it.</summary>
internal static class SequenceLetters
{
    private const byte WithoutCaseBit = 0xDF;
    private const sbyte RankOfZ = sbyte.MinValue + 25;

    public static bool IsLetter(int value) => (uint)((value & WithoutCaseBit) - 'A') < 26;

    /// <summary>
    /// Copies the letters at the start of <paramref name="text"/> in upper case, with T for U, and returns their number.
    /// A line feed before a letter is skipped, so that wrapped lines stay in this loop. Any other byte ends the copy.
    /// </summary>
    /// <param name="text">The input.</param>
    /// <param name="bases">As long as the input. What lies beyond the letters is undefined afterwards.</param>
    /// <param name="consumed">The position of the byte that ended the copy.</param>
    public static int Copy(ReadOnlySpan<byte> text, Span<byte> bases, out int consumed)
    {
        bases = bases[..text.Length];
        ref byte from = ref MemoryMarshal.GetReference(text);
        ref byte to = ref MemoryMarshal.GetReference(bases);
        int read = 0, written = 0;
        while (read <= text.Length - 32)
        {
            var upper = Vector256.LoadUnsafe(ref from, (nuint)read) & Vector256.Create(WithoutCaseBit);
            // A true comparison is -1, and T is the letter before U.
            (upper + Vector256.Equals(upper, Vector256.Create((byte)'U'))).StoreUnsafe(ref to, (nuint)written);
            // AVX2 compares only signed bytes, so A is moved to the smallest of those.
            var rank = (upper + Vector256.Create((byte)(128 - 'A'))).AsSByte();
            uint others = Vector256.GreaterThan(rank, Vector256.Create(RankOfZ)).ExtractMostSignificantBits();
            if (others == 0)
            {
                read += 32;
                written += 32;
                continue;
            }
            int letters = BitOperations.TrailingZeroCount(others);
            read += letters;
            written += letters;
            if (!IsWrap(text, read))
                break;
            read++;
        }
        for (; read < text.Length; read++)
        {
            int upper = text[read] & WithoutCaseBit;
            if (IsLetter(upper))
                bases[written++] = (byte)(upper == 'U' ? 'T' : upper);
            else if (!IsWrap(text, read))
                break;
        }
        consumed = read;
        return written;
    }

    private static bool IsWrap(ReadOnlySpan<byte> text, int at) =>
        text[at] == '\n' && at + 1 < text.Length && IsLetter(text[at + 1]);
}
