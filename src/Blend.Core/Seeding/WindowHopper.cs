using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Blend.Platform;

namespace Blend.Seeding;

/// <summary>
/// Picks the minimizers of wide windows by hopping from each to the next: among the window of keys after a minimizer, that is
/// the first which is either the least or no larger than the minimizer. A hop costs little more for a wide window than for a narrow one.
/// </summary>
internal static class WindowHopper
{
    /// <summary>Below this, hops are too short to beat the passes of <see cref="Winnower"/>.</summary>
    public const int NarrowestWindow = 28;

    private const int Lanes = 16;

    /// <summary>Fills the start of <paramref name="picked"/>, which is as long as the keys, and returns that part.</summary>
    public static Span<int> Pick(ReadOnlySpan<ushort> keys, int window, Span<int> picked)
    {
        ref ushort origin = ref MemoryMarshal.GetReference(keys);
        int lastStart = keys.Length - window;
        int early = FirstLeast(ref origin, 0, window, 0), middle = FirstLeast(ref origin, lastStart / 2, window, 0), late = middle;
        int earlyCount = 0, lateEnd = middle;

        // Each hop waits for the one before it, so the two halves are walked side by side.
        while (early < middle && late < lastStart)
        {
            (picked[earlyCount++], picked[lateEnd++]) = (early, late);
            early = FirstLeast(ref origin, early + 1, window, keys[early]);
            late = FirstLeast(ref origin, late + 1, window, keys[late]);
        }
        int count = Walk(keys, window, early, middle, picked, earlyCount);
        picked[middle..lateEnd].CopyTo(picked[count..]);
        return picked[..Walk(keys, window, late, keys.Length, picked, count + lateEnd - middle)];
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

    // The position of a window's first least key, where all keys up to the floor count as equal.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int FirstLeast(ref ushort origin, int start, int window, ushort floor)
    {
        ref ushort keys = ref Unsafe.Add(ref origin, (uint)start);
        nuint last = (nuint)(window - Lanes);
        Vector256<ushort> lastKeys = Vector256.LoadUnsafe(ref keys, last), least = lastKeys;
        for (nuint i = 0; i < last; i += Lanes)
            least = Vector256.Min(least, Vector256.LoadUnsafe(ref keys, i));
        var bound = Vector256.Max(Vector256.Create(Simd.Least(least)), Vector256.Create(floor));

        Vector256<ushort> offsets = Vector256<ushort>.Indices;
        Vector256<ushort> first = (offsets + Vector256.Create((ushort)last)) | Vector256.GreaterThan(lastKeys, bound);
        for (nuint i = 0; i < last; i += Lanes, offsets += Vector256.Create((ushort)Lanes))
            first = Vector256.Min(first, offsets | Vector256.GreaterThan(Vector256.LoadUnsafe(ref keys, i), bound));
        return start + Simd.Least(first);
    }
}
