using Blend.Pipeline;
using Blend.Platform;
using static Blend.Indexing.SortedSeeds;

namespace Blend.Indexing;

/// <summary>Makes <see cref="SortedSeeds"/>: deals the store out to the partitions, and then sorts those.</summary>
internal sealed class SeedSorter<TPayload>(SeedStore store, TPayload payload, int threads)
    where TPayload : struct, ISeedPayload
{
    private const int PartitionsPerTask = 16;

    private readonly SeedDealer _dealer = new(store, threads);

    public long[] PartitionStarts => _dealer.PartitionStarts;

    /// <summary>Counts the keys of all that has been sorted.</summary>
    public OccurrenceHistogram Histogram { get; } = new();

    /// <summary>
    /// Dealing touches every huge page of the words at once, before any of the store can go. From this many seeds on, they
    /// are dealt into small pages and moved from there, which costs a copy and saves two fifths of the peak.
    /// </summary>
    public long StagesFrom { get; init; } = 1 << 24;

    /// <summary>Sorts the seeds of a range of partitions, and leaves the others empty.</summary>
    public SortedSeeds Sort(int first, int end)
    {
        long[] starts = StartsWithin(PartitionStarts, first, end);
        long count = starts[Partitions];
        var sorted = new SortedSeeds(new NativeBuffer<ulong>(count), starts, payload.Bits, Histogram);
        bool freesStore = payload.ConsumesSeeds && store.SpilledBy is null;
        using NativeBuffer<ulong>? staged = freesStore && count >= StagesFrom ? new NativeBuffer<ulong>(count) : null;
        staged?.UseSmallPages();
        _dealer.Deal(payload, staged ?? sorted.Words, first, end, freesStore);
        SortPartitions(sorted, staged, first, end);
        return sorted;
    }

    public SortedSeeds SortIntoFile(int parts, MemoryLimit limit)
    {
        using var file = new TemporaryFile(limit.FilePrefix);
        for (int part = 0; part < parts; part++)
        {
            using SortedSeeds sorted = Sort(part * Partitions / parts, (part + 1) * Partitions / parts);
            sorted.Words.Stream(0, sorted.Count, file.Append);
        }
        return new SortedSeeds(file.Map<ulong>(), PartitionStarts, payload.Bits, Histogram);
    }

    private void SortPartitions(SortedSeeds sorted, NativeBuffer<ulong>? staged, int first, int end) =>
        ParallelWork.For(threads, (end - first + PartitionsPerTask - 1) / PartitionsPerTask, () =>
        {
            var sorter = new RadixSorter();
            return task =>
            {
                int from = first + (task * PartitionsPerTask), to = Math.Min(end, from + PartitionsPerTask);
                for (int partition = from; staged is not null && partition < to; partition++)
                {
                    Span<ulong> words = sorted.Partition(partition);
                    staged.Slice(sorted.PartitionStart(partition), words.Length).CopyTo(words);
                    staged.Discard(sorted.PartitionStart(partition), sorted.PartitionStart(partition + 1));
                }
                sorted.Sort(from, to, sorter);
            };
        });
}
