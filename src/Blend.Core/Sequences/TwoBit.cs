using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Blend.Platform;

namespace Blend.Sequences;

/// <summary>Four base codes to a byte, and back. An ambiguous base is packed as A.</summary>
internal static class TwoBit
{
    // Multiplying four codes, read as one word, by these gathers them in the word's top byte.
    private const uint GatherFirstLow = 0x01041040, GatherFirstHigh = 0x40100401, CodeBits = 0x03030303;

    public static void PackFirstBaseLow(ReadOnlySpan<byte> codes, Span<byte> packed) => Pack(codes, packed, GatherFirstLow);

    public static void PackFirstBaseHigh(ReadOnlySpan<byte> codes, Span<byte> packed) => Pack(codes, packed, GatherFirstHigh);

    /// <summary>Reverses <see cref="PackFirstBaseLow"/>, starting at base <paramref name="offset"/>, which is below 4.</summary>
    public static void Unpack(ReadOnlySpan<byte> packed, int offset, Span<byte> codes)
    {
        const int Block = 32, BlockBytes = (Block / 4) + 1;
        int i = 0, lastBlock = Math.Min(codes.Length - Block, 4 * (packed.Length - BlockBytes)) & ~3;
        if (lastBlock >= 0)
        {
            ref byte from = ref MemoryMarshal.GetReference(packed), to = ref MemoryMarshal.GetReference(codes);
            for (; i < lastBlock; i += Block)
                UnpackBlock(ref Unsafe.Add(ref from, i / 4), offset).StoreUnsafe(ref to, (nuint)i);
            // It overlaps the one before, and leaves only a few bases over.
            UnpackBlock(ref Unsafe.Add(ref from, lastBlock / 4), offset).StoreUnsafe(ref to, (nuint)lastBlock);
            i = lastBlock + Block;
        }
        for (; i < codes.Length; i++)
            codes[i] = (byte)((packed[(i + offset) >> 2] >> (2 * ((i + offset) & 3))) & 3);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<byte> UnpackBlock(ref byte source, int offset)
    {
        var byteOfLane = Vector256.Create(0u, 0x01010101, 0x02020202, 0x03030303, 0x04040404, 0x05050505, 0x06060606, 0x07070707);
        var codeOfNibble = Vector128.Create((byte)0, 1, 2, 3, 1, 0, 0, 0, 2, 0, 0, 0, 3, 0, 0, 0);
        ulong word = (Unsafe.ReadUnaligned<ulong>(ref source) >> (2 * offset))
            | ((ulong)Unsafe.Add(ref source, 8) << 56 << (8 - (2 * offset)));
        var fields = Simd.LookUp(Vector128.Create(word).AsByte(), byteOfLane.AsByte()).AsUInt32() & Vector256.Create(0xC0300C03);
        return Simd.LookUp(codeOfNibble, (fields | (fields >>> 4)).AsByte() & Vector256.Create((byte)15));
    }

    private static void Pack(ReadOnlySpan<byte> codes, Span<byte> packed, uint gather)
    {
        packed = packed[..((codes.Length + 3) / 4)];
        ref byte from = ref MemoryMarshal.GetReference(codes), to = ref MemoryMarshal.GetReference(packed);
        int i = 0;
        for (; Avx2.IsSupported && i + 32 <= codes.Length; i += 32)
        {
            var words = (Vector256.LoadUnsafe(ref from, (nuint)i).AsUInt32() & Vector256.Create(CodeBits)) * gather;
            var tops = Avx2.Shuffle(words.AsByte(), Vector256.Create(0x0F0B0703).AsByte()).AsUInt32();
            Unsafe.WriteUnaligned(ref Unsafe.Add(ref to, i / 4), Sse2.UnpackLow(tops.GetLower(), tops.GetUpper()).AsUInt64().ToScalar());
        }
        for (; i + 4 <= codes.Length; i += 4)
            packed[i / 4] = (byte)(((Unsafe.ReadUnaligned<uint>(ref Unsafe.Add(ref from, i)) & CodeBits) * gather) >> 24);
        if (i < codes.Length)
        {
            uint word = 0;
            for (int j = codes.Length - 1; j >= i; j--)
                word = (word << 8) | codes[j];
            packed[i / 4] = (byte)(((word & CodeBits) * gather) >> 24);
        }
    }
}
