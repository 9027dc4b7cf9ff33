using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Blend.Pipeline;
using Blend.Platform;
using Blend.Seeding;

namespace Blend.Indexing;

// A look-up misses the cache twice, in the directory and among the postings. Seeds therefore go through each step in groups, and a
// step's addresses are prefetched as one burst.
internal sealed unsafe partial class SeedIndex
{
    public const int GroupSize = PrefetchBurst.Capacity;

    // So many postings are compared at once, in two vectors.
    private const int Window = 8, Half = Window / 2;

    /// <summary>Finds each seed's occurrences.</summary>
    public void Find(ReadOnlySpan<Seed> seeds, Span<PostingRange> found)
    {
        Span<ulong> allKeys = stackalloc ulong[GroupSize];
        var burst = new PrefetchBurst();
        for (int start = 0; start < seeds.Length; start += GroupSize)
        {
            Span<ulong> keys = allKeys[..Math.Min(GroupSize, seeds.Length - start)];
            for (int i = 0; i < keys.Length; i++)
                burst.Add(_directory.Pointer + BucketOf(keys[i] = StoredSeed.KeyOf(seeds[start + i].Hash)));
            burst.Issue();
            Find(keys, found.Slice(start, keys.Length), ref burst);
        }
    }

    /// <summary>The same for at most <see cref="GroupSize"/> keys. It does not prefetch the directory, which suits keys in order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Find(ReadOnlySpan<ulong> keys, Span<PostingRange> found, ref PrefetchBurst burst)
    {
        if (Checks is { ArePending: true } checks)
            CheckCells(keys, checks, ref burst);
        for (int i = 0; i < keys.Length; i++)
            found[i] = PostingsOfBucket(keys[i]);
        PrefetchEnds(found);
        Search(found, keys);
    }

    private void CheckCells(ReadOnlySpan<ulong> keys, DeferredChecks checks, ref PrefetchBurst burst)
    {
        // Offsets that have not been checked yet may be wild, so only so many pages of a cell are asked for.
        const int MostPrefetched = 8192;

        Span<int> pending = stackalloc int[GroupSize];
        int count = 0, shift = StoredSeed.KeyBits - CellBits;
        foreach (ulong key in keys)
        {
            pending[count] = (int)(key >> shift);
            count += checks.HasPassed(pending[count]) ? 0 : 1;
        }
        if (count == 0)
            return;
        foreach (int cell in pending[..count])
        {
            burst.Add(_directory.Pointer + FirstOffsetOf(cell));
            burst.Add(_directory.Pointer + FirstOffsetOf(cell) + BucketsPerCell);
        }
        burst.Issue();
        foreach (int cell in pending[..count])
        {
            (_, _, _, long first, long end) = CellAt(cell);
            burst.AddPages(_postings.AddressOf(first), _postings.AddressOf(Math.Min(end, first + MostPrefetched)));
        }
        burst.Issue();
        foreach (int cell in pending[..count])
            checks.Ensure(cell);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long BucketOf(ulong key) =>
        (long)(key >> (StoredSeed.KeyBits - SortedSeeds.PartitionBits - _bucketBits)) + SortedSeeds.PartitionOf(key);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private PostingRange PostingsOfBucket(ulong key)
    {
        long bucket = BucketOf(key), first = _starts[SortedSeeds.PartitionOf(key)] + _directory[bucket];
        return new PostingRange(first, (int)(_directory[bucket + 1] - _directory[bucket]));
    }

    // Math.Max(0, count) without a branch, which the sizes of buckets would defeat.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int AtLeastZero(int count) => count & ~(count >> 31);

    // Just the lines that Search reads first: a bucket's first and last window, of which a small bucket needs only half.
    private void PrefetchEnds(ReadOnlySpan<PostingRange> buckets)
    {
        byte* bytes = _postings.Bytes.Pointer;
        long width = _postings.Width;
        foreach (PostingRange bucket in buckets)
            Simd.Prefetch(in bytes[bucket.First * width]);
        foreach ((long first, int count) in buckets)
        {
            long end = first + Half + AtLeastZero(count - Half), beyond = AtLeastZero(count - Window);
            Simd.Prefetch(in bytes[((end - beyond) * width) + PackedPostings.Overrun - 1]);
            Simd.Prefetch(in bytes[(first + beyond) * width]);
            Simd.Prefetch(in bytes[(end * width) + PackedPostings.Overrun - 1]);
        }
    }

    // Narrows each bucket to the postings of its key.
    private void Search(Span<PostingRange> buckets, ReadOnlySpan<ulong> keys)
    {
        PackedPostings postings = _postings;
        ulong keyMask = PackedPostings.MaskOf(postings.Width) & ~_payloadMask;
        var keyMasks = Vector256.Create(keyMask);
        for (int i = 0; i < buckets.Length; i++)
        {
            (long first, int count) = buckets[i];
            ulong key = (SortedSeeds.WordKeyOf(keys[i], _wordKeyBits) << PayloadBits) & keyMask;
            if (count > Window)
            {
                int smaller = CountBelow(first, count, key >> PayloadBits);
                buckets[i] = new PostingRange(first + smaller, CountBelow(first, count, (key >> PayloadBits) + 1) - smaller);
                continue;
            }
            // The usual bucket is compared whole, as its first four and its last four, which saves unpredictable branches. A smaller
            // one reads into the next bucket or the padding.
            int second = AtLeastZero(count - Half);
            var wanted = Vector256.Create(key);
            uint head = Vector256.Equals(postings.LoadFour(postings.AddressOf(first)) & keyMasks, wanted).ExtractMostSignificantBits();
            uint tail =
                Vector256.Equals(postings.LoadFour(postings.AddressOf(first + second)) & keyMasks, wanted).ExtractMostSignificantBits();
            uint equal = (head | (tail << second)) & ((1u << count) - 1);
            buckets[i] = new PostingRange(first + (uint.TrailingZeroCount(equal) & 7), (int)uint.PopCount(equal));
        }
    }

    // A large bucket is nearly all one repeat, so a key's bounds lie near its ends, which were prefetched.
    private int CountBelow(long first, int count, ulong key)
    {
        int below = CountOfWindowBelow(first, key);
        if (below < Window)
            return below;
        int atEnd = CountOfWindowBelow(first + count - Window, key);
        if (atEnd > 0)
            return count - Window + atEnd;
        ulong mask = PackedPostings.MaskOf(_postings.Width);
        for (count -= 2 * Window; count > 0; count /= 2)
            below += (count - (count / 2)) & -((_postings[first + below + (count / 2)] & mask) >> PayloadBits < key ? 1 : 0);
        return below;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int CountOfWindowBelow(long first, ulong key)
    {
        var bound = Vector256.Create((long)key);
        var below = Vector256.LessThan((_postings.LoadFour(_postings.AddressOf(first)) >>> PayloadBits).AsInt64(), bound);
        var nextBelow = Vector256.LessThan((_postings.LoadFour(_postings.AddressOf(first + Half)) >>> PayloadBits).AsInt64(), bound);
        return (int)uint.PopCount(below.ExtractMostSignificantBits() | (nextBelow.ExtractMostSignificantBits() << Half));
    }
}
