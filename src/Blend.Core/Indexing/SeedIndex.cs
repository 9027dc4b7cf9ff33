using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Blend.Pipeline;
using Blend.Platform;
using Blend.Seeding;
using Blend.Sequences;

namespace Blend.Indexing;

/// <summary>A range of an index's postings, which are in target order.</summary>
internal readonly record struct PostingRange(long First, int Count);

/// <summary>One occurrence of a seed.</summary>
/// <param name="LastBase">The seed's last base, on the axis of all targets laid end to end.</param>
/// <param name="StrandBit">1 if the seed's hash came from the reverse strand.</param>
internal readonly record struct Posting(long LastBase, uint StrandBit);

/// <summary>A flat hash table from a seed's hash to its occurrences: a directory on the top bits, over sorted postings.</summary>
internal sealed class SeedIndex : IDisposable
{
    // Far enough ahead to hide a cache miss, near enough that the line is still there.
    private const int PrefetchDistance = 16;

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
        _sorted = new SortedSeeds(new NativeBuffer<ulong>(bins.Count), starts, PositionPayload.BitsFor(extents.Total), new());
        (_payloadMask, _bucketBits) = ((1ul << _sorted.PayloadBits) - 1, BucketBitsFor(_sorted));
        _directory = new NativeBuffer<uint>(SortedSeeds.Partitions * DirectoryStride);
        ParallelWork.For(threads, SeedBins.Bins, () =>
        {
            var sorter = new RadixSorter();
            return bin =>
            {
                bins.MoveTo(_sorted, bin);
                _sorted.Sort(bin * SeedBins.PartitionsPerBin, (bin + 1) * SeedBins.PartitionsPerBin, sorter, done: FillDirectory);
            };
        });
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

    public Posting this[long posting]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            ulong payload = _sorted.Words[posting] & _payloadMask;
            return new Posting((long)(payload >> 1), (uint)payload & 1);
        }
    }

    /// <summary>Finds each seed's occurrences. Two cache misses a seed are overlapped with those of the seeds after it.</summary>
    public void Find(ReadOnlySpan<Seed> seeds, Span<PostingRange> found)
    {
        if (Checks is { ArePending: true } checks)
            CheckCells(seeds, checks);
        for (int i = 0; i < seeds.Length + (2 * PrefetchDistance); i++)
        {
            if (i < seeds.Length)
                Simd.Prefetch(in _directory[BucketOf(StoredSeed.KeyOf(seeds[i].Hash))]);
            int located = i - PrefetchDistance, searched = located - PrefetchDistance;
            if ((uint)located < (uint)seeds.Length)
                found[located] = PrefetchBucket(StoredSeed.KeyOf(seeds[located].Hash));
            if (searched >= 0)
                found[searched] = Search(found[searched], _sorted.WordKeyOf(StoredSeed.KeyOf(seeds[searched].Hash)));
        }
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long BucketOf(ulong key) =>
        (long)(key >> (StoredSeed.KeyBits - SortedSeeds.PartitionBits - _bucketBits)) + SortedSeeds.PartitionOf(key);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private unsafe PostingRange PrefetchBucket(ulong key)
    {
        long bucket = BucketOf(key), first = _sorted.PartitionStart(SortedSeeds.PartitionOf(key)) + _directory[bucket];
        Simd.Prefetch(in _sorted.Words.Pointer[first]);
        Simd.Prefetch(in _sorted.Words.Pointer[first + 7]);
        var range = new PostingRange(first, (int)(_directory[bucket + 1] - _directory[bucket]));
        // Both lines of the last eight words, or the first two lines again if the bucket is small.
        long lastEight = first + ((range.Count - 8) & ~((range.Count - 8) >> 31));
        Simd.Prefetch(in _sorted.Words.Pointer[lastEight]);
        Simd.Prefetch(in _sorted.Words.Pointer[lastEight + 7]);
        return range;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private unsafe PostingRange Search(PostingRange bucket, ulong wordKey)
    {
        ulong* words = _sorted.Words.Pointer + bucket.First;
        if (bucket.Count > 8)
        {
            int smaller = CountBelow(words, bucket.Count, wordKey);
            return new PostingRange(bucket.First + smaller, CountBelow(words, bucket.Count, wordKey + 1) - smaller);
        }
        // The usual bucket is compared whole, reading into the next one or the padding, which saves unpredictable branches.
        var wanted = Vector256.Create(wordKey);
        uint equal = Vector256.Equals(Vector256.Load(words) >>> _sorted.PayloadBits, wanted).ExtractMostSignificantBits()
            | (Vector256.Equals(Vector256.Load(words + 4) >>> _sorted.PayloadBits, wanted).ExtractMostSignificantBits() << 4);
        equal &= (1u << bucket.Count) - 1;
        return new PostingRange(bucket.First + (uint.TrailingZeroCount(equal) & 7), (int)uint.PopCount(equal));
    }

    // A large bucket is nearly all one repeat, so a key's bounds lie near its ends, which were prefetched.
    private unsafe int CountBelow(ulong* words, int count, ulong wordKey)
    {
        int below = CountOfEightBelow(words, wordKey), shift = _sorted.PayloadBits;
        if (below < 8)
            return below;
        int atEnd = CountOfEightBelow(words + count - 8, wordKey);
        if (atEnd > 0)
            return count - 8 + atEnd;
        count -= 16;
        while (count > 0)
        {
            int half = count / 2;
            below += (count - half) & -(words[below + half] >> shift < wordKey ? 1 : 0);
            count = half;
        }
        return below;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private unsafe int CountOfEightBelow(ulong* words, ulong wordKey)
    {
        var bound = Vector256.Create((long)wordKey);
        var below = Vector256.LessThan((Vector256.Load(words) >>> _sorted.PayloadBits).AsInt64(), bound);
        var nextBelow = Vector256.LessThan((Vector256.Load(words + 4) >>> _sorted.PayloadBits).AsInt64(), bound);
        return (int)uint.PopCount(below.ExtractMostSignificantBits() | (nextBelow.ExtractMostSignificantBits() << 4));
    }

    private void CheckCells(ReadOnlySpan<Seed> seeds, DeferredChecks checks)
    {
        int shift = StoredSeed.KeyBits - CellBits;
        foreach (ref readonly Seed seed in seeds)
            checks.Ensure((int)(StoredSeed.KeyOf(seed.Hash) >> shift));
    }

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
