using System.Runtime.CompilerServices;
using Blend.Platform;

namespace Blend.Indexing;

/// <summary>
/// Where the words of one partition lie: a short stretch in each <see cref="SeedBlock"/>. In a large input each stretch is on a page of
/// its own and misses the cache whenever it is visited. So they are listed once, and asked for ahead. One instance serves one thread.
/// </summary>
internal sealed unsafe class PartitionWords(SeedBlock[] blocks)
{
    private const int BlocksAhead = 8, WordsPerLine = 8;

    private readonly WordRun[] _runs = new WordRun[blocks.Length];

    public int BlockCount => blocks.Length;

    /// <summary>Turns to a partition, and returns the number of its words.</summary>
    public long Select(int partition)
    {
        long count = 0;
        for (int block = 0; block < blocks.Length; block++)
        {
            BlockWord* first = blocks[block].StartOf(partition), end = blocks[block].StartOf(partition + 1);
            _runs[block] = new WordRun(first, end, blocks[block].Origin);
            count += end - first;
        }
        return count;
    }

    /// <summary>A block's words, in input order, for a caller that goes on to the next blocks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<BlockWord> In(int block, out long origin)
    {
        WordRun ahead = _runs[Math.Min(block + BlocksAhead, _runs.Length - 1)], own = _runs[block];
        for (BlockWord* word = ahead.First; word < ahead.End + WordsPerLine - 1; word += WordsPerLine)
            Simd.Prefetch(in *word);
        origin = own.Origin;
        return new Span<BlockWord>(own.First, (int)(own.End - own.First));
    }

    private readonly struct WordRun(BlockWord* first, BlockWord* end, long origin)
    {
        public BlockWord* First { get; } = first;

        public BlockWord* End { get; } = end;

        public long Origin { get; } = origin;
    }
}
