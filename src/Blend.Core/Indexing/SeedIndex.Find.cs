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
    private const int GroupSize = PrefetchBurst.Capacity;

    // The words of a cache line, which are compared at once.
    private const int LineWords = 8;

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
            if (Checks is { ArePending: true } checks)
                CheckCells(keys, checks, ref burst);

            Span<PostingRange> ranges = found.Slice(start, keys.Length);
            for (int i = 0; i < keys.Length; i++)
                ranges[i] = PostingsOfBucket(keys[i]);
            PrefetchEnds(ranges);
            for (int i = 0; i < keys.Length; i++)
                ranges[i] = Search(ranges[i], _sorted.WordKeyOf(keys[i]));
        }
    }

    private void CheckCells(ReadOnlySpan<ulong> keys, DeferredChecks checks, ref PrefetchBurst burst)
    {
        // Offsets that have not been checked yet may be wild, so only so many pages of a cell are asked for.
        const int MostPrefetchedWords = 8192;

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
            burst.AddPages(_sorted.Words.Pointer + first, _sorted.Words.Pointer + Math.Min(end, first + MostPrefetchedWords));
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
        long bucket = BucketOf(key), first = _sorted.PartitionStart(SortedSeeds.PartitionOf(key)) + _directory[bucket];
        return new PostingRange(first, (int)(_directory[bucket + 1] - _directory[bucket]));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void PrefetchEnds(ReadOnlySpan<PostingRange> buckets)
    {
        ulong* words = _sorted.Words.Pointer;
        foreach (PostingRange bucket in buckets)
            Simd.Prefetch(in words[bucket.First]);
        foreach ((long first, int count) in buckets)
        {
            // A large bucket's last words, or the first ones again if it is small.
            long last = first + ((count - LineWords) & ~((count - LineWords) >> 31));
            Simd.Prefetch(in words[first + LineWords - 1]);
            Simd.Prefetch(in words[last]);
            Simd.Prefetch(in words[last + LineWords - 1]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private PostingRange Search(PostingRange bucket, ulong wordKey)
    {
        ulong* words = _sorted.Words.Pointer + bucket.First;
        if (bucket.Count > LineWords)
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
    private int CountBelow(ulong* words, int count, ulong wordKey)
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
    private int CountOfEightBelow(ulong* words, ulong wordKey)
    {
        var bound = Vector256.Create((long)wordKey);
        var below = Vector256.LessThan((Vector256.Load(words) >>> _sorted.PayloadBits).AsInt64(), bound);
        var nextBelow = Vector256.LessThan((Vector256.Load(words + 4) >>> _sorted.PayloadBits).AsInt64(), bound);
        return (int)uint.PopCount(below.ExtractMostSignificantBits() | (nextBelow.ExtractMostSignificantBits() << 4));
    }
}
