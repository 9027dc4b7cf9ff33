using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Blend.Platform;

/// <summary>A stable sort of words by a field of their bits. One instance serves one thread.</summary>
internal sealed class RadixSorter
{
    private const int InsertionSortLimit = 48;

    private Scratch<ulong> _spare;
    private Scratch<int> _cursors;

    /// <summary>Sorts by the <paramref name="bits"/> bits from <paramref name="lowestBit"/> up. Any bits above them must agree.</summary>
    public void Sort(Span<ulong> words, int lowestBit, int bits)
    {
        if (words.Length <= InsertionSortLimit)
        {
            InsertionSort(words, lowestBit);
            return;
        }
        int widest = WidestDigit(words.Length);
        int passes = (bits + widest - 1) / widest, digitBits = (bits + passes - 1) / passes;
        Span<ulong> from = words, to = _spare.Take(words.Length);
        for (int pass = 0; pass < passes; pass++)
        {
            Distribute(from, to, lowestBit + (pass * digitBits), _cursors.Take(1 << digitBits));
            Span<ulong> emptied = from;
            from = to;
            to = emptied;
        }
        if ((passes & 1) != 0)
            from.CopyTo(words);
    }

    /// <summary>
    /// The same for a field of hash bits. Its top bits alone tell nearly all different values apart, which saves a pass.
    /// </summary>
    public void SortHashes(Span<ulong> words, int lowestBit, int bits)
    {
        int lowBits = Math.Max(0, bits - (2 * WidestDigit(words.Length))), shift = lowestBit + lowBits;
        Sort(words, shift, bits - lowBits);
        for (int i = 1; i < words.Length && lowBits > 0; i++)
        {
            if (words[i - 1] >> lowestBit <= words[i] >> lowestBit)
                continue;
            int start = i - 1;
            while (start > 0 && words[start - 1] >> shift == words[i] >> shift)
                start--;
            while (i + 1 < words.Length && words[i + 1] >> shift == words[i] >> shift)
                i++;
            Sort(words[start..(i + 1)], lowestBit, lowBits);
        }
    }

    // Wide digits save passes, but only pay when there are more words than counters.
    private static int WidestDigit(int words) => Math.Clamp(int.Log2(words), 7, 11);

    private static void Distribute(ReadOnlySpan<ulong> from, Span<ulong> to, int shift, Span<int> cursors)
    {
        cursors.Clear();
        ref int cursor = ref MemoryMarshal.GetReference(cursors);
        ref ulong target = ref MemoryMarshal.GetReference(to);
        nuint mask = (nuint)cursors.Length - 1;
        foreach (ulong word in from)
            Unsafe.Add(ref cursor, (nuint)(word >> shift) & mask)++;
        int total = 0;
        foreach (ref int count in cursors)
            (count, total) = (total, total + count);
        // Four cursors are read before any word is stored, so that the reads need not wait to learn where the stores go.
        int i = 0;
        for (ref ulong source = ref MemoryMarshal.GetReference(from); i + 4 <= from.Length; i += 4, source = ref Unsafe.Add(ref source, 4))
        {
            ulong a = source, b = Unsafe.Add(ref source, 1), c = Unsafe.Add(ref source, 2), d = Unsafe.Add(ref source, 3);
            int slotA = Unsafe.Add(ref cursor, (nuint)(a >> shift) & mask)++, slotB = Unsafe.Add(ref cursor, (nuint)(b >> shift) & mask)++;
            int slotC = Unsafe.Add(ref cursor, (nuint)(c >> shift) & mask)++, slotD = Unsafe.Add(ref cursor, (nuint)(d >> shift) & mask)++;
            Unsafe.Add(ref target, (uint)slotA) = a;
            Unsafe.Add(ref target, (uint)slotB) = b;
            Unsafe.Add(ref target, (uint)slotC) = c;
            Unsafe.Add(ref target, (uint)slotD) = d;
        }
        foreach (ulong word in from[i..])
            Unsafe.Add(ref target, (uint)Unsafe.Add(ref cursor, (nuint)(word >> shift) & mask)++) = word;
    }

    private static void InsertionSort(Span<ulong> words, int lowestBit)
    {
        for (int i = 1; i < words.Length; i++)
        {
            ulong word = words[i];
            int at = i;
            for (; at > 0 && words[at - 1] >> lowestBit > word >> lowestBit; at--)
                words[at] = words[at - 1];
            words[at] = word;
        }
    }
}
