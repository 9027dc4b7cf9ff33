using Blend.Platform;

namespace Blend.Indexing;

/// <summary>Seeds that can be read a partition at a time, as the words of <see cref="SortedSeeds"/>.</summary>
internal interface ISortedSeeds
{
    long Count { get; }

    int PayloadBits { get; }

    OccurrenceHistogram Histogram { get; }

    /// <summary>A partition's words, which may have to be made in <paramref name="room"/>.</summary>
    ReadOnlySpan<ulong> Read(int partition, ref Scratch<ulong> room);

    /// <inheritdoc cref="NativeBuffer{T}.Evict"/>
    void Evict(int firstPartition, int endPartition);
}

/// <summary>
/// One 64-bit word for each seed, sorted by key and then in input order. A key is a remixed hash. Its top bits choose one of 1024
/// partitions, which are small enough to sort in cache, in parallel. A word holds as much of the rest of the key as fits above its
/// payload, which says where the seed is.
/// </summary>
internal sealed class SortedSeeds(NativeBuffer<ulong> words, long[] partitionStarts, int payloadBits, OccurrenceHistogram histogram)
    : ISortedSeeds, IDisposable
{
    public const int PartitionBits = 10, Partitions = 1 << PartitionBits;

    private const int BitsBelowPartition = StoredSeed.KeyBits - PartitionBits;

    public NativeBuffer<ulong> Words => words;

    public long Count => partitionStarts[Partitions];

    public int PayloadBits => payloadBits;

    /// <summary>The bits of a key that a word holds.</summary>
    public int WordKeyBits { get; } = WordKeyBitsFor(payloadBits);

    public OccurrenceHistogram Histogram => histogram;

    public static int PartitionOf(ulong key) => (int)(key >> BitsBelowPartition);

    public static int WordKeyBitsFor(int payloadBits) => Math.Min(BitsBelowPartition, 64 - payloadBits);

    /// <summary>Sorts in memory, or if the store is spilled then into a temporary file, in so many ranges of keys.</summary>
    public static SortedSeeds Build<TPayload>(SeedStore store, TPayload payload, int threads, int parts = 1)
        where TPayload : struct, ISeedPayload
    {
        var sorter = new SeedSorter<TPayload>(store, payload, threads);
        return store.SpilledBy is { } limit ? sorter.SortIntoFile(parts, limit) : sorter.Sort(0, Partitions);
    }

    public static ulong WordKeyOf(ulong key, int bits) => (key & ((1ul << BitsBelowPartition) - 1)) >> (BitsBelowPartition - bits);

    /// <summary>The starts of all partitions among the words of a range of them, outside which they are empty.</summary>
    public static long[] StartsWithin(long[] starts, int first, int end) =>
        Array.ConvertAll(starts, start => Math.Clamp(start, starts[first], starts[end]) - starts[first]);

    public long PartitionStart(int partition) => partitionStarts[partition];

    public Span<ulong> Partition(int partition) =>
        words.Slice(partitionStarts[partition], checked((int)(partitionStarts[partition + 1] - partitionStarts[partition])));

    public ReadOnlySpan<ulong> Read(int partition, ref Scratch<ulong> room) => Partition(partition);

    /// <summary>Sorts a range of partitions whose words are in input order, and counts their keys. Threads may take a range each.</summary>
    public void Sort(int firstPartition, int endPartition, RadixSorter sorter)
    {
        var counted = new OccurrenceHistogram(mostOccurrences: partitionStarts[endPartition] - partitionStarts[firstPartition]);
        for (int partition = firstPartition; partition < endPartition; partition++)
        {
            sorter.SortHashes(Partition(partition), payloadBits, WordKeyBits);
            counted.AddRuns(Partition(partition), payloadBits);
        }
        lock (histogram)
            histogram.Add(counted);
    }

    public void Evict(int firstPartition, int endPartition) => words.Evict(partitionStarts[firstPartition], partitionStarts[endPartition]);

    public void Dispose() => words.Dispose();
}
