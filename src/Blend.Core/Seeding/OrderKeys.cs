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

    /// <summary>The central bases of a k-mer that decide its key: at most 16, and of k's parity so that they stay central.</summary>
    public static int CoreLength(int k) => k <= 16 ? k : 16 - (k & 1);

    /// <summary>One key for each k-mer, mixed from the two halves of its core. This is far cheaper than the item hash.</summary>
    public void OfKmers(ReadOnlySpan<byte> codes, int k, Span<ushort> keys)
    {
        int core = CoreLength(k), half = (core + 1) / 2;
        nuint secondHalf = (nuint)(core - half);
        codes = codes[((k - core) / 2)..];
        ref byte forward = ref MemoryMarshal.GetReference(_forwardQuads.Take(codes.Length));
        ref byte reverse = ref MemoryMarshal.GetReference(_reverseQuads.Take(codes.Length));
        ReadQuads(codes, ref forward, ref reverse);

        ref ushort to = ref MemoryMarshal.GetReference(keys);
        int unused = 16 - (2 * half);
        var used = Vector256.Create((ushort)(ushort.MaxValue >> unused));
        for (nuint i = 0; i < (nuint)keys.Length; i += 32)
        {
            // A half is two quads, less the bases that it does not use.
            var (ahead, aheadOdd) = Pairs(ref forward, i + 4, i);
            var (next, nextOdd) = Pairs(ref forward, i + secondHalf + 4, i + secondHalf);
            var (behind, behindOdd) = Pairs(ref reverse, i + secondHalf, i + secondHalf + 4);
            var (last, lastOdd) = Pairs(ref reverse, i, i + 4);
            if (unused != 0)
            {
                (ahead, aheadOdd, next, nextOdd) = (ahead >>> unused, aheadOdd >>> unused, next >>> unused, nextOdd >>> unused);
                (behind, behindOdd, last, lastOdd) = (behind & used, behindOdd & used, last & used, lastOdd & used);
            }
            Vector256<ushort> even = (Mix(ahead, next) + Mix(behind, last)) * FirstFactor;
            Vector256<ushort> odd = (Mix(aheadOdd, nextOdd) + Mix(behindOdd, lastOdd)) * FirstFactor;
            even.WithUpper(odd.GetLower()).StoreUnsafe(ref to, i);
            even.GetUpper().StoreUnsafe(ref to, i + 16);
            odd.GetUpper().StoreUnsafe(ref to, i + 24);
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

    // Gives each position the value of its next four bases, and of their reverse complement.
    private static void ReadQuads(ReadOnlySpan<byte> codes, ref byte forwardQuads, ref byte reverseQuads)
    {
        ref byte from = ref MemoryMarshal.GetReference(codes);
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
    }

    // Makes 32 words of a low and a high byte each. Of their four runs of eight, one result has the first and third, and one the others.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector256<ushort> Even, Vector256<ushort> Odd) Pairs(ref byte bytes, nuint lowAt, nuint highAt)
    {
        Vector256<byte> low = Vector256.LoadUnsafe(ref bytes, lowAt), high = Vector256.LoadUnsafe(ref bytes, highAt);
        if (Avx2.IsSupported)
            return (Avx2.UnpackLow(low, high).AsUInt16(), Avx2.UnpackHigh(low, high).AsUInt16());
        Vector256<ushort> first = Vector256.WidenLower(low) | (Vector256.WidenLower(high) << 8);
        Vector256<ushort> second = Vector256.WidenUpper(low) | (Vector256.WidenUpper(high) << 8);
        return (first.WithUpper(second.GetLower()), second.WithLower(first.GetUpper()));
    }
}
