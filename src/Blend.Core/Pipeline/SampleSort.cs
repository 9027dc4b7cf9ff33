using Blend.Platform;

namespace Blend.Pipeline;

/// <summary>Sorts on several threads: items are dealt into buckets between evenly drawn samples, and each bucket is sorted alone.</summary>
internal static class SampleSort
{
    // A bucket fits in the second-level cache, and several samples for each even out their sizes.
    private const int ItemsPerBucket = 16 << 10, MostBuckets = 4096, SamplesPerBucket = 8;

    /// <summary>Returns the items in order. No two may be equal, or a bucket could hold them all.</summary>
    public static NativeBuffer<T> Sort<T>(NativeBuffer<T> items, int threads)
        where T : unmanaged, IComparable<T>
    {
        int buckets = (int)Math.Clamp(items.Length / ItemsPerBucket, 1, MostBuckets), shares = Math.Min(buckets, 2 * threads);
        T[] borders = Borders(items, buckets);
        using var homes = new NativeBuffer<ushort>(items.Length);
        long[][] places = new long[shares][];
        ParallelWork.For(threads, shares, () => share =>
        {
            long[] counts = places[share] = new long[buckets];
            for (long i = Start(share), end = Start(share + 1); i < end; i++)
                counts[homes[i] = (ushort)BucketOf(items[i], borders)]++;
        });

        long[] starts = new long[buckets + 1];
        for (long bucket = 0, total = 0; bucket < buckets; starts[++bucket] = total)
        {
            foreach (long[] counts in places)
                (counts[bucket], total) = (total, total + counts[bucket]);
        }

        var sorted = new NativeBuffer<T>(items.Length);
        ParallelWork.For(threads, shares, () => share =>
        {
            for (long i = Start(share), end = Start(share + 1); i < end; i++)
                sorted[places[share][homes[i]]++] = items[i];
        });
        ParallelWork.For(threads, buckets, () => bucket => sorted.Slice(starts[bucket], (int)(starts[bucket + 1] - starts[bucket])).Sort());
        return sorted;

        long Start(int share) => items.Length * share / shares;
    }

    private static T[] Borders<T>(NativeBuffer<T> items, int buckets)
        where T : unmanaged, IComparable<T>
    {
        var samples = new T[buckets == 1 ? 0 : buckets * SamplesPerBucket];
        for (int i = 0; i < samples.Length; i++)
            samples[i] = items[items.Length * i / samples.Length];
        samples.AsSpan().Sort();
        return [.. Enumerable.Range(1, buckets - 1).Select(bucket => samples[bucket * SamplesPerBucket])];
    }

    private static int BucketOf<T>(T item, ReadOnlySpan<T> borders)
        where T : IComparable<T> => borders.BinarySearch(item) is var found && found >= 0 ? found : ~found;
}
