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

    // More room in the hash table would spare few keys a second round, and take cache.
    private const int SlotsPerSeed = 2;

    // From some gigabases on, a partition's tables outgrow a core's own cache, and their entries are asked for so far ahead.
    private const int SeedsAhead = 32;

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
        uint.MaxValue << (BlockWord.LabelBits - SortedSeeds.WordKeyBitsFor(SortedSeeds.PayloadBitsFor(bases)));

    /// <summary>For each seed, the first that has its key. Seeds count from 1, so that 0 is an empty slot.</summary>
    /// <remarks>
    /// A seed whose slot another key has taken does not probe on, which would mispredict, but waits for the next round. So do all later
    /// seeds with its key. Each round has an empty table and another hash, and leaves about a fifth of its seeds.
    /// </remarks>
    public static void FindFirsts(Span<uint> keySpan, Span<int> firstSpan, ref Scratch<int> scratch)
    {
        int count = keySpan.Length - 1;
        Span<int> room = scratch.Take((SlotsPerSeed + 1) * count);
        fixed (uint* keys = keySpan)
        fixed (int* firsts = firstSpan, waiting = room)
        {
            for (int i = 0; i < count; i++)
                waiting[i] = i + 1;
            int* slots = waiting + count;
            for (uint factor = 1u << (32 - BlockWord.LabelBits); count > 0; factor = (factor * 0x9E3779B1) | 1)
                count = Round(keys, firsts, waiting, count, slots, factor);
        }
    }

    // Returns how many seeds still wait. Apart from its caller, so that all it needs stays in registers.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int Round(uint* keys, int* firsts, int* waiting, int count, int* slots, uint factor)
    {
        ulong size = SlotsPerSeed * (ulong)count;
        new Span<int>(slots, (int)size).Clear();
        int* left = waiting, end = waiting + count;
        for (int* next = waiting; next < end; next++)
        {
            if (next + SeedsAhead < end)
                Simd.Prefetch(in slots[(keys[(uint)next[SeedsAhead]] * factor * size) >> 32]);
            uint seed = (uint)*next;
            int* slot = slots + ((keys[seed] * factor * size) >> 32);
            firsts[seed] = *slot |= (int)seed & ((*slot - 1) >> 31);
        }
        // In the loop above, each slot's load would wait for the address of this store.
        for (int* next = waiting; next < end; next++)
        {
            uint seed = (uint)(*left = *next);
            left += keys[(uint)firsts[seed]] != keys[seed] ? 1 : 0;
        }
        return (int)(left - waiting);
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
                    Simd.Prefetch(in sizes[firsts[i + SeedsAhead]]);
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
