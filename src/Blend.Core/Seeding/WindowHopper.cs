using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Blend.Platform;

namespace Blend.Seeding;

/// <summary>
/// Picks the minimizers of wide windows by hopping from each to the next: among the window of keys after a minimizer, that is
/// the first which is either the least or no larger than the minimizer. A hop costs little more for a wide window than for a narrow one.
/// </summary>
internal static class WindowHopper
{
    /// <summary>Below this, hops are too short to beat the passes of <see cref="Winnower"/>.</summary>
    public const int NarrowestWindow = 20;

    private const int Lanes = 16, Walks = 4;

    /// <summary>Fills the start of <paramref name="picked"/>, which is as long as the keys, and returns that part.</summary>
    public static Span<int> Pick(ReadOnlySpan<ushort> keys, int window, Span<int> picked)
    {
        // Each hop waits for the one before it, so the keys are cut at some minimizers, and the parts are walked side by side.
        // A part's minimizers are noted from its own start on.
        ref ushort origin = ref MemoryMarshal.GetReference(keys);
        int lastStart = keys.Length - window, hops = 0;
        Span<int> starts = stackalloc int[Walks + 1];
        for (int walk = 0; walk < Walks; walk++)
            starts[walk] = FirstLeast(ref origin, lastStart / Walks * walk, window, 0);
        starts[Walks] = keys.Length;
        (int a, int b, int c, int d) = (starts[0], starts[1], starts[2], starts[3]);
        for (; a < starts[1] && b < starts[2] && c < starts[3] && d < lastStart; hops++)
        {
            (picked[starts[0] + hops], picked[starts[1] + hops], picked[starts[2] + hops], picked[starts[3] + hops]) = (a, b, c, d);
            a = FirstLeast(ref origin, a + 1, window, keys[a]);
            b = FirstLeast(ref origin, b + 1, window, keys[b]);
            c = FirstLeast(ref origin, c + 1, window, keys[c]);
            d = FirstLeast(ref origin, d + 1, window, keys[d]);
        }
        ReadOnlySpan<int> reached = [a, b, c, d];
        int count = 0;
        for (int walk = 0; walk < Walks; walk++)
        {
            picked.Slice(starts[walk], hops).CopyTo(picked[count..]);
            count = Walk(keys, window, reached[walk], starts[walk + 1], picked, count + hops);
        }
        return picked[..count];
    }

    // Appends the minimizers from one of them up to a position, and returns the new count.
    private static int Walk(ReadOnlySpan<ushort> keys, int window, int at, int end, Span<int> picked, int count)
    {
        for (; at < end && at + window < keys.Length; at = FirstLeast(ref MemoryMarshal.GetReference(keys), at + 1, window, keys[at]))
            picked[count++] = at;
        // Every window that is left holds the last minimizer.
        for (int least = ushort.MaxValue; at < end; at++)
        {
            if (keys[at] <= least)
                (picked[count++], least) = (at, keys[at]);
        }
        return count;
    }

    // The least of the values in every lane. With AVX2 it never leaves the vector registers, which shortens a hop.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<ushort> SpreadLeast(Vector256<ushort> values) => Avx2.IsSupported
        ? Avx2.BroadcastScalarToVector256(Sse41.MinHorizontal(Vector128.Min(values.GetLower(), values.GetUpper())))
        : Vector256.Create(Simd.Least(values));

    // The position of a window's first least key, where all keys up to the floor count as equal.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int FirstLeast(ref ushort origin, int start, int window, ushort floor)
    {
        ref ushort keys = ref Unsafe.Add(ref origin, (uint)start);
        nuint last = (nuint)(window - Lanes);
        Vector256<ushort> lastKeys = Vector256.LoadUnsafe(ref keys, last), least = lastKeys;
        for (nuint i = 0; i < last; i += Lanes)
            least = Vector256.Min(least, Vector256.LoadUnsafe(ref keys, i));
        var bound = Vector256.Max(SpreadLeast(least), Vector256.Create(floor));

        Vector256<ushort> offsets = Vector256<ushort>.Indices;
        Vector256<ushort> first = (offsets + Vector256.Create((ushort)last)) | Vector256.GreaterThan(lastKeys, bound);
        for (nuint i = 0; i < last; i += Lanes, offsets += Vector256.Create((ushort)Lanes))
            first = Vector256.Min(first, offsets | Vector256.GreaterThan(Vector256.LoadUnsafe(ref keys, i), bound));
        return start + Simd.Least(first);
    }
}
