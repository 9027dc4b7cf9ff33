using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Blend.Seeding;

/// <summary>
/// Thomas Wang's invertible 64-bit integer mix, confined to a chosen width. A width of up to 32 bits gives the same values in
/// 32-bit words.
/// </summary>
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

    /// <summary>Hashes four vectors step by step in turn. One after the other, each would stall on its own long chain of steps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Apply<T>(ref Vector256<T> a, ref Vector256<T> b, ref Vector256<T> c, ref Vector256<T> d, Vector256<T> mask)
    {
        (a, b) = (First(a, mask), First(b, mask));
        (c, d) = (First(c, mask), First(d, mask));
        (a, b) = (Second(a, mask), Second(b, mask));
        (c, d) = (Second(c, mask), Second(d, mask));
        (a, b) = (Third(a, mask), Third(b, mask));
        (c, d) = (Third(c, mask), Third(d, mask));
        (a, b) = (Fourth(a, mask), Fourth(b, mask));
        (c, d) = (Fourth(c, mask), Fourth(d, mask));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<ulong> Of(Vector256<ulong> x, Vector256<ulong> mask) =>
        Fourth(Third(Second(First(x, mask), mask), mask), mask);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<T> First<T>(Vector256<T> x, Vector256<T> mask) => Vector256.AndNot(mask, x - (x << 21));

    // In wide words, the multiplications by 265 and 21 are shifts and adds, because AVX2 has no 64-bit multiply.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<T> Second<T>(Vector256<T> x, Vector256<T> mask)
    {
        x ^= x >>> 24;
        return (typeof(T) == typeof(uint) ? (x.AsUInt32() * 265).As<uint, T>() : x + (x << 3) + (x << 8)) & mask;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<T> Third<T>(Vector256<T> x, Vector256<T> mask)
    {
        x ^= x >>> 14;
        return (typeof(T) == typeof(uint) ? (x.AsUInt32() * 21).As<uint, T>() : x + (x << 2) + (x << 4)) & mask;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<T> Fourth<T>(Vector256<T> x, Vector256<T> mask)
    {
        x ^= x >>> 28;
        return (x + (x << 31)) & mask;
    }
}
