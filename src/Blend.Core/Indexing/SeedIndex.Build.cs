using System.Runtime.InteropServices;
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
        using (store)
            return Build(SeedBins.From(store, extents, threads), extents, threads);
    }

    /// <summary>Builds the index, and uses up the bins. It lies in temporary files if they have spilled.</summary>
    public static SeedIndex Build(SeedBins bins, Boundaries extents, int threads)
    {
        // A round's words add to the peak, so they are held to 200 MB: one bin of a human genome's densest seeds. Under a limit they
        // are half a part, since the bins still hold what came before the spill.
        const long MostWords = 25_000_000;

        long mostWords = bins.SpilledBy is null ? MostWords : Math.Min(MostWords, bins.Count / bins.SpilledBy.PartsFor(extents.Total) / 2);
        using var sorted = new SortedSeeds(bins, PayloadBitsFor(extents.Total), threads, mostWords);
        long[] starts = sorted.Starts;
        int bucketBits = BucketBitsFor(starts[^1], extents.Total), width = PackedPostings.WidthFor(sorted.PayloadBits, bucketBits);
        if (bins.SpilledBy is { } limit)
            return BuildInFiles(sorted, bucketBits, width, limit);

        var postings = new PackedPostings(new NativeBuffer<byte>(0), width);
        var directory = new NativeBuffer<uint>(Partitions * ((1L << bucketBits) + 1));
        var index = new SeedIndex(postings, starts, sorted.PayloadBits, directory, bucketBits, new OccurrenceHistogram());
        while (sorted.NextRound())
        {
            postings.Bytes.Resize(starts[bins.BinsPerRound < SeedBins.Bins ? sorted.Round.End : Partitions] * width);
            sorted.Sort(partition => index.Fill(sorted, partition));
        }
        sorted.CountInto(index.Histogram);
        return index;
    }

    /// <summary>
    /// Two to four postings a bucket. A large genome's densest seeds get 12 to 24, which saves a tenth of the memory: such seeds are short,
    /// so a bucket is a few keys with many postings each, and listing those costs more than finding them.
    /// </summary>
    private static int BucketBitsFor(long seeds, long bases)
    {
        int fewest = seeds >= 1 << 29 && 4 * seeds > bases ? 12 : 2;
        return Math.Min(WordKeyBitsFor(PayloadBitsFor(bases)), (int)long.Log2(seeds / (fewest * Partitions)));
    }

    /// <summary>The size of the postings and the directory.</summary>
    public static long BytesFor(long seeds, long bases)
    {
        int bucketBits = BucketBitsFor(seeds, bases), width = PackedPostings.WidthFor(PayloadBitsFor(bases), bucketBits);
        return (seeds * width) + (sizeof(uint) * Partitions * ((1L << bucketBits) + 1));
    }

    private static SeedIndex BuildInFiles(SortedSeeds sorted, int bucketBits, int width, MemoryLimit limit)
    {
        using TemporaryFile directory = new(limit.FilePrefix), postings = new(limit.FilePrefix);
        using var packed = new NativeBuffer<byte>(0);
        uint[] offsets = new uint[(1 << bucketBits) + 1];
        while (sorted.NextRound())
        {
            sorted.Sort();
            for (int partition = sorted.Round.First; partition < sorted.Round.End; partition++)
            {
                Span<ulong> words = sorted.Partition(partition);
                FillOffsets(words, sorted.PayloadBits, offsets);
                directory.Append(MemoryMarshal.AsBytes(offsets.AsSpan()));
                packed.Reserve((long)words.Length * width);
                PackedPostings.Pack(words, width, packed.Pointer);
                packed.Stream(0, (long)words.Length * width, postings.Append);
            }
        }
        return new SeedIndex(new PackedPostings(postings.Map<byte>(), width), sorted.Starts, sorted.PayloadBits, directory.Map<uint>(),
            bucketBits, sorted.CountInto(new OccurrenceHistogram()));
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
