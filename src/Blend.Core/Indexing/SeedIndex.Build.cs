using System.Runtime.InteropServices;
using Blend.Pipeline;
using Blend.Platform;
using Blend.Sequences;
using static Blend.Indexing.SortedSeeds;

namespace Blend.Indexing;

// Seeds are sorted as whole words, a partition at a time. Each partition then gives its offsets and its postings, and its words go.
internal sealed unsafe partial class SeedIndex
{
    /// <summary>Builds the index, and uses up the store's seeds in doing so. It lies in temporary files if they do.</summary>
    public static SeedIndex Build(SeedStore store, Boundaries extents, int threads)
    {
        using SeedStore used = store;
        var sorter = new SeedSorter<PositionPayload>(store, new PositionPayload(extents), threads);
        if (store.SpilledBy is { } limit)
            return BuildInFiles(sorter, extents, limit);
        using SortedSeeds sorted = sorter.Sort(0, Partitions);
        store.Dispose();
        SeedIndex index = Allocate(sorter.PartitionStarts, extents, sorted.Histogram);
        index._postings.Bytes.Resize(index.SeedCount * index._postings.Width);
        ParallelWork.For(threads, Partitions, () => partition =>
        {
            index.Fill(sorted, partition);
            sorted.Words.Discard(sorted.PartitionStart(partition), sorted.PartitionStart(partition + 1));
        });
        return index;
    }

    /// <summary>Builds the same index from bins, and uses them up. Only a round's few bins are whole words at any time.</summary>
    public static SeedIndex Build(SeedBins bins, Boundaries extents, int threads)
    {
        // A round has a bin for each thread to move, and more of small ones, for which starting the threads would not pay. Its words add
        // to the peak, so they are held to 200 MB: one bin of a human genome's densest seeds.
        const long WordsPerThread = 1 << 17, MostWords = 25_000_000;

        long[] starts = bins.Seal();
        SeedIndex index = Allocate(starts, extents, new OccurrenceHistogram());
        long perBin = (index.SeedCount / SeedBins.Bins) + 1, wanted = threads * Math.Max(1, WordsPerThread / perBin);
        int step = SeedBins.PartitionsPerBin * (int)Math.Clamp(Math.Min(wanted, MostWords / perBin), 1, bins.BinsPerRound);
        using var words = new NativeBuffer<ulong>(0);
        var sorters = new RadixSorter?[threads];
        for (int first = 0, end; first < Partitions; first = end)
        {
            end = Math.Min(Partitions, first + step);
            words.Reserve(starts[end] - starts[first]);
            var sorted = new SortedSeeds(words, StartsWithin(starts, first, end), index.PayloadBits, index.Histogram);
            int firstBin = first / SeedBins.PartitionsPerBin;
            ParallelWork.For(threads, (end / SeedBins.PartitionsPerBin) - firstBin, () => i => bins.MoveTo(sorted, firstBin + i));
            index._postings.Bytes.Resize(starts[bins.BinsPerRound < SeedBins.Bins ? end : Partitions] * index._postings.Width);
            int workers = 0;
            ParallelWork.For(threads, end - first, () =>
            {
                RadixSorter sorter = sorters[Interlocked.Increment(ref workers) - 1] ??= new RadixSorter();
                return i =>
                {
                    sorted.Sort(first + i, first + i + 1, sorter);
                    index.Fill(sorted, first + i);
                };
            });
        }
        return index;
    }

    /// <summary>
    /// Two to four postings a bucket. A large genome's densest seeds get 12 to 24, which saves a tenth of the memory: such seeds are short,
    /// so a bucket is a few keys with many postings each, and listing those costs more than finding them.
    /// </summary>
    private static int BucketBitsFor(long seeds, long bases)
    {
        int fewest = seeds >= 1 << 29 && 4 * seeds > bases ? 12 : 2;
        return Math.Min(WordKeyBitsFor(PositionPayload.BitsFor(bases)), (int)long.Log2(seeds / (fewest * Partitions)));
    }

    /// <summary>The size of the postings and the directory.</summary>
    public static long BytesFor(long seeds, long bases)
    {
        int bucketBits = BucketBitsFor(seeds, bases), width = PackedPostings.WidthFor(PositionPayload.BitsFor(bases), bucketBits);
        return (seeds * width) + (sizeof(uint) * Partitions * ((1L << bucketBits) + 1));
    }

    // The postings get their room later.
    private static SeedIndex Allocate(long[] starts, Boundaries extents, OccurrenceHistogram histogram)
    {
        int payloadBits = PositionPayload.BitsFor(extents.Total), bucketBits = BucketBitsFor(starts[^1], extents.Total);
        var postings = new PackedPostings(new NativeBuffer<byte>(0), PackedPostings.WidthFor(payloadBits, bucketBits));
        var directory = new NativeBuffer<uint>(Partitions * ((1L << bucketBits) + 1));
        return new SeedIndex(postings, starts, payloadBits, directory, bucketBits, histogram);
    }

    private static SeedIndex BuildInFiles(SeedSorter<PositionPayload> sorter, Boundaries extents, MemoryLimit limit)
    {
        long[] starts = sorter.PartitionStarts;
        int payloadBits = PositionPayload.BitsFor(extents.Total), bucketBits = BucketBitsFor(starts[^1], extents.Total);
        int width = PackedPostings.WidthFor(payloadBits, bucketBits), parts = limit.PartsFor(extents.Total);
        using TemporaryFile directory = new(limit.FilePrefix), postings = new(limit.FilePrefix);
        using var packed = new NativeBuffer<byte>(0);
        uint[] offsets = new uint[(1 << bucketBits) + 1];
        for (int part = 0, partition = 0; part < parts; part++)
        {
            int end = (part + 1) * Partitions / parts;
            using SortedSeeds sorted = sorter.Sort(partition, end);
            for (; partition < end; partition++)
            {
                Span<ulong> words = sorted.Partition(partition);
                FillOffsets(words, payloadBits, offsets);
                directory.Append(MemoryMarshal.AsBytes(offsets.AsSpan()));
                packed.Reserve((long)words.Length * width);
                PackedPostings.Pack(words, width, packed.Pointer);
                packed.Stream(0, (long)words.Length * width, postings.Append);
            }
        }
        return new SeedIndex(
            new PackedPostings(postings.Map<byte>(), width), starts, payloadBits, directory.Map<uint>(), bucketBits, sorter.Histogram);
    }

    private static void FillOffsets(ReadOnlySpan<ulong> words, int payloadBits, Span<uint> offsets)
    {
        offsets.Clear();
        int bitsInBucket = WordKeyBitsFor(payloadBits) - int.Log2(offsets.Length - 1);
        uint end = 0;
        // A bucket's last word leaves its end, and an empty bucket then takes that of the one before.
        foreach (ulong word in words)
            offsets[(int)(word >> payloadBits >> bitsInBucket) + 1] = ++end;
        end = 0;
        foreach (ref uint offset in offsets)
            offset = end = offset | (end & (uint)((offset - 1L) >> 63));
    }

    private void Fill(SortedSeeds sorted, int partition)
    {
        FillOffsets(sorted.Partition(partition), PayloadBits, _directory.Slice(partition * DirectoryStride, (int)DirectoryStride));
        PackedPostings.Pack(sorted.Partition(partition), _postings.Width, _postings.AddressOf(_starts[partition]));
    }
}
