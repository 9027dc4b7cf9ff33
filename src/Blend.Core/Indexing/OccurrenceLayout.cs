using Blend.Platform;

namespace Blend.Indexing;

/// <summary>
/// Where an <see cref="OverlapTable"/> keeps each seed's list of occurrences: in the order in which the seeds first occur. Seeds
/// that are neighbours in the genome are then neighbours in memory, so a read finds its lists on a few pages. In the order of
/// their hashes each would have a page of its own, and a look-up would cost ten times more in a large table than in a small one.
/// Threads may share it. Their timing changes the order within a block, on which no result depends.
/// </summary>
internal sealed class OccurrenceLayout : IDisposable
{
    // The lists of so many neighbouring seeds fill about a page at a usual depth.
    private const int SeedsPerBlock = 64;

    private readonly int _blockBits;

    // For each block of bases: the room for the seeds that first occur in it, and after Allocate where its free room starts.
    private readonly long[] _blocks;

    public OccurrenceLayout(long bases, long seeds)
    {
        _blockBits = (int)long.Log2(SeedsPerBlock * bases / Math.Max(1, seeds));
        _blocks = new long[(bases >> _blockBits) + 1];
    }

    public NativeBuffer<Occurrence> Occurrences { get; } = new(0);

    public void Reserve(long firstBase, int count) => Interlocked.Add(ref _blocks[firstBase >> _blockBits], count);

    /// <summary>Makes the room, once all of it is reserved.</summary>
    public void Allocate()
    {
        long total = 0;
        foreach (ref long block in _blocks.AsSpan())
            (block, total) = (total, total + block);
        Occurrences.Resize(total);
    }

    /// <summary>The start of room that was reserved with the same values.</summary>
    public long Take(long firstBase, int count) => Interlocked.Add(ref _blocks[firstBase >> _blockBits], count) - count;

    public void Dispose() => Occurrences.Dispose();
}
