using System.Runtime.CompilerServices;
using Blend.Platform;

namespace Blend.Indexing;

/// <summary>Two or more seeds that have one key.</summary>
/// <param name="Place">The last base of the first; once they have room in the table, where the next one's occurrence goes.</param>
/// <param name="Later">How many follow that one, or -1 if they are too many to use.</param>
/// <param name="Gathered">Where that occurrence waits on its way to the table.</param>
internal record struct SeedGroup(long Place, int Later, int Gathered = 0);

/// <summary>
/// The first pass over a partition's words that builds an <see cref="OverlapTable"/>. It finds the groups, and numbers them from 1 in
/// the order of their first seeds. Whether a seed is alone, first or neither cannot be predicted, so the loops compute where they
/// might branch. One instance serves one thread.
/// </summary>
internal sealed unsafe class GroupFinder(SeedBlocks seeds, OccurrenceLayout layout, int thread)
{
    /// <summary>
    /// The pass leaves a label of 0 on a seed that is alone, this bit plus the number of later seeds on the first of a group, and the
    /// group's number on the others.
    /// </summary>
    public const int FirstMarkBit = BlockWord.LabelBits - 1;

    public const uint BelowFirstMark = (1u << FirstMarkBit) - 1;

    // With so much room in the hash table, few keys find their slot taken by another.
    private const int SlotsPerSeed = 3;

    // How far ahead memory is asked for.
    private const int SeedsAhead = 16;

    private readonly uint _keyMask = KeyMaskFor(seeds.Extents.Total);
    private readonly PartitionWords _words = new(seeds.Blocks);
    private Scratch<uint> _keys;
    private Scratch<int> _slots, _firsts;
    private Scratch<SeedGroup> _groups;

    /// <summary>Of the partitions that it has numbered.</summary>
    public OccurrenceHistogram Histogram { get; } = new();

    /// <summary>Finds and labels the groups, counts them, and reserves the room for their occurrences.</summary>
    public void Number(int partition)
    {
        int count = int.CreateSaturating(_words.Select(partition));
        if (count > BelowFirstMark)
            throw new BlendException("the reads have too many equal seeds to be overlapped in memory; use -I");
        Span<uint> keys = _keys.Take(count + 1);
        Span<int> firsts = _firsts.Take(count + 1);
        CopyKeys(keys);
        FindFirsts(keys, firsts, ref _slots);

        Span<uint> sizes = keys;
        sizes.Clear();
        foreach (int first in firsts[1..])
            sizes[first]++;
        Span<SeedGroup> groups = Label(firsts, sizes);
        layout.Claim(thread, groups);
        foreach (SeedGroup group in groups)
        {
            Histogram.Add(group.Later + 1, 1);
            count -= group.Later + 1;
        }
        Histogram.Add(1, count);
    }

    /// <summary>A very large input leaves the other kinds of index less room for a key. All must find the same matches.</summary>
    public static uint KeyMaskFor(long bases) =>
        uint.MaxValue << (BlockWord.LabelBits - SortedSeeds.WordKeyBitsFor(PositionPayload.BitsFor(bases)));

    /// <summary>For each key of a scratch span, the first seed that has it. Seeds count from 1, so that 0 is an empty slot.</summary>
    public static void FindFirsts(Span<uint> keySpan, Span<int> firstSpan, ref Scratch<int> slotScratch)
    {
        Span<int> slotSpan = slotScratch.Take(SlotsPerSeed * keySpan.Length);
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

    private void CopyKeys(Span<uint> keys)
    {
        uint mask = _keyMask;
        ref uint key = ref keys[0];
        for (int block = 0; block < _words.BlockCount; block++)
        {
            foreach (BlockWord word in _words.In(block, out _))
                (key = ref Unsafe.Add(ref key, 1)) = word.Label & mask;
        }
    }

    // A first seed's size gives way to its group's number, which the later ones then find there.
    private Span<SeedGroup> Label(Span<int> firstSpan, Span<uint> sizeSpan)
    {
        Span<SeedGroup> found = _groups.Take((firstSpan.Length / 2) + 1);
        uint count = 0;
        fixed (int* firsts = firstSpan)
        fixed (uint* sizes = sizeSpan)
        fixed (SeedGroup* groups = found)
        {
            nint i = 1;
            for (int block = 0; block < _words.BlockCount; block++)
            {
                foreach (ref BlockWord word in _words.In(block, out long origin))
                {
                    nint first = firsts[i];
                    uint isFirst = first == i ? 1u : 0, label = sizes[first] - isFirst, opens = isFirst & (label != 0 ? 1u : 0);
                    groups[count] = new SeedGroup(origin + word.Offset, (int)label);
                    sizes[i++] = count += opens;
                    word = word.WithLabel(label | (opens << FirstMarkBit));
                }
            }
        }
        return found[..(int)count];
    }
}
