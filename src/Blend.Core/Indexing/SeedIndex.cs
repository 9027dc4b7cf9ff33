using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Blend.Pipeline;
using Blend.Platform;
using Blend.Sequences;

namespace Blend.Indexing;

/// <summary>A range of an index's postings, which are in target order.</summary>
internal readonly record struct PostingRange(long First, int Count);

/// <summary>One occurrence of a seed.</summary>
/// <param name="LastBase">The seed's last base, on the axis of all targets laid end to end.</param>
/// <param name="StrandBit">1 if the seed's hash came from the reverse strand.</param>
internal readonly record struct Posting(long LastBase, uint StrandBit);

/// <summary>A run of an index's directory, with the offset that closes it, and the postings that it leads to.</summary>
internal readonly record struct Cell(int Partition, long FirstOffset, int Offsets, long FirstPosting, long EndPosting);

/// <summary>A flat hash table from a seed's hash to its occurrences: a directory on the top bits, over sorted postings.</summary>
internal sealed partial class SeedIndex : IDisposable
{
    private readonly SortedSeeds _sorted;
    private readonly ulong _payloadMask;

    // Each partition has 2^_bucketBits buckets and a closing entry, as offsets from the partition's start.
    private readonly NativeBuffer<uint> _directory;
    private readonly int _bucketBits;

    /// <summary>Builds the index, and uses up the store's seeds in doing so. It lies in temporary files if they do.</summary>
    public SeedIndex(SeedStore store, Boundaries extents, int threads)
    {
        _sorted = SortedSeeds.Build(store, new PositionPayload(extents), threads, store.SpilledBy?.PartsFor(extents.Total) ?? 1);
        _payloadMask = (1ul << _sorted.PayloadBits) - 1;
        _bucketBits = BucketBitsFor(_sorted);
        store.Dispose();
        if (store.SpilledBy is { } limit)
        {
            _directory = BuildDirectoryInFile(limit);
            return;
        }
        _directory = new NativeBuffer<uint>(SortedSeeds.Partitions * DirectoryStride);
        ParallelWork.For(threads, SortedSeeds.Partitions, () => FillDirectory);
    }

    /// <summary>Builds the same index from bins, and uses them up. A partition is finished while it is in the cache.</summary>
    public SeedIndex(SeedBins bins, Boundaries extents, int threads)
    {
        long[] starts = bins.Seal();
        _sorted = new SortedSeeds(new NativeBuffer<ulong>(0), starts, PositionPayload.BitsFor(extents.Total), new());
        (_payloadMask, _bucketBits) = ((1ul << _sorted.PayloadBits) - 1, BucketBitsFor(_sorted));
        _directory = new NativeBuffer<uint>(SortedSeeds.Partitions * DirectoryStride);
        for (int first = 0; first < SeedBins.Bins; first += bins.BinsPerRound)
        {
            _sorted.Words.Resize(starts[(first + bins.BinsPerRound) * SeedBins.PartitionsPerBin]);
            ParallelWork.For(threads, bins.BinsPerRound, () =>
            {
                var sorter = new RadixSorter();
                return offset =>
                {
                    int bin = first + offset;
                    bins.MoveTo(_sorted, bin);
                    _sorted.Sort(bin * SeedBins.PartitionsPerBin, (bin + 1) * SeedBins.PartitionsPerBin, sorter, done: FillDirectory);
                };
            });
        }
    }

    /// <summary>Takes over the parts of a saved index.</summary>
    public SeedIndex(SortedSeeds sorted, NativeBuffer<uint> directory, int bucketBits) =>
        (_sorted, _payloadMask, _directory, _bucketBits) = (sorted, (1ul << sorted.PayloadBits) - 1, directory, bucketBits);

    public SortedSeeds Sorted => _sorted;

    public NativeBuffer<uint> Directory => _directory;

    public int BucketBits => _bucketBits;

    /// <summary>A cell, which one checksum covers, is all keys that agree in so many top bits: at most 1024 buckets.</summary>
    public int CellBits => SortedSeeds.PartitionBits + Math.Max(0, _bucketBits - 10);

    /// <summary>For a saved index: one check for each cell.</summary>
    public DeferredChecks? Checks { get; set; }

    public long SeedCount => _sorted.Count;

    public OccurrenceHistogram Histogram => _sorted.Histogram;

    /// <summary>The bits that every <see cref="Posting.LastBase"/> fits in.</summary>
    public int PositionBits => _sorted.PayloadBits - 1;

    public long DirectoryStride => (1L << _bucketBits) + 1;

    private int BucketsPerCell => 1 << (SortedSeeds.PartitionBits + _bucketBits - CellBits);

    public Posting this[long posting]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            ulong payload = _sorted.Words[posting] & _payloadMask;
            return new Posting((long)(payload >> 1), (uint)payload & 1);
        }
    }

    public Cell CellAt(int cell)
    {
        int partition = cell >> (CellBits - SortedSeeds.PartitionBits);
        long first = FirstOffsetOf(cell), origin = _sorted.PartitionStart(partition);
        return new Cell(partition, first, BucketsPerCell + 1, origin + _directory[first], origin + _directory[first + BucketsPerCell]);
    }

    /// <summary>Checks a saved index's partition, for those who read <see cref="Sorted"/> without the directory.</summary>
    public void CheckPartition(int partition)
    {
        if (Checks is not { ArePending: true } checks)
            return;
        int cells = 1 << (CellBits - SortedSeeds.PartitionBits);
        for (int cell = partition * cells; cell < (partition + 1) * cells; cell++)
            checks.Ensure(cell);
        _directory.Evict(partition * DirectoryStride, (partition + 1) * DirectoryStride);
    }

    public void Dispose()
    {
        _sorted.Dispose();
        _directory.Dispose();
    }

    // Two to four postings a bucket.
    private static int BucketBitsFor(SortedSeeds sorted) =>
        Math.Min(sorted.WordKeyBits, (int)long.Log2(sorted.Count / (2 * SortedSeeds.Partitions)));

    private long FirstOffsetOf(int cell) => ((long)cell * BucketsPerCell) + (cell >> (CellBits - SortedSeeds.PartitionBits));

    private void FillDirectory(int partition) =>
        FillOffsets(partition, _directory.Slice(partition * DirectoryStride, (int)DirectoryStride));

    private NativeBuffer<uint> BuildDirectoryInFile(MemoryLimit limit)
    {
        using var file = new TemporaryFile(limit.FilePrefix);
        uint[] offsets = new uint[DirectoryStride];
        for (int partition = 0; partition < SortedSeeds.Partitions; partition++)
        {
            FillOffsets(partition, offsets);
            file.Append(MemoryMarshal.AsBytes(offsets.AsSpan()));
            _sorted.Evict(partition, partition + 1);
        }
        return file.Map<uint>();
    }

    private void FillOffsets(int partition, Span<uint> offsets)
    {
        offsets.Clear();
        (int payloadBits, int bitsInBucket) = (_sorted.PayloadBits, _sorted.WordKeyBits - _bucketBits);
        uint end = 0;
        // A bucket's last word leaves its end, and an empty bucket then takes that of the one before.
        foreach (ulong word in _sorted.Partition(partition))
            offsets[(int)(word >> payloadBits >> bitsInBucket) + 1] = ++end;
        end = 0;
        foreach (ref uint offset in offsets)
            offset = end = offset | (end & (uint)((offset - 1L) >> 63));
    }
}
