using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Blend.Seeding;

/// <summary>Thomas Wang's invertible 64-bit integer mix, confined to a chosen width.</summary>
internal static class ItemHash
{
    public static ulong Mask(int bits) => ulong.MaxValue >> (64 - bits);

    /// <summary>Hashes k-mers in place.</summary>
    public static void Apply(Span<ulong> kmers, int bits)
    {
        var mask = Vector256.Create(Mask(bits));
        ref ulong first = ref MemoryMarshal.GetReference(kmers);
        int i = 0;
        for (; i + 4 <= kmers.Length; i += 4)
            Of(Vector256.LoadUnsafe(ref first, (nuint)i), mask).StoreUnsafe(ref first, (nuint)i);
        for (; i < kmers.Length; i++)
            kmers[i] = Of(Vector256.Create(kmers[i]), mask).ToScalar();
    }

    // The multiplications by 265 and 21 are shifts and adds, because AVX2 has no 64-bit multiply.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<ulong> Of(Vector256<ulong> x, Vector256<ulong> mask)
    {
        x = (~x + (x << 21)) & mask;
        x ^= x >>> 24;
        x = (x + (x << 3) + (x << 8)) & mask;
        x ^= x >>> 14;
        x = (x + (x << 2) + (x << 4)) & mask;
        x ^= x >>> 28;
        return (x + (x << 31)) & mask;
    }
}
