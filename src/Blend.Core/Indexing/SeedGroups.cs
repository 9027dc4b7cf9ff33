using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Blend.Platform;
using Blend.Sequences;

namespace Blend.Indexing;

/// <summary>
/// The two passes over a partition's words that build an <see cref="OverlapTable"/>. A group is the two or more seeds that have one
/// key, and groups are numbered from 1 in the order of their first seeds. Whether a seed is alone, first or neither cannot be
/// predicted, so the loops compute where they might branch. One instance serves one thread.
/// </summary>
internal sealed unsafe class SeedGroups(SeedBlocks seeds, OccurrenceLayout layout, int thread)
{
    // Between the passes, a label is 0 for a seed that is alone, this mark plus the number of later seeds for the first of a group,
    // and the group's number for the others.
    private const int FirstMarkBit = BlockWord.LabelBits - 1;
    private const uint BelowFirstMark = (1u << FirstMarkBit) - 1;

    // With so much room in the hash table, few keys find their slot taken by another.
    private const int SlotsPerSeed = 3;

    // How far ahead memory is asked for.
    private const int BlocksAhead = 4, SeedsAhead = 16, OccurrencesPerLine = 8;

    // A very large input leaves the other kinds of index less room for a key. All must find the same matches.
    private readonly uint _keyMask =
        uint.MaxValue << (BlockWord.LabelBits - SortedSeeds.WordKeyBitsFor(PositionPayload.BitsFor(seeds.Extents.Total)));

    private Scratch<uint> _keys;
    private Scratch<int> _slots, _firsts;
    private Scratch<Group> _groups;
    private Scratch<Member> _members;

    /// <summary>Of the partitions that it has numbered.</summary>
    public OccurrenceHistogram Histogram { get; } = new();

    /// <summary>Finds and labels the groups, counts them, and reserves the room for their occurrences.</summary>
    public void Number(int partition)
    {
        int count = CountOf(partition);
        Span<uint> keys = _keys.Take(count + 1);
        Span<int> firsts = _firsts.Take(count + 1);
        CopyKeys(partition, keys);
        FindFirsts(keys, firsts, _slots.Take((SlotsPerSeed * count) + 1));

        Span<uint> sizes = keys;
        sizes.Clear();
        foreach (int first in firsts[1..])
            sizes[first]++;
        Span<Group> groups = Label(partition, firsts, sizes);
        Claim(groups);
        foreach (Group group in groups)
        {
            Histogram.Add(group.Later + 1, 1);
            count -= group.Later + 1;
        }
        Histogram.Add(1, count);
    }

    /// <summary>Writes the groups' occurrences to the table, and gives each word its final form.</summary>
    public void Link(int partition, Occurrence* table, int cutOff)
    {
        Span<Member> members = ListMembers(partition);
        Span<Group> groups = ListGroups(members);
        Claim(groups[1..]);
        foreach (ref Group group in groups[1..])
        {
            group.Later = group.Later < cutOff ? group.Later : -1;
            for (int i = group.Later; i > -OccurrencesPerLine; i -= OccurrencesPerLine)
                Simd.Prefetch(in table[group.Place + i]);
        }
        Boundaries extents = seeds.Extents;
        foreach (ref readonly Member member in members)
        {
            BlockWord word = *member.Word;
            ref Group group = ref groups[(int)word.Label];
            if (group.Later < 0)
            {
                *member.Word = word.WithLabel(BlockWord.RepetitiveLabel);
                continue;
            }
            table[group.Place] = Occurrence.Of(new Posting(member.Origin + word.Offset, word.StrandBit), extents);
            *member.Word = word.Linked(group.Place++, group.Later--);
        }
    }

    // For each seed, the first that has its key. Seeds count from 1, so that 0 is an empty slot.
    private static void FindFirsts(Span<uint> keySpan, Span<int> firstSpan, Span<int> slotSpan)
    {
        slotSpan.Clear();
        fixed (uint* keys = keySpan)
        fixed (int* firsts = firstSpan, slots = slotSpan)
        {
            ulong size = (ulong)slotSpan.Length;
            for (int i = 1; i < keySpan.Length; i++)
            {
                Simd.Prefetch(in slots[(keys[i + SeedsAhead] * size) >> BlockWord.LabelBits]);
                uint key = keys[i];
                ulong slot = (key * size) >> BlockWord.LabelBits;
                int first;
                while (keys[first = slots[slot] | (i & ((slots[slot] - 1) >> 31))] != key)
                    slot = slot + 1 == size ? 0 : slot + 1;
                slots[slot] = firsts[i] = first;
            }
        }
    }

    private void Claim(Span<Group> groups)
    {
        for (int i = 0; i < groups.Length; i++)
        {
            if (i + SeedsAhead < groups.Length)
                layout.Prefetch(thread, groups[i + SeedsAhead].Place);
            groups[i].Place = layout.Claim(thread, groups[i].Place, groups[i].Later + 1);
        }
    }

    private int CountOf(int partition)
    {
        long count = 0;
        foreach (SeedBlock block in seeds.Blocks)
            count += block.Partition(partition).Length;
        return count <= BelowFirstMark ? (int)count : throw new BlendException("the reads have too many equal seeds to overlap; use -I");
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<BlockWord> Fetch(SeedBlock[] blocks, int block, int partition)
    {
        if (block + BlocksAhead < blocks.Length)
            blocks[block + BlocksAhead].Prefetch(partition);
        return blocks[block].Partition(partition);
    }

    private void CopyKeys(int partition, Span<uint> keys)
    {
        (SeedBlock[] blocks, uint mask) = (seeds.Blocks, _keyMask);
        ref uint key = ref keys[0];
        for (int block = 0; block < blocks.Length; block++)
        {
            foreach (BlockWord word in Fetch(blocks, block, partition))
                (key = ref Unsafe.Add(ref key, 1)) = word.Label & mask;
        }
    }

    // A first seed's size gives way to its group's number, which the later ones then find there.
    private Span<Group> Label(int partition, Span<int> firstSpan, Span<uint> sizeSpan)
    {
        Span<Group> found = _groups.Take((firstSpan.Length / 2) + 1);
        uint count = 0;
        fixed (int* firsts = firstSpan)
        fixed (uint* sizes = sizeSpan)
        fixed (Group* groups = found)
        {
            nint i = 1;
            foreach (SeedBlock block in seeds.Blocks)
            {
                long origin = block.Origin;
                foreach (ref BlockWord word in block.Partition(partition))
                {
                    nint first = firsts[i];
                    uint isFirst = first == i ? 1u : 0, label = sizes[first] - isFirst, opens = isFirst & (label != 0 ? 1u : 0);
                    groups[count] = new Group(origin + word.Offset, (int)label);
                    sizes[i++] = count += opens;
                    word = word.WithLabel(label | (opens << FirstMarkBit));
                }
            }
        }
        return found[..(int)count];
    }

    private Span<Member> ListMembers(int partition)
    {
        Span<Member> members = _members.Take(CountOf(partition) + 1);
        SeedBlock[] blocks = seeds.Blocks;
        fixed (Member* first = members)
        {
            Member* next = first;
            for (int block = 0; block < blocks.Length; block++)
            {
                long origin = blocks[block].Origin;
                foreach (ref BlockWord word in Fetch(blocks, block, partition))
                {
                    *next = new Member((BlockWord*)Unsafe.AsPointer(ref word), origin);
                    next += word.Label != 0 ? 1 : 0;
                }
            }
            return members[..(int)(next - first)];
        }
    }

    // By their numbers, with which the first seeds are now labelled too.
    private Span<Group> ListGroups(Span<Member> members)
    {
        Span<Group> groups = _groups.Take((members.Length / 2) + 2);
        ref Group firstGroup = ref MemoryMarshal.GetReference(groups[1..]);
        uint count = 0;
        foreach (ref readonly Member member in members)
        {
            BlockWord word = *member.Word;
            uint isFirst = word.Label >> FirstMarkBit;
            Unsafe.Add(ref firstGroup, count) = new Group(member.Origin + word.Offset, (int)(word.Label & BelowFirstMark));
            count += isFirst;
            *member.Word = word.WithLabel((count & (0 - isFirst)) | (word.Label & (isFirst - 1)));
        }
        return groups[..((int)count + 1)];
    }

    /// <param name="Place">The last base of its first seed; once it has room in the table, where its next occurrence goes.</param>
    /// <param name="Later">How many seeds follow that one, or -1 if the group is too large to use.</param>
    private record struct Group(long Place, int Later);

    /// <summary>A seed that is in a group, and the origin of its block.</summary>
    private readonly struct Member(BlockWord* word, long origin)
    {
        public BlockWord* Word { get; } = word;

        public long Origin { get; } = origin;
    }
}
