using System.Runtime.CompilerServices;
using Blend.Pipeline;
using Blend.Platform;
using static Blend.Indexing.SortedSeeds;

namespace Blend.Indexing;

/// <summary>
/// Deals a store's seeds out to the partitions of their keys, as one word each and in input order. Threads take stripes, which are
/// long runs of the store's seeds, and each stripe has its own share of every partition.
/// </summary>
internal sealed class SeedDealer
{
    // The hardware cannot follow a thousand streams by itself, so each asks for its next cache line.
    private const int WordsPerLine = 8;

    // So many seeds fill whole huge pages.
    private const int StripeUnit = 1 << 19;

    private readonly SeedStore _store;
    private readonly int _threads;
    private readonly long _stripeLength;

    // For each stripe, where its share of each partition starts.
    private readonly long[][] _shares;

    public SeedDealer(SeedStore store, int threads)
    {
        store.Seal();
        (_store, _threads) = (store, threads);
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
            PartitionStarts[partition + 1] = total;
        }
    }

    /// <summary>Where each partition starts among the words of all, and where the last ends.</summary>
    public long[] PartitionStarts { get; } = new long[Partitions + 1];

    /// <summary>Fills <paramref name="words"/> with a range of the partitions.</summary>
    public void Deal<TPayload>(TPayload payload, NativeBuffer<ulong> words, int first, int end, bool freesStore)
        where TPayload : struct, ISeedPayload => ForEachStripe((stripe, from, to) =>
    {
        Span<long> cursors = stackalloc long[end - first];
        for (int partition = first; partition < end; partition++)
            cursors[partition - first] = _shares[stripe][partition] - PartitionStarts[first];
        DealStripe(payload, words, from, to, first, cursors);
        if (freesStore)
            _store.Seeds.Discard(from, to);
    });

    private void ForEachStripe(Action<int, long, long> work) => ParallelWork.For(_threads, _shares.Length, () => stripe =>
    {
        long from = stripe * _stripeLength, to = Math.Min(_store.Count, from + _stripeLength);
        work(stripe, from, to);
        _store.Seeds.Evict(from, to);
    });

    private void DealStripe<TPayload>(
        TPayload payload, NativeBuffer<ulong> words, long ordinal, long end, int firstPartition, Span<long> cursors)
        where TPayload : struct, ISeedPayload
    {
        int payloadBits = payload.Bits, keyBits = WordKeyBitsFor(payloadBits);
        for (int sequence = _store.Owners.RangeOf(ordinal); ordinal < end; sequence++)
        {
            int count = (int)(Math.Min(end, _store.Owners.End(sequence)) - ordinal);
            foreach (ref readonly StoredSeed seed in _store.Seeds.Slice(ordinal, count))
            {
                int cursor = PartitionOf(seed.Key) - firstPartition;
                if ((uint)cursor < (uint)cursors.Length)
                {
                    ref ulong word = ref words[cursors[cursor]++];
                    word = (WordKeyOf(seed.Key, keyBits) << payloadBits) | payload.Of(seed, ordinal, sequence);
                    Simd.Prefetch(in Unsafe.Add(ref word, WordsPerLine));
                }
                ordinal++;
            }
        }
    }
}
