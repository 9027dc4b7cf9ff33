using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Blend.Platform;

namespace Blend.Seeding;

/// <summary>
/// The 16-bit keys by which minimizers are chosen, sixteen to a vector. A key is the same on both strands.
/// All spans must be scratch spans, because the last vector overruns them.
/// </summary>
internal sealed class OrderKeys
{
    public const ushort FirstFactor = 0x9E3B, SecondFactor = 0x6A4D, Offset = 0x3C6F;
    public const uint SeedFactor = 0x9E3779B1;

    private Scratch<byte> _forwardQuads, _reverseQuads;
    private Scratch<ushort> _forwardHalves, _reverseHalves;

    /// <summary>The central bases of a k-mer that decide its key: at most 16, and of k's parity so that they stay central.</summary>
    public static int CoreLength(int k) => k <= 16 ? k : 16 - (k & 1);

    /// <summary>One key for each k-mer, mixed from the two halves of its core. This is far cheaper than the item hash.</summary>
    public void OfKmers(ReadOnlySpan<byte> codes, int k, Span<ushort> keys)
    {
        int core = CoreLength(k), half = (core + 1) / 2;
        nuint secondHalf = (nuint)(core - half);
        codes = codes[((k - core) / 2)..];
        ref ushort forward = ref MemoryMarshal.GetReference(_forwardHalves.Take(codes.Length));
        ref ushort reverse = ref MemoryMarshal.GetReference(_reverseHalves.Take(codes.Length));
        ReadHalves(codes, half, ref forward, ref reverse);

        ref ushort to = ref MemoryMarshal.GetReference(keys);
        for (nuint i = 0; i < (nuint)keys.Length; i += 16)
        {
            var sum = Mix(Vector256.LoadUnsafe(ref forward, i), Vector256.LoadUnsafe(ref forward, i + secondHalf))
                + Mix(Vector256.LoadUnsafe(ref reverse, i + secondHalf), Vector256.LoadUnsafe(ref reverse, i));
            (sum * FirstFactor).StoreUnsafe(ref to, i);
        }
    }

    /// <summary>One key for each seed, from the smaller of its two hashes. It is remixed, since minima of two skew low.</summary>
    public static void OfSeeds<TWord>(ReadOnlySpan<TWord> forward, ReadOnlySpan<TWord> reverse, TWord mask, Span<ushort> keys)
    {
        ref TWord ahead = ref MemoryMarshal.GetReference(forward), behind = ref MemoryMarshal.GetReference(reverse);
        ref ushort to = ref MemoryMarshal.GetReference(keys);
        var masks = Vector256.Create(mask);
        for (nuint i = 0; i < (nuint)keys.Length; i += 16)
        {
            var first = LowBitsOfSmaller(ref ahead, ref behind, i, masks) * SeedFactor;
            var second = LowBitsOfSmaller(ref ahead, ref behind, i + 8, masks) * SeedFactor;
            Narrow(first >>> 16, second >>> 16).StoreUnsafe(ref to, i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<uint> LowBitsOfSmaller<TWord>(ref TWord forward, ref TWord reverse, nuint at, Vector256<TWord> mask)
    {
        if (typeof(TWord) == typeof(uint))
            return Smaller(ref forward, ref reverse, at, mask).AsUInt32();
        Simd.Unzip(
            Smaller(ref forward, ref reverse, at, mask).AsInt32(), Smaller(ref forward, ref reverse, at + 4, mask).AsInt32(),
            out Vector256<int> low, out _);
        return low.AsUInt32();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<TWord> Smaller<TWord>(ref TWord forward, ref TWord reverse, nuint at, Vector256<TWord> mask) =>
        Vector256.Min(Vector256.LoadUnsafe(ref forward, at) & mask, Vector256.LoadUnsafe(ref reverse, at) & mask);

    // The values fit 16 bits, which spares the masking that the portable form compiles to.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<ushort> Narrow(Vector256<uint> first, Vector256<uint> second) => Avx2.IsSupported
        ? Avx2.Permute4x64(Avx2.PackUnsignedSaturate(first.AsInt32(), second.AsInt32()).AsInt64(), 0b11_01_10_00).AsUInt16()
        : Vector256.Narrow(first, second);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<ushort> Mix(Vector256<ushort> first, Vector256<ushort> second)
    {
        var x = (first + Vector256.Create(Offset)) * FirstFactor;
        x = ((x ^ (x >>> 7)) + second) * SecondFactor;
        return x ^ (x >>> 8);
    }

    // Gives each position the value of its next `half` bases, and of their reverse complement.
    private void ReadHalves(ReadOnlySpan<byte> codes, int half, ref ushort forward, ref ushort reverse)
    {
        ref byte from = ref MemoryMarshal.GetReference(codes);
        ref byte forwardQuads = ref MemoryMarshal.GetReference(_forwardQuads.Take(codes.Length));
        ref byte reverseQuads = ref MemoryMarshal.GetReference(_reverseQuads.Take(codes.Length));
        var codeBits = Vector256.Create((ushort)0x0303);
        for (nuint i = 0; i < (nuint)codes.Length; i += 32)
        {
            // What follows the stretch may be ambiguous or stale, and must not spill into a neighbouring field.
            var a = Vector256.LoadUnsafe(ref from, i).AsUInt16() & codeBits;
            var b = Vector256.LoadUnsafe(ref from, i + 1).AsUInt16() & codeBits;
            var c = Vector256.LoadUnsafe(ref from, i + 2).AsUInt16() & codeBits;
            var d = Vector256.LoadUnsafe(ref from, i + 3).AsUInt16() & codeBits;
            ((a << 6) | (b << 4) | (c << 2) | d).AsByte().StoreUnsafe(ref forwardQuads, i);
            (~((d << 6) | (c << 4) | (b << 2) | a)).AsByte().StoreUnsafe(ref reverseQuads, i);
        }
        int unused = 16 - (2 * half);
        var used = Vector256.Create((ushort)(ushort.MaxValue >> unused));
        for (nuint i = 0; i < (nuint)codes.Length; i += 16)
        {
            (((Widen(ref forwardQuads, i) << 8) | Widen(ref forwardQuads, i + 4)) >>> unused).StoreUnsafe(ref forward, i);
            (((Widen(ref reverseQuads, i + 4) << 8) | Widen(ref reverseQuads, i)) & used).StoreUnsafe(ref reverse, i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<ushort> Widen(ref byte bytes, nuint at) => Avx2.IsSupported
        ? Avx2.ConvertToVector256Int16(Vector128.LoadUnsafe(ref bytes, at)).AsUInt16()
        : Vector256.WidenLower(Vector128.LoadUnsafe(ref bytes, at).ToVector256());
}
