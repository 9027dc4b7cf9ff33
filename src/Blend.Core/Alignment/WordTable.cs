using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Blend.Platform;

namespace Blend.Alignment;

/// <summary>A word that two sequences share, by the position after it in each.</summary>
internal readonly record struct WordMatch(int QueryEnd, int TargetEnd)
{
    public int Diagonal => TargetEnd - QueryEnd;
}

/// <summary>
/// Finds the short words that some query bases share with a window of the target. It needs no index, so it sees repeats, and words that
/// were never minimizers. One instance serves one thread.
/// </summary>
/// <param name="wordLength">From 4 to 16.</param>
/// <param name="targetStep">The query offers every word, and the target one in so many.</param>
/// <param name="mostCopies">A word that the query has more often is left out.</param>
internal sealed class WordTable(int wordLength, int targetStep = 1, int mostCopies = WordTable.UsualCopies)
{
    /// <summary>A word that the query has more often lies in a tandem repeat, whose matches grow with its length squared.</summary>
    public const int UsualCopies = 8;

    // The ambiguous bit of each of a key's sixteen half-bytes.
    private const ulong AmbiguousBits = 0x4444444444444444;

    // A slot holds the end of its last word in the query, or 0. For each end there is the one before it in its slot, and their number.
    private Scratch<int> _slots, _hits;
    private Scratch<(int Earlier, int Depth)> _entries;
    private Scratch<WordMatch> _matches;

    /// <summary>The matches, in the order of the target. They last until the next call.</summary>
    public Span<WordMatch> Match(ReadOnlySpan<byte> query, ReadOnlySpan<byte> target)
    {
        // With about 32 slots for each word, few of the target's words meet a full one by chance.
        int shift = 64 - Math.Clamp(int.Log2(query.Length) + 5, 11, 19), length = wordLength, count = 0;
        Span<int> slots = _slots.Take(1 << (64 - shift));
        Span<(int Earlier, int Depth)> entries = _entries.Take(query.Length + 1);
        slots.Clear();
        entries[0] = default;
        for (int end = length; end <= query.Length; end++)
        {
            ulong key = KeyOf(query, end, length);
            if ((key & AmbiguousBits) != 0)
                continue;
            ref int last = ref slots[SlotOf(key, shift)];
            entries[end] = (last, entries[last].Depth + 1);
            last = end;
        }

        foreach (int targetEnd in Scan(target, slots, shift))
        {
            ulong key = KeyOf(target, targetEnd, length);
            Span<WordMatch> matches = _matches.Keep(count + mostCopies);
            for (int end = slots[SlotOf(key, shift)]; end != 0 && entries[end].Depth <= mostCopies; end = entries[end].Earlier)
            {
                matches[count] = new WordMatch(end, targetEnd);
                count += KeyOf(query, end, length) == key ? 1 : 0;
            }
        }
        return _matches.Keep(count);
    }

    // Base codes take three bits of their byte, so the word's start and its end interleave without loss.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong KeyOf(ReadOnlySpan<byte> codes, int end, int length)
    {
        ref byte after = ref Unsafe.Add(ref MemoryMarshal.GetReference(codes), end);
        ref byte first = ref Unsafe.Subtract(ref after, length);
        return length >= sizeof(ulong)
            ? Unsafe.ReadUnaligned<ulong>(ref first) | (Unsafe.ReadUnaligned<ulong>(ref Unsafe.Subtract(ref after, sizeof(ulong))) << 4)
            : Unsafe.ReadUnaligned<uint>(ref first) | (Unsafe.ReadUnaligned<uint>(ref Unsafe.Subtract(ref after, sizeof(uint))) << 4);
    }

    private static int SlotOf(ulong key, int shift) => (int)((key * 0x9E3779B97F4A7C15) >> shift);

    // The ends of the target's words whose slots are in use. The loop has no branch that depends on the bases.
    private Span<int> Scan(ReadOnlySpan<byte> target, Span<int> slots, int shift)
    {
        Span<int> hits = _hits.Take(target.Length + 1);
        ref int firstHit = ref hits[0], firstSlot = ref slots[0];
        int count = 0;
        for (int length = wordLength, step = targetStep, end = length; end <= target.Length; end += step)
        {
            Unsafe.Add(ref firstHit, (uint)count) = end;
            count += Unsafe.Add(ref firstSlot, (uint)SlotOf(KeyOf(target, end, length), shift)) != 0 ? 1 : 0;
        }
        return hits[..count];
    }
}
