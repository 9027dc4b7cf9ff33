using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Blend.Pipeline;
using Blend.Platform;
using Blend.Sequences;

namespace Blend.Indexing;

/// <summary>Where a seed ends in a read.</summary>
/// <param name="End">One past the seed's last base.</param>
/// <param name="ReadAndStrand">Twice the read's number, plus 1 if the seed's hash came from the reverse strand.</param>
internal readonly record struct Occurrence(int End, uint ReadAndStrand)
{
    public int Read => (int)(ReadAndStrand >> 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Occurrence Of(Posting posting, Boundaries extents)
    {
        int read = extents.RangeOf(posting.LastBase);
        return new Occurrence((int)(posting.LastBase - extents.Start(read)) + 1, ((uint)read << 1) | posting.StrandBit);
    }
}

/// <summary>Reads whose seeds link to those of their occurrences that they may overlap by.</summary>
internal interface ILinkedReads
{
    /// <summary>What <see cref="StoredSeed.FirstLinked"/> counts from.</summary>
    ref Occurrence FirstOccurrence { get; }

    ReadOnlySpan<StoredSeed> SeedsOf(int read);
}

/// <summary>
/// The index for reads against themselves. Each seed links straight to its occurrences in later reads, so that a query
/// needs no sketching and no look-up, and meets each pair once.
/// </summary>
internal sealed class OverlapTable : ILinkedReads, IDisposable
{
    private const int PrefetchDistance = 24;

    private readonly SeedStore _store;
    private readonly SortedSeeds _sorted;

    /// <summary>Links the store's seeds, and takes the store over.</summary>
    public OverlapTable(SeedStore store, Boundaries extents, RepeatOptions repeats, int threads)
    {
        _store = store;
        _sorted = SortedSeeds.Build(store, new OrdinalPayload(extents), threads);
        CutOff = repeats.CutOff(_sorted.Histogram);
        ParallelWork.For(threads, SortedSeeds.Partitions, () =>
        {
            Scratch<int> shared = default;
            return partition => Link(partition, shared.Take(_sorted.Partition(partition).Length + 1));
        });
    }

    public int CutOff { get; }

    public long SeedCount => _store.Count;

    public ReadOnlySpan<StoredSeed> SeedsOf(int read) => _store.Of(read);

    public unsafe ref Occurrence FirstOccurrence => ref *(Occurrence*)_sorted.Words.Pointer;

    public void Dispose()
    {
        _store.Dispose();
        _sorted.Dispose();
    }

    // Most seeds of noisy reads occur once. Leaving them out here spares each a cache miss.
    private static Span<int> SharedWords(ReadOnlySpan<ulong> words, int keyShift, Span<int> shared)
    {
        int count = 0, equalsPrevious = 0;
        for (int i = 0; i + 1 < words.Length; i++)
        {
            int equalsNext = (words[i] ^ words[i + 1]) >> keyShift == 0 ? 1 : 0;
            shared[count] = i;
            count += equalsPrevious | equalsNext;
            equalsPrevious = equalsNext;
        }
        shared[count] = words.Length - 1;
        return shared[..(count + equalsPrevious)];
    }

    // Rewrites the words of shared seeds as occurrences, and points each seed at those of later reads.
    private void Link(int partition, Span<int> scratch)
    {
        Span<ulong> words = _sorted.Partition(partition);
        Span<Occurrence> occurrences = MemoryMarshal.Cast<ulong, Occurrence>(words);
        (NativeBuffer<StoredSeed> seeds, Boundaries owners) = (_store.Seeds, _store.Owners);
        int keyShift = _sorted.PayloadBits;
        long origin = _sorted.PartitionStart(partition);
        ulong ordinalMask = (1ul << keyShift) - 1;
        Span<int> shared = SharedWords(words, keyShift, scratch);

        for (int next = shared.Length - 1; next >= 0;)
        {
            int end = shared[next] + 1, start = end - 1;
            while (start > 0 && (words[start - 1] ^ words[end - 1]) >> keyShift == 0)
                start--;
            bool isRepetitive = end - start > CutOff;
            for (int i = end - 1, later = end, laterRead = -1; i >= start; i--, next--)
            {
                Simd.PrefetchWhole(in seeds[(long)(words[shared[Math.Max(0, next - PrefetchDistance)]] & ordinalMask)]);
                long ordinal = (long)(words[i] & ordinalMask);
                ref StoredSeed seed = ref seeds[ordinal];
                int read = owners.RangeOf(ordinal);
                if (read != laterRead)
                    (later, laterRead) = (i + 1, read);
                occurrences[i] = new Occurrence(seed.End, ((uint)read << 1) | seed.StrandBit);
                if (isRepetitive)
                    seed.MarkRepetitive();
                else
                    seed.Link(origin + later, Math.Min(end - later, StoredSeed.MaxLinked));
            }
        }
    }
}
