using Blend.Platform;

namespace Blend.Indexing;

/// <summary>
/// One 64-bit word for each seed, sorted by key and then in input order. A key is a remixed hash. Its top bits choose one of 1024
/// partitions, which are small enough to sort in cache, in parallel. A word holds as much of the rest of the key as fits above its
/// payload, which says where the seed is.
/// </summary>
internal sealed class SortedSeeds(NativeBuffer<ulong> words, long[] partitionStarts, int payloadBits, OccurrenceHistogram histogram)
    : IDisposable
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

    public ulong WordKeyOf(ulong key) => WordKeyOf(key, WordKeyBits);

    public long PartitionStart(int partition) => partitionStarts[partition];

    public Span<ulong> Partition(int partition) =>
        words.Slice(partitionStarts[partition], checked((int)(partitionStarts[partition + 1] - partitionStarts[partition])));

    /// <summary>Sorts a range of partitions whose words are in input order, and counts their keys. Threads may take a range each.</summary>
    public void Sort(int firstPartition, int endPartition, RadixSorter sorter, Action<int>? done = null)
    {
        var counted = new OccurrenceHistogram(mostOccurrences: partitionStarts[endPartition] - partitionStarts[firstPartition]);
        for (int partition = firstPartition; partition < endPartition; partition++)
        {
            sorter.SortHashes(Partition(partition), payloadBits, WordKeyBits);
            counted.AddRuns(Partition(partition), payloadBits);
            done?.Invoke(partition);
        }
        lock (histogram)
            histogram.Add(counted);
    }

    /// <inheritdoc cref="NativeBuffer{T}.Evict"/>
    public void Evict(int firstPartition, int endPartition) => words.Evict(partitionStarts[firstPartition], partitionStarts[endPartition]);

    public void Dispose() => words.Dispose();
}
