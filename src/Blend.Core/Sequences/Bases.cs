using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Blend.Platform;

namespace Blend.Sequences;

/// <summary>Base codes: A, C, G and T are 0 to 3, and every other letter is <see cref="Ambiguous"/>.</summary>
internal static class Bases
{
    public const byte Ambiguous = 4;

    /// <summary>The letter of each code.</summary>
    public static ReadOnlySpan<byte> Letters => "ACGTN"u8;

    // Indexed by a letter's low five bits, so that IUPAC codes have complements too.
    private static ReadOnlySpan<byte> ComplementLetters => "NTVGHEFCDIJMLKNOPQYSAABWXRZNNNNN"u8;

    /// <summary>Turns upper-case letters into codes, which must not share their memory.</summary>
    public static void Encode(ReadOnlySpan<byte> letters, Span<byte> codes)
    {
        codes = codes[..letters.Length];
        // A, C, G and T differ in their low nibble. A second look-up by code confirms the whole letter.
        var codeOfNibble = Vector128.Create((byte)4, 0, 4, 1, 3, 4, 4, 2, 4, 4, 4, 4, 4, 4, 4, 4);
        var letterOfCode = Vector128.Create("ACGT\0\0\0\0\0\0\0\0\0\0\0\0"u8);
        ref byte from = ref MemoryMarshal.GetReference(letters);
        ref byte to = ref MemoryMarshal.GetReference(codes);
        int i = 0;
        // The last vector overlaps the one before it, which spares short reads a scalar tail.
        for (; letters.Length >= 32 && i < letters.Length; i += 32)
        {
            i = Math.Min(i, letters.Length - 32);
            var chunk = Vector256.LoadUnsafe(ref from, (nuint)i);
            var code = Simd.LookUp(codeOfNibble, chunk & Vector256.Create((byte)15));
            var confirmed = Vector256.Equals(Simd.LookUp(letterOfCode, code), chunk);
            Vector256.ConditionalSelect(confirmed, code, Vector256.Create(Ambiguous)).StoreUnsafe(ref to, (nuint)i);
        }
        for (; i < letters.Length; i++)
            codes[i] = letters[i] switch { (byte)'A' => 0, (byte)'C' => 1, (byte)'G' => 2, (byte)'T' => 3, _ => Ambiguous };
    }

    public static byte[] Encode(ReadOnlySpan<byte> letters)
    {
        byte[] codes = new byte[letters.Length];
        Encode(letters, codes);
        return codes;
    }

    public static void ReverseComplement(ReadOnlySpan<byte> codes, Span<byte> result)
    {
        result = result[..codes.Length];
        codes.CopyTo(result);
        result.Reverse();
        var complement = Vector128.Create((byte)3, 2, 1, 0, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4);
        ref byte first = ref MemoryMarshal.GetReference(result);
        int i = 0;
        for (; i + 32 <= result.Length; i += 32)
            Simd.LookUp(complement, Vector256.LoadUnsafe(ref first, (nuint)i)).StoreUnsafe(ref first, (nuint)i);
        for (; i < result.Length; i++)
            result[i] = complement[result[i]];
    }

    /// <summary>The reverse complement of upper-case letters, IUPAC codes included.</summary>
    public static void ReverseComplementLetters(ReadOnlySpan<byte> letters, Span<byte> result)
    {
        result = result[..letters.Length];
        letters.CopyTo(result);
        result.Reverse();
        Vector128<byte> firstHalf = Vector128.Create(ComplementLetters), secondHalf = Vector128.Create(ComplementLetters[16..]);
        ref byte first = ref MemoryMarshal.GetReference(result);
        int i = 0;
        for (; i + 32 <= result.Length; i += 32)
        {
            var chunk = Vector256.LoadUnsafe(ref first, (nuint)i);
            var nibble = chunk & Vector256.Create((byte)15);
            var early = Vector256.Equals(chunk & Vector256.Create((byte)16), Vector256<byte>.Zero);
            Vector256.ConditionalSelect(early, Simd.LookUp(firstHalf, nibble), Simd.LookUp(secondHalf, nibble))
                .StoreUnsafe(ref first, (nuint)i);
        }
        for (; i < result.Length; i++)
            result[i] = ComplementLetters[result[i] & 31];
    }
}
