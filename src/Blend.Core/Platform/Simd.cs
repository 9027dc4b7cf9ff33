using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Blend.Platform;

/// <summary>Operations that the portable vector API lacks: an AVX2 instruction or two each, or a fallback with the same result.</summary>
internal static class Simd
{
    public static string PathName => Avx2.IsSupported ? "AVX2" : "portable";

    /// <summary>Looks up 32 indices, each below 16, in a table.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<byte> LookUp(Vector128<byte> table, Vector256<byte> indices) => Avx2.IsSupported
        ? Avx2.Shuffle(Vector256.Create(table), indices)
        : Vector256.Create(Vector128.Shuffle(table, indices.GetLower()), Vector128.Shuffle(table, indices.GetUpper()));

    /// <summary>Picks bytes from each of two halves in the same way. An index is below 16, or is 0xFF for a zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<byte> Shuffle(Vector128<byte> lower, Vector128<byte> upper, Vector128<byte> indices) => Avx2.IsSupported
        ? Avx2.Shuffle(Vector256.Create(lower, upper), Vector256.Create(indices))
        : Vector256.Create(Vector128.Shuffle(lower, indices), Vector128.Shuffle(upper, indices));

    /// <summary>The least of sixteen values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ushort Least(Vector256<ushort> values)
    {
        var half = Vector128.Min(values.GetLower(), values.GetUpper());
        if (Avx2.IsSupported)
            return Sse41.MinHorizontal(half).ToScalar();
        half = Vector128.Min(half, Vector128.Shuffle(half, Vector128.Create((ushort)4, 5, 6, 7, 0, 1, 2, 3)));
        half = Vector128.Min(half, Vector128.Shuffle(half, Vector128.Create((ushort)2, 3, 0, 1, 2, 3, 0, 1)));
        return Math.Min(half[0], half[1]);
    }

    /// <summary>Parts sixteen values into those at even places and those at odd ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Unzip(Vector256<int> first, Vector256<int> second, out Vector256<int> even, out Vector256<int> odd)
    {
        if (Avx2.IsSupported)
        {
            even = Avx2.Permute4x64(Avx.Shuffle(first.AsSingle(), second.AsSingle(), 0b10_00_10_00).AsInt64(), 0b11_01_10_00).AsInt32();
            odd = Avx2.Permute4x64(Avx.Shuffle(first.AsSingle(), second.AsSingle(), 0b11_01_11_01).AsInt64(), 0b11_01_10_00).AsInt32();
            return;
        }
        even = Vector256.Narrow(first.AsInt64(), second.AsInt64());
        odd = Vector256.Narrow(first.AsInt64() >>> 32, second.AsInt64() >>> 32);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Prefetch<T>(ref readonly T location)
    {
        if (Sse.IsSupported)
            Sse.Prefetch0(Unsafe.AsPointer(ref Unsafe.AsRef(in location)));
    }
}
