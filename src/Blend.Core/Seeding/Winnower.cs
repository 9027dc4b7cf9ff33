using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Blend.Platform;

namespace Blend.Seeding;

/// <summary>
/// Picks minimizers without branches. A key is the minimum of some window exactly when it equals the largest of the
/// minima of the windows that hold it, so a sliding minimum and then a sliding maximum find them all. Ties are all
/// kept, which makes the choice the same on both strands.
/// </summary>
internal sealed class Winnower
{
    private Scratch<ushort> _extremes;
    private Scratch<int> _picked;

    /// <summary>
    /// The positions, in order, of the minimizers of a scratch span of keys. Fewer keys than a window count as one window.
    /// </summary>
    public Span<int> Pick(ReadOnlySpan<ushort> keys, int window)
    {
        if (keys.IsEmpty)
            return [];
        window = Math.Min(window, keys.Length);
        if (window >= WindowHopper.NarrowestWindow)
            return WindowHopper.Pick(keys, window, _picked.Take(keys.Length));
        int margin = window - 1, windows = keys.Length - margin;
        Span<ushort> extremes = _extremes.Take(keys.Length + (2 * margin));
        keys.CopyTo(extremes[margin..]);
        Slide<Minimum>(extremes.Slice(margin, keys.Length), window);
        // Windows that would cross an end do not exist; zero never wins a maximum.
        extremes[..margin].Clear();
        extremes.Slice(margin + windows, margin).Clear();
        Slide<Maximum>(extremes[..(keys.Length + margin)], window);
        return EqualPositions(keys, extremes);
    }

    // In place. Each pass widens the covered stretch up to fourfold; overlap does no harm to an extreme.
    private static void Slide<TExtreme>(Span<ushort> values, int window)
        where TExtreme : struct, IExtreme
    {
        for (int covered = 1; covered < window;)
        {
            int next = Math.Min(window, 4 * covered), last = next - covered;
            nuint second = (nuint)Math.Min(covered, last), third = (nuint)Math.Min(2 * covered, last), fourth = (nuint)last;
            ref ushort at = ref MemoryMarshal.GetReference(values);
            for (int left = values.Length - next + 1; left > 0; left -= 16, at = ref Unsafe.Add(ref at, 16))
            {
                TExtreme.Of(
                    TExtreme.Of(Vector256.LoadUnsafe(ref at), Vector256.LoadUnsafe(ref at, second)),
                    TExtreme.Of(Vector256.LoadUnsafe(ref at, third), Vector256.LoadUnsafe(ref at, fourth))).StoreUnsafe(ref at);
            }
            covered = next;
        }
    }

    private Span<int> EqualPositions(ReadOnlySpan<ushort> keys, ReadOnlySpan<ushort> extremes)
    {
        Span<int> picked = _picked.Take(keys.Length);
        ref int to = ref MemoryMarshal.GetReference(picked);
        ref ushort key = ref MemoryMarshal.GetReference(keys), extreme = ref MemoryMarshal.GetReference(extremes);
        int count = 0;
        for (int i = 0; i < keys.Length; i += 64)
        {
            ulong equal = EqualBits(ref key, ref extreme, (nuint)i) | ((ulong)EqualBits(ref key, ref extreme, (nuint)i + 32) << 32);
            if (keys.Length - i < 64)
                equal &= (1ul << (keys.Length - i)) - 1;
            ref int next = ref Unsafe.Add(ref to, count);
            count += BitOperations.PopCount(equal);
            // Four at a time, into the padding if need be, because a loop for each bit would mispredict.
            do
            {
                next = i + TakeLowestBit(ref equal);
                Unsafe.Add(ref next, 1) = i + TakeLowestBit(ref equal);
                Unsafe.Add(ref next, 2) = i + TakeLowestBit(ref equal);
                Unsafe.Add(ref next, 3) = i + TakeLowestBit(ref equal);
                next = ref Unsafe.Add(ref next, 4);
            }
            while (equal != 0);
        }
        return picked[..count];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int TakeLowestBit(ref ulong bits)
    {
        int index = BitOperations.TrailingZeroCount(bits);
        bits &= bits - 1;
        return index;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint EqualBits(ref ushort left, ref ushort right, nuint at) => Vector256.Narrow(
        Vector256.Equals(Vector256.LoadUnsafe(ref left, at), Vector256.LoadUnsafe(ref right, at)),
        Vector256.Equals(Vector256.LoadUnsafe(ref left, at + 16), Vector256.LoadUnsafe(ref right, at + 16))).ExtractMostSignificantBits();

    private interface IExtreme
    {
        static abstract Vector256<ushort> Of(Vector256<ushort> left, Vector256<ushort> right);
    }

    private readonly struct Minimum : IExtreme
    {
        public static Vector256<ushort> Of(Vector256<ushort> left, Vector256<ushort> right) => Vector256.Min(left, right);
    }

    private readonly struct Maximum : IExtreme
    {
        public static Vector256<ushort> Of(Vector256<ushort> left, Vector256<ushort> right) => Vector256.Max(left, right);
    }
}
