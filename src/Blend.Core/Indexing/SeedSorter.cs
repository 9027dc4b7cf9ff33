using System.Runtime.CompilerServices;
using Blend.Pipeline;
using Blend.Platform;
using static Blend.Indexing.SortedSeeds;

namespace Blend.Indexing;

/// <summary>Makes <see cref="SortedSeeds"/>. Threads deal stripes of the store out to the partitions, and then sort those.</summary>
internal sealed class SeedSorter<TPayload>
    where TPayload : struct, ISeedPayload
{
    // So many seeds fill whole huge pages.
    private const int StripeUnit = 1 << 19;
    private const int PartitionsPerTask = 16;

    private readonly SeedStore _store;
    private readonly TPayload _payload;
    private readonly int _threads;
    private readonly long _stripeLength;
    private readonly long[] _partitionStarts = new long[Partitions + 1];
    private readonly OccurrenceHistogram _histogram = new();

    // For each stripe, where its share of each partition starts.
    private readonly long[][] _shares;

    public SeedSorter(SeedStore store, TPayload payload, int threads)
    {
        store.Seal();
        (_store, _payload, _threads) = (store, payload, threads);
        _stripeLength = ((store.Count / 512 / StripeUnit) + 1) * StripeUnit;
        _shares = new long[(store.Count + _stripeLength - 1) / _stripeLength][];
        ForEachStripe((stripe, from, to) =>
        {
            long[] counts = _shares[stripe] = new long[Partitions];
            foreach (ref readonly StoredSeed seed in store.Seeds.Slice(from, (int)(to - from)))
                counts[PartitionOf(seed.Key)]++;
        });
        long total = 0;
        for (int partition = 0; partition < Partitions; partition++)
        {
            foreach (long[] counts in _shares)
                (counts[partition], total) = (total, total + counts[partition]);
            _partitionStarts[partition + 1] = total;
        }
    }

    /// <summary>
    /// Dealing touches every huge page of the words at once, before any of the store can go. From this many seeds on, they
    /// are dealt into small pages and moved from there, which costs a copy and saves two fifths of the peak.
    /// </summary>
    public long StagesFrom { get; init; } = 1 << 24;

    /// <summary>Sorts the seeds of a range of partitions, and leaves the others empty.</summary>
    public SortedSeeds Sort(int first, int end)
    {
        long origin = _partitionStarts[first], count = _partitionStarts[end] - origin;
        long[] starts = Array.ConvertAll(_partitionStarts, start => Math.Clamp(start - origin, 0, count));
        var sorted = new SortedSeeds(new NativeBuffer<ulong>(count), starts, _payload.Bits, _histogram);
        bool freesStore = _payload.ConsumesSeeds && _store.SpilledBy is null;
        using NativeBuffer<ulong>? staged = freesStore && count >= StagesFrom ? new NativeBuffer<ulong>(count) : null;
        staged?.UseSmallPages();
        ForEachStripe((stripe, from, to) =>
        {
            Span<long> cursors = stackalloc long[end - first];
            for (int partition = first; partition < end; partition++)
                cursors[partition - first] = _shares[stripe][partition] - origin;
            Deal(sorted, staged ?? sorted.Words, from, to, first, cursors);
            if (freesStore)
                _store.Seeds.Discard(from, to);
        });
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
        return new SortedSeeds(file.Map<ulong>(), _partitionStarts, _payload.Bits, _histogram);
    }

    private void ForEachStripe(Action<int, long, long> work) => ParallelWork.For(_threads, _shares.Length, () => stripe =>
    {
        long from = stripe * _stripeLength, to = Math.Min(_store.Count, from + _stripeLength);
        work(stripe, from, to);
        _store.Seeds.Evict(from, to);
    });

    private void Deal(SortedSeeds layout, NativeBuffer<ulong> words, long ordinal, long end, int firstPartition, Span<long> cursors)
    {
        TPayload payload = _payload;
        for (int sequence = _store.Owners.RangeOf(ordinal); ordinal < end; sequence++)
        {
            int count = (int)(Math.Min(end, _store.Owners.End(sequence)) - ordinal);
            foreach (ref readonly StoredSeed seed in _store.Seeds.Slice(ordinal, count))
            {
                int cursor = PartitionOf(seed.Key) - firstPartition;
                if ((uint)cursor < (uint)cursors.Length)
                {
                    ref ulong word = ref words[cursors[cursor]++];
                    word = (layout.WordKeyOf(seed.Key) << layout.PayloadBits) | payload.Of(seed, ordinal, sequence);
                    // The hardware cannot follow a thousand streams by itself.
                    Simd.Prefetch(in Unsafe.Add(ref word, 8));
                }
                ordinal++;
            }
        }
    }

    private void SortPartitions(SortedSeeds sorted, NativeBuffer<ulong>? staged, int first, int end) =>
        ParallelWork.For(_threads, (end - first + PartitionsPerTask - 1) / PartitionsPerTask, () =>
        {
            var sorter = new RadixSorter();
            return task =>
            {
                var histogram = new OccurrenceHistogram();
                int from = first + (task * PartitionsPerTask);
                for (int partition = from; partition < Math.Min(end, from + PartitionsPerTask); partition++)
                {
                    Span<ulong> words = sorted.Partition(partition);
                    staged?.Slice(sorted.PartitionStart(partition), words.Length).CopyTo(words);
                    staged?.Discard(sorted.PartitionStart(partition), sorted.PartitionStart(partition + 1));
                    sorter.SortHashes(words, sorted.PayloadBits, sorted.WordKeyBits);
                    histogram.AddRuns(words, sorted.PayloadBits);
                }
                lock (_histogram)
                    _histogram.Add(histogram);
            };
        });
}
