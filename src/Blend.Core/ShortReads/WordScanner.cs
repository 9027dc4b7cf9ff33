using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Blend.Platform;

namespace Blend.ShortReads;

/// <summary>
/// Looks for a read, or an end of one, in a stretch of the target without the index: each short word that the two share votes for a
/// diagonal. It finds a mate that has no usable seed, and the far side of a long indel. One instance serves one thread.
/// </summary>
internal sealed class WordScanner
{
    // Five votes take 13 matching bases in a row, which a few hundred diagonals seldom have by chance.
    private const int WordLength = 9, SlotBits = 12, FewestVotes = 5;
    private const uint WordMask = (1u << (2 * WordLength)) - 1;

    // A slot holds a word of the read, above the position where it last ends. Of words that share a slot the last one stays.
    private const int PositionBits = 32 - (2 * WordLength), PositionMask = (1 << PositionBits) - 1;

    private readonly uint[] _slots = new uint[1 << SlotBits];

    // For each end of a word, its end before that, or 0. In a tandem repeat the true diagonal wins only if every copy votes.
    private readonly ushort[] _earlier = new ushort[ShortReadMapper.LongestRead + 1];
    private readonly ushort[] _slotOfEnd = new ushort[ShortReadMapper.LongestRead];
    private Scratch<ushort> _votes;

    /// <summary>The diagonals, as the query's start in the target, with at least half the best one's votes, best first.</summary>
    public Span<int> Find(ReadOnlySpan<byte> query, ReadOnlySpan<byte> target, Span<int> diagonals)
    {
        Span<ushort> votes = _votes.Take(target.Length + query.Length);
        votes.Clear();
        Enter(query);
        uint[] slots = _slots;
        uint recent = 0;
        for (int at = 0; at < target.Length; at++)
        {
            recent = Roll(recent, target[at]);
            uint word = recent & WordMask, entry = Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(slots), SlotOf(word));
            // An ambiguous base reads as A, and can only add votes that the alignment then refutes.
            if (entry >> PositionBits != word)
                continue;
            for (int end = (int)entry & PositionMask; end != 0; end = _earlier[end])
                votes[at + 1 + query.Length - end]++;
        }
        // Quicker than clearing the table.
        foreach (ushort slot in _slotOfEnd.AsSpan(0, query.Length))
            slots[slot] = 0;

        int count = 0;
        for (int fewest = FewestVotes; count < diagonals.Length; count++)
        {
            int best = MostVoted(votes, fewest);
            if (best < 0)
                break;
            (diagonals[count], fewest) = (best - query.Length, Math.Max(fewest, votes[best] / 2));
            votes[best] = 0;
        }
        return diagonals[..count];
    }

    // The last sixteen bases. Cutting them down to a word is left out, because each step waits for the one before.
    private static uint Roll(uint recent, byte code) => (4 * recent) + (code & 3u);

    private static uint SlotOf(uint word) => (word * 0x9E3779B1) >> (32 - SlotBits);

    private static int MostVoted(ReadOnlySpan<ushort> votes, int fewest)
    {
        int best = -1;
        // A diagonal has at most a vote for each base of the read, so the count fits.
        while (votes[(best + 1)..].IndexOfAnyInRange((ushort)fewest, ushort.MaxValue) is >= 0 and int skipped)
        {
            best += 1 + skipped;
            fewest = votes[best] + 1;
        }
        return best;
    }

    private void Enter(ReadOnlySpan<byte> query)
    {
        (uint[] slots, ushort[] earlier, ushort[] slotOfEnd) = (_slots, _earlier, _slotOfEnd);
        uint recent = 0;
        for (int at = 0; at < query.Length; at++)
        {
            recent = Roll(recent, query[at]);
            uint word = recent & WordMask;
            if (at < WordLength - 1)
                continue;
            ref uint entry = ref slots[slotOfEnd[at] = (ushort)SlotOf(word)];
            earlier[at + 1] = (ushort)(entry >> PositionBits == word ? entry & PositionMask : 0);
            entry = (word << PositionBits) | (uint)(at + 1);
        }
    }
}
