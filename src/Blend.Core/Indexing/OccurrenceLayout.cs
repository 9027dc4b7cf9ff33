using Blend.Platform;

namespace Blend.Indexing;

/// <summary>
/// Where an <see cref="OverlapTable"/> keeps each seed's list of occurrences: in the order in which the seeds first occur. Seeds
/// that are neighbours in the genome are then neighbours in memory, so a read finds its lists on a few pages. In the order of
/// their hashes each would have a page of its own, and a look-up would cost ten times more in a large table than in a small one.
/// The order holds between stretches of bases. Within one, each thread has its own room, and no result depends on the order.
/// </summary>
internal sealed class OccurrenceLayout
{
    // A stretch has about threads * max(512, 32 * bases per seed) bases. At a usual depth, the lists of 32 seeds fill a page. The floor
    // is for dense seeds, which serve noisy reads, where most seeds have no list.
    private const int SeedsPerThreadAndStretch = 32, LeastBasesPerThread = 512;

    private readonly int _stretchBits;

    // For each thread and stretch: the room for the seeds that first occur there, and after Place where its free room starts.
    private readonly long[][] _room;

    public OccurrenceLayout(long bases, long seeds, int threads)
    {
        _stretchBits = (int)long.Log2(threads * Math.Max(LeastBasesPerThread, SeedsPerThreadAndStretch * bases / Math.Max(1, seeds)));
        _room = new long[threads][];
        for (int thread = 0; thread < threads; thread++)
            _room[thread] = new long[(bases >> _stretchBits) + 1];
    }

    /// <summary>Before <see cref="Place"/>, reserves room for groups. After it, the same call gives each the start of its room.</summary>
    public void Claim(int thread, Span<SeedGroup> groups)
    {
        const int GroupsAhead = 16;
        long[] room = _room[thread];
        for (int i = 0; i < groups.Length; i++)
        {
            if (i + GroupsAhead < groups.Length)
                Simd.Prefetch(in room[groups[i + GroupsAhead].Place >> _stretchBits]);
            ref long free = ref room[groups[i].Place >> _stretchBits];
            (groups[i].Place, free) = (free, free + groups[i].Later + 1);
        }
    }

    /// <summary>Lays out all reserved room, and returns how much that is.</summary>
    public long Place()
    {
        long address = 0;
        for (int stretch = 0; stretch < _room[0].Length; stretch++)
        {
            foreach (long[] room in _room)
                (room[stretch], address) = (address, address + room[stretch]);
        }
        return address;
    }
}
