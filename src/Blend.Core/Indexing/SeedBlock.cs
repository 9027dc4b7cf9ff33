using Blend.Platform;
using static Blend.Indexing.SortedSeeds;

namespace Blend.Indexing;

/// <summary>
/// Consecutive seeds of the input, in ten bytes each. While they are being linked, their words are ordered by the partitions of their
/// keys, so that work on one partition finds its seeds side by side. A list of where each word went gives the input order back.
/// </summary>
/// <param name="origin">The last base of its first seed, on the axis of all reads.</param>
internal sealed unsafe class SeedBlock(long origin)
{
    /// <summary>A place in a block fits 16 bits, and the whole block a core's own cache.</summary>
    public const int MaxSeeds = ushort.MaxValue;

    // Where each partition starts and the last ends, filled up to whole words.
    private const int StartCount = Partitions + 4;

    // The occurrences of so many seeds are asked for together, and still are in the nearest cache when they are read.
    private const int SeedsAtOnce = 512;

    private ushort* _starts, _places;
    private BlockWord* _words;

    public long Origin => origin;

    /// <summary>The memory that <see cref="Deal"/> needs for so many seeds, in words.</summary>
    public static int WordsFor(int seeds) => seeds + ((StartCount + seeds + 3) / 4);

    /// <summary>Fills the block, in memory that outlives it.</summary>
    /// <param name="seeds">In input order.</param>
    /// <param name="reads">For each read among them: how many of the seeds are its, and where it starts on the axis of all reads.</param>
    /// <param name="memory">As much as <see cref="WordsFor"/> says.</param>
    public void Deal(ReadOnlySpan<StoredSeed> seeds, List<(int Seeds, long Start)> reads, ulong* memory)
    {
        _starts = (ushort*)memory;
        _words = (BlockWord*)(_starts + StartCount);
        _places = (ushort*)(_words + seeds.Length);

        // A place is first the seed's rank in its partition. With running cursors, each word's store would hold up the next one's load.
        int* counts = stackalloc int[Partitions + 1];
        new Span<int>(counts, Partitions + 1).Clear();
        BlockWord* words = _words;
        ushort* place = _places, starts = _starts;
        for (int i = 0; i < seeds.Length; i++)
        {
            place[(uint)i] = (ushort)counts[(uint)PartitionOf(seeds[i].Key)]++;
            Simd.Prefetch(in words[(uint)i]);
        }
        for (int partition = 0, total = 0; partition <= Partitions; total += counts[partition++])
            starts[partition] = (ushort)total;

        foreach ((int count, long start) in reads)
        {
            long toOffset = ToOffset(start);
            foreach (StoredSeed seed in seeds[..count])
            {
                uint at = (uint)(starts[(uint)PartitionOf(seed.Key)] + *place);
                words[at] = BlockWord.Of(seed, toOffset);
                *place++ = (ushort)at;
            }
            seeds = seeds[count..];
        }
    }

    /// <summary>Where the words of a partition start, which is where those of the one before it end.</summary>
    public BlockWord* StartOf(int partition) => _words + _starts[partition];

    /// <summary>Puts the words back in input order, once they are final.</summary>
    public void Collect(ref Scratch<BlockWord> scratch)
    {
        var words = new Span<BlockWord>(_words, _starts[Partitions]);
        Span<BlockWord> dealt = scratch.Take(words.Length);
        words.CopyTo(dealt);
        ushort* places = _places;
        for (int i = 0; i < words.Length; i++)
            words[i] = dealt[places[(uint)i]];
    }

    /// <summary>After <see cref="Collect"/>: some seeds of one read, from the block's seed number <paramref name="first"/> on.</summary>
    public void Read(int first, long readStart, Occurrence* table, Span<StoredSeed> seeds)
    {
        BlockWord* words = _words + first;
        long toOffset = ToOffset(readStart);
        ushort* linked = stackalloc ushort[SeedsAtOnce + 1];
        for (int start = 0; start < seeds.Length; start += SeedsAtOnce)
        {
            // Which seeds are linked cannot be predicted, so all are first read as if they were not.
            nint count = 0;
            for (int i = start, end = Math.Min(seeds.Length, start + SeedsAtOnce); i < end; i++)
            {
                BlockWord word = words[(uint)i];
                seeds[i] = word.UnlinkedSeed(toOffset);
                linked[count] = (ushort)i;
                count += word.LinkedBit;
            }
            for (nint n = 0; n < count; n++)
                Simd.Prefetch(in table[words[linked[n]].OwnOccurrence]);
            for (nint n = 0; n < count; n++)
                seeds[linked[n]] = words[linked[n]].LinkedSeed(table[words[linked[n]].OwnOccurrence]);
        }
    }

    private long ToOffset(long readStart) => readStart - 1 - origin;
}
