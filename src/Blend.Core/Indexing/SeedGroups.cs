using Blend.Platform;
using Blend.Sequences;

namespace Blend.Indexing;

/// <summary>
/// The work on one partition's words while an <see cref="OverlapTable"/> is built. A group is the two or more words that have one
/// key. The words stay in input order throughout. One instance serves one thread.
/// </summary>
internal sealed class SeedGroups(Boundaries extents, OccurrenceLayout layout, int thread)
{
    private const int PrefetchDistance = 8;

    private readonly int _positionBits = PositionPayload.BitsFor(extents.Total);
    private readonly RadixSorter _sorter = new();
    private Scratch<ulong> _sorted;
    private Scratch<int> _bounds;
    private Scratch<Group> _groups;
    private Scratch<Occurrence> _gathered;

    /// <summary>Of the partitions that it has numbered.</summary>
    public OccurrenceHistogram Histogram { get; } = new();

    /// <summary>
    /// Replaces each word's key by its group's number, or by 0 if it has none. Counts the groups, and reserves their room.
    /// </summary>
    public void Number(Span<ulong> words)
    {
        int shift = _positionBits;
        ulong positionMask = (1ul << shift) - 1, number = 0;
        Span<ulong> sorted = _sorted.Take(words.Length);
        for (int i = 0; i < words.Length; i++)
        {
            sorted[i] = (words[i] >> shift << 32) | (uint)i;
            words[i] &= positionMask;
        }
        _sorter.SortHashes(sorted, 32, SortedSeeds.WordKeyBitsFor(shift));

        Span<int> bounds = GroupBounds(sorted);
        int alone = words.Length;
        for (int i = 0; i < bounds.Length; i += 2)
        {
            Span<ulong> group = sorted[bounds[i]..(bounds[i + 1] + 1)];
            layout.Claim(thread, (long)(words[(int)group[0]] >> 1), group.Length);
            Histogram.Add(group.Length, 1);
            alone -= group.Length;
            number += 1ul << shift;
            foreach (ulong member in group)
                words[(int)member] |= number;
        }
        Histogram.Add(1, alone);
    }

    /// <summary>
    /// Writes the groups' occurrences to the table, and replaces each word by its seed's link to the later ones of its group. The
    /// words that have no group must have been dropped.
    /// </summary>
    public void Link(Span<ulong> words, NativeBuffer<Occurrence> table, int cutOff, bool linksWithinReads)
    {
        Span<Group> groups = PlaceGroups(words);
        Span<Occurrence> gathered = _gathered.Take(words.Length);
        int shift = _positionBits;
        ulong positionMask = (1ul << shift) - 1;
        // From the last word back, so that the occurrences after a word's own are known when it is linked.
        for (int i = words.Length - 1; i >= 0; i--)
        {
            ulong word = words[i];
            ref Group group = ref groups[(int)(word >> shift) - 1];
            var own = Occurrence.Of(new Posting((long)((word & positionMask) >> 1), (uint)word & 1), extents);
            int later = group.Unfilled--;
            gathered[group.Start + later - 1] = own;
            while (!linksWithinReads && later < group.Size && gathered[group.Start + later].Read == own.Read)
                later++;
            words[i] = group.Size > cutOff
                ? StoredSeed.RepetitiveLink
                : StoredSeed.LinkTo(group.Address + later, Math.Min(group.Size - later, StoredSeed.MaxLinked));
        }
        for (int i = 0; i < groups.Length; i++)
        {
            Simd.Prefetch(in table[groups[Math.Min(i + PrefetchDistance, groups.Length - 1)].Address]);
            gathered.Slice(groups[i].Start, groups[i].Size).CopyTo(table.Slice(groups[i].Address, groups[i].Size));
        }
    }

    // The first and the last place of each run of equal keys, found without a branch because most seeds of noisy reads are alone.
    private Span<int> GroupBounds(ReadOnlySpan<ulong> sorted)
    {
        Span<int> bounds = _bounds.Take(sorted.Length + 1);
        int count = 0, equalsPrevious = 0;
        for (int i = 0; i + 1 < sorted.Length; i++)
        {
            int equalsNext = (sorted[i] ^ sorted[i + 1]) >> 32 == 0 ? 1 : 0;
            bounds[count] = i;
            count += equalsPrevious ^ equalsNext;
            equalsPrevious = equalsNext;
        }
        bounds[count] = sorted.Length - 1;
        return bounds[..(count + equalsPrevious)];
    }

    private Span<Group> PlaceGroups(ReadOnlySpan<ulong> words)
    {
        Span<Group> groups = _groups.Take(words.Length / 2);
        groups.Clear();
        int shift = _positionBits, start = 0, count = 0;
        for (int i = words.Length - 1; i >= 0; i--)
        {
            int number = (int)(words[i] >> shift);
            ref Group group = ref groups[number - 1];
            (group.Size, group.Start, count) = (group.Size + 1, i, Math.Max(count, number));
        }
        groups = groups[..count];
        foreach (ref Group group in groups)
        {
            group.Address = layout.Claim(thread, (long)((words[group.Start] & ((1ul << shift) - 1)) >> 1), group.Size);
            (group.Start, group.Unfilled) = (start, group.Size);
            start += group.Size;
        }
        return groups;
    }

    /// <param name="Address">Where its occurrences go in the table.</param>
    /// <param name="Start">Where they are gathered; until it is placed, the place of its first word.</param>
    /// <param name="Size">How many they are.</param>
    /// <param name="Unfilled">How many are still to be gathered.</param>
    private record struct Group(long Address, int Start, int Size, int Unfilled);
}
