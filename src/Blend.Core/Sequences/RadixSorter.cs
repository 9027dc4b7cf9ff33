using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Blend.Sequences;

/// <summary>A stable sort of words by a field of their bits. One instance serves one thread.</summary>
internal sealed class RadixSorter
{
    private const int InsertionSortLimit = 48;

    private Scratch<ulong> _spare;
    private Scratch<int> _cursors;

    /// <summary>Sorts by the <paramref name="bits"/> bits from <paramref name="lowestBit"/> up. Any bits above them must be zero.</summary>
    public void Sort(Span<ulong> words, int lowestBit, int bits)
    {
        if (words.Length <= InsertionSortLimit)
        {
            InsertionSort(words, lowestBit);
            return;
        }
        // Wide digits save passes, but only pay when there are more words than counters.
        int widest = Math.Clamp(int.Log2(words.Length), 7, 11);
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
        foreach (ulong word in from)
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
