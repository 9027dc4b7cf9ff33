namespace Blend.Indexing;

/// <summary>
/// Where an <see cref="OverlapTable"/> keeps each seed's list of occurrences: in the order in which the seeds first occur. Seeds
/// that are neighbours in the genome are then neighbours in memory, so a read finds its lists on a few pages. In the order of
/// their hashes each would have a page of its own, and a look-up would cost ten times more in a large table than in a small one.
/// The order holds between blocks of bases. Within a block each thread has its own room, and no result depends on the order.
/// </summary>
internal sealed class OccurrenceLayout
{
    // A thread's lists of so many neighbouring seeds fill about a page at a usual depth.
    private const int SeedsPerThreadAndBlock = 32;

    private readonly int _blockBits;

    // For each thread and block: the room for the seeds that first occur there, and after Place where its free room starts.
    private readonly long[][] _room;

    public OccurrenceLayout(long bases, long seeds, int threads)
    {
        _blockBits = (int)long.Log2(SeedsPerThreadAndBlock * threads * bases / Math.Max(1, seeds));
        _room = new long[threads][];
        for (int thread = 0; thread < threads; thread++)
            _room[thread] = new long[(bases >> _blockBits) + 1];
    }

    /// <summary>Before <see cref="Place"/>, reserves room for a list. After it, the same call returns where that room starts.</summary>
    public long Claim(int thread, long firstBase, int count) => (_room[thread][firstBase >> _blockBits] += count) - count;

    /// <summary>Lays out all reserved room, from an address on.</summary>
    public void Place(long address)
    {
        for (int block = 0; block < _room[0].Length; block++)
        {
            foreach (long[] room in _room)
                (room[block], address) = (address, address + room[block]);
        }
    }
}
