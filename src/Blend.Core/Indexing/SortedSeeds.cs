using System.Runtime.CompilerServices;
using Blend.Pipeline;
using Blend.Sequences;

namespace Blend.Indexing;

/// <summary>What a sorted word says about its seed, below the key.</summary>
internal interface ISeedPayload
{
    /// <summary>The bits that every payload fits in.</summary>
    int Bits { get; }

    /// <summary>Whether nothing needs the stored seeds afterwards, so that their memory can go as the words fill.</summary>
    bool ConsumesSeeds { get; }

    ulong Of(in StoredSeed seed, long ordinal, int sequence);
}

/// <summary>
/// One word for each seed, sorted by key and then in input order. A key's top bits choose its partition, and a word
/// holds as much of the rest as fits above its payload. Partitions are small enough to sort in cache, in parallel.
/// </summary>
internal sealed class SortedSeeds : IDisposable
{
    public const int PartitionBits = 10, Partitions = 1 << PartitionBits;

    private const int BitsBelowPartition = StoredSeed.KeyBits - PartitionBits;

    private readonly long[] _partitionStarts = new long[Partitions + 1];

    private SortedSeeds(long count, int payloadBits)
    {
        Words = new NativeBuffer<ulong>(count);
        PayloadBits = payloadBits;
        WordKeyBits = Math.Min(BitsBelowPartition, 64 - payloadBits);
    }

    public NativeBuffer<ulong> Words { get; }

    public int PayloadBits { get; }

    /// <summary>The bits of a key that a word holds.</summary>
    public int WordKeyBits { get; }

    public OccurrenceHistogram Histogram { get; } = new();

    public static int PartitionOf(ulong key) => (int)(key >> BitsBelowPartition);

    public static SortedSeeds Build<TPayload>(SeedStore store, TPayload payload, int threads)
        where TPayload : struct, ISeedPayload
    {
        store.Owners.Seal();
        var sorted = new SortedSeeds(store.Count, payload.Bits);
        long stripeLength = Math.Max(1 << 19, (store.Count / 512) + 1);
        long[][] cursors = sorted.CountStripes(store, stripeLength, threads);
        ParallelWork.For(threads, cursors.Length, () => stripe =>
        {
            long from = stripe * stripeLength, to = Math.Min(store.Count, from + stripeLength);
            sorted.Scatter(store, payload, from, to, cursors[stripe]);
            if (payload.ConsumesSeeds)
                store.Seeds.Discard(from, to);
        });
        sorted.SortPartitions(threads);
        return sorted;
    }

    public ulong WordKeyOf(ulong key) => (key & ((1ul << BitsBelowPartition) - 1)) >> (BitsBelowPartition - WordKeyBits);

    public long PartitionStart(int partition) => _partitionStarts[partition];

    public Span<ulong> Partition(int partition) =>
        Words.Slice(_partitionStarts[partition], checked((int)(_partitionStarts[partition + 1] - _partitionStarts[partition])));

    public void Dispose() => Words.Dispose();

    // Returns, for each stripe of the store, where its share of each partition starts.
    private long[][] CountStripes(SeedStore store, long stripeLength, int threads)
    {
        long[][] stripes = new long[(store.Count + stripeLength - 1) / stripeLength][];
        ParallelWork.For(threads, stripes.Length, () => stripe =>
        {
            long[] counts = stripes[stripe] = new long[Partitions];
            long from = stripe * stripeLength;
            foreach (ref readonly StoredSeed seed in store.Seeds.Slice(from, (int)Math.Min(stripeLength, store.Count - from)))
                counts[PartitionOf(seed.Key)]++;
        });
        long total = 0;
        for (int partition = 0; partition < Partitions; partition++)
        {
            foreach (long[] counts in stripes)
                (counts[partition], total) = (total, total + counts[partition]);
            _partitionStarts[partition + 1] = total;
        }
        return stripes;
    }

    private void Scatter<TPayload>(SeedStore store, TPayload payload, long ordinal, long end, long[] cursors)
        where TPayload : struct, ISeedPayload
    {
        NativeBuffer<ulong> words = Words;
        for (int sequence = store.Owners.RangeOf(ordinal); ordinal < end; sequence++)
        {
            int count = (int)(Math.Min(end, store.Owners.End(sequence)) - ordinal);
            foreach (ref readonly StoredSeed seed in store.Seeds.Slice(ordinal, count))
            {
                ref ulong word = ref words[cursors[PartitionOf(seed.Key)]++];
                word = (WordKeyOf(seed.Key) << PayloadBits) | payload.Of(seed, ordinal++, sequence);
                // The hardware cannot follow a thousand streams by itself.
                Simd.Prefetch(in Unsafe.Add(ref word, 8));
            }
        }
    }

    private void SortPartitions(int threads) => ParallelWork.For(threads, Partitions / 16, () =>
    {
        var sorter = new RadixSorter();
        return group =>
        {
            var histogram = new OccurrenceHistogram();
            for (int partition = 16 * group; partition < 16 * (group + 1); partition++)
            {
                sorter.Sort(Partition(partition), PayloadBits, WordKeyBits);
                histogram.AddRuns(Partition(partition), PayloadBits);
            }
            lock (Histogram)
                Histogram.Add(histogram);
        };
    });
}
