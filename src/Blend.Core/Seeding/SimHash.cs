using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Blend.Seeding;

/// <summary>
/// The SimHash of every run of consecutive item hashes: each bit is the majority of that bit, and a tie gives 0.
/// Every method works in place, leaving the hash of <c>items[i..(i + neighbors)]</c> in <c>items[i]</c>.
/// </summary>
internal static class SimHash
{
    public static void Slide(Span<ulong> items, int neighbors)
    {
        if (neighbors == 1 || items.Length < neighbors)
            return;
        if (IsBitwise(neighbors))
            SlideBitwise(items, neighbors);
        else if (Avx2.IsSupported)
            SlideByteCounters(items, neighbors);
        else
            SlidePortable(items, neighbors);
    }

    /// <summary>Whether so few items make a seed that a few bitwise operations give their majority, for words of any width.</summary>
    public static bool IsBitwise(int neighbors) => neighbors is 3 or 5;

    public static void SlideBitwise<TWord>(Span<TWord> items, int neighbors)
        where TWord : unmanaged
    {
        int count = items.Length - neighbors + 1, lanes = Vector256<TWord>.Count, i = 0;
        ref TWord first = ref MemoryMarshal.GetReference(items);
        for (; neighbors == 3 && i + lanes <= count; i += lanes)
            MajorityOfThree(ref Unsafe.Add(ref first, i)).StoreUnsafe(ref first, (nuint)i);
        for (; i + lanes <= count; i += lanes)
            MajorityOfFive(ref Unsafe.Add(ref first, i)).StoreUnsafe(ref first, (nuint)i);

        Span<TWord> tail = stackalloc TWord[2 * Vector256<TWord>.Count];
        items[i..].CopyTo(tail);
        (neighbors == 3 ? MajorityOfThree(ref tail[0]) : MajorityOfFive(ref tail[0])).CopyTo(tail);
        tail[..(count - i)].CopyTo(items[i..]);
    }

    /// <summary>The AVX2 kernel: a signed byte counts each bit's votes, and one item rolls in as another rolls out.</summary>
    public static void SlideByteCounters(Span<ulong> items, int neighbors)
    {
        Vector256<sbyte> low = Vector256<sbyte>.Zero, high = low;
        for (int i = 0; i < items.Length; i++)
        {
            low = Avx2.AddSaturate(low, Votes((uint)items[i]));
            high = Avx2.AddSaturate(high, Votes((uint)(items[i] >> 32)));
            int oldest = i - neighbors + 1;
            if (oldest < 0)
                continue;
            ulong leaving = items[oldest];
            items[oldest] = (uint)Avx2.MoveMask(low) | ((ulong)(uint)Avx2.MoveMask(high) << 32);
            low = Avx2.SubtractSaturate(low, Votes((uint)leaving));
            high = Avx2.SubtractSaturate(high, Votes((uint)(leaving >> 32)));
        }
    }

    /// <summary>The same without vectors: 64 binary counters side by side, one word for each binary digit.</summary>
    public static void SlidePortable(Span<ulong> items, int neighbors)
    {
        // The counters start so that the top digit turns on exactly when the ones are a majority.
        int top = int.Log2(neighbors) + 1, start = (1 << top) - ((neighbors / 2) + 1);
        Span<ulong> digits = stackalloc ulong[top + 1];
        for (int d = 0; d <= top; d++)
            digits[d] = ((start >> d) & 1) == 0 ? 0 : ulong.MaxValue;
        for (int i = 0; i < items.Length; i++)
        {
            ulong carry = items[i];
            foreach (ref ulong digit in digits)
                (digit, carry) = (digit ^ carry, digit & carry);
            int oldest = i - neighbors + 1;
            if (oldest < 0)
                continue;
            ulong borrow = items[oldest];
            items[oldest] = digits[top];
            foreach (ref ulong digit in digits)
                (digit, borrow) = (digit ^ borrow, ~digit & borrow);
        }
    }

    // A set bit votes -1, so that MoveMask, which collects signs, reads the majority, and a tie as 0.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<sbyte> Votes(uint bits) =>
        Avx2.BlendVariable(Vector256.Create((sbyte)1), Vector256.Create((sbyte)-1), InverseMoveMask(bits));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<sbyte> InverseMoveMask(uint bits)
    {
        var byteOfLane = Vector256.Create(0, 0x0101010101010101, 0x0202020202020202, 0x0303030303030303).AsSByte();
        var bitOfLane = Vector256.Create(0x8040201008040201).AsSByte();
        return Avx2.CompareEqual(Avx2.Shuffle(Vector256.Create(bits).AsSByte(), byteOfLane) & bitOfLane, bitOfLane);
    }

    // The hashes of as many consecutive seeds as fill a vector.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<TWord> MajorityOfThree<TWord>(ref TWord items)
    {
        Vector256<TWord> a = Vector256.LoadUnsafe(ref items), b = Vector256.LoadUnsafe(ref items, 1);
        return (a & b) | ((a | b) & Vector256.LoadUnsafe(ref items, 2));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<TWord> MajorityOfFive<TWord>(ref TWord items)
    {
        Vector256<TWord> a = Vector256.LoadUnsafe(ref items), b = Vector256.LoadUnsafe(ref items, 1);
        Vector256<TWord> c = Vector256.LoadUnsafe(ref items, 2), d = Vector256.LoadUnsafe(ref items, 3);
        Vector256<TWord> e = Vector256.LoadUnsafe(ref items, 4);
        Vector256<TWord> threeOfThree = a & b & c, twoOfThree = (a & b) | ((a | b) & c), oneOfThree = a | b | c;
        return threeOfThree | (twoOfThree & (d | e)) | (oneOfThree & d & e);
    }
}
