using System.Runtime.CompilerServices;
using Blend.Pipeline;
using Blend.Platform;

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
    private readonly PackedPostings _postings;
    private readonly long[] _starts;
    private readonly ulong _payloadMask;

    // Each partition has 2^_bucketBits buckets and a closing entry, as offsets from the partition's start.
    private readonly NativeBuffer<uint> _directory;
    private readonly int _bucketBits, _wordKeyBits;

    /// <summary>Takes over the parts of an index. <paramref name="starts"/> has each partition's first posting, and their number.</summary>
    public SeedIndex(PackedPostings postings, long[] starts, int payloadBits, NativeBuffer<uint> directory, int bucketBits,
        OccurrenceHistogram histogram)
    {
        _postings = postings;
        _starts = starts;
        _directory = directory;
        _bucketBits = bucketBits;
        Histogram = histogram;
        PayloadBits = payloadBits;
        _payloadMask = (1ul << payloadBits) - 1;
        _wordKeyBits = SortedSeeds.WordKeyBitsFor(payloadBits);
    }

    public PackedPostings Postings => _postings;

    public int PayloadBits { get; }

    public NativeBuffer<uint> Directory => _directory;

    public int BucketBits => _bucketBits;

    /// <summary>A cell, which one checksum covers, is all keys whose top <c>CellBits</c> agree: at most 1024 buckets.</summary>
    public int CellBits => SortedSeeds.PartitionBits + Math.Max(0, _bucketBits - 10);

    /// <summary>For a saved index: one check for each cell.</summary>
    public DeferredChecks? Checks { get; set; }

    public long SeedCount => _starts[SortedSeeds.Partitions];

    public OccurrenceHistogram Histogram { get; }

    /// <summary>The bits that every <see cref="Posting.LastBase"/> fits in.</summary>
    public int PositionBits => PayloadBits - 1;

    public long DirectoryStride => (1L << _bucketBits) + 1;

    private int BucketsPerCell => 1 << (SortedSeeds.PartitionBits + _bucketBits - CellBits);

    public Posting this[long posting]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            ulong payload = _postings[posting] & _payloadMask;
            return new Posting((long)(payload >> 1), (uint)payload & 1);
        }
    }

    public long PartitionStart(int partition) => _starts[partition];

    public Cell CellAt(int cell)
    {
        int partition = cell >> (CellBits - SortedSeeds.PartitionBits);
        long first = FirstOffsetOf(cell), origin = _starts[partition];
        return new Cell(partition, first, BucketsPerCell + 1, origin + _directory[first], origin + _directory[first + BucketsPerCell]);
    }

    public void Evict(int firstPartition, int endPartition)
    {
        _postings.Evict(_starts[firstPartition], _starts[endPartition]);
        _directory.Evict(firstPartition * DirectoryStride, endPartition * DirectoryStride);
    }

    public void Dispose()
    {
        _postings.Bytes.Dispose();
        _directory.Dispose();
    }

    private long FirstOffsetOf(int cell) => ((long)cell * BucketsPerCell) + (cell >> (CellBits - SortedSeeds.PartitionBits));
}
