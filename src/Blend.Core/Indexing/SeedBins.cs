using System.Runtime.CompilerServices;
using Blend.Pipeline;
using Blend.Platform;
using Blend.Sequences;

namespace Blend.Indexing;

/// <summary>
/// Seeds that wait to be sorted, in six bytes each. Threads add them in any order, through a <see cref="SeedBinWriter"/> each, to one of
/// 64 bins by the top bits of their keys. A bin later gives its memory back as its partitions fill, so that building an index takes
/// little more memory than the index does. Past a memory limit, each bin goes on in a temporary file.
/// </summary>
internal sealed unsafe class SeedBins : IDisposable
{
    public const int BinBits = 6, Bins = 1 << BinBits, PartitionsPerBin = SortedSeeds.Partitions / Bins;

    /// <summary>
    /// Below the bits of its key that follow the bin's, a word holds twice the step to the seed's last base from that of the word
    /// before, plus its strand.
    /// </summary>
    public const int WordBytes = 6, PlaceBits = (8 * WordBytes) - StoredSeed.KeyBits + BinBits;

    /// <summary>Stands for the first step of a run, and any that does not fit. The last base then follows as a word of its own.</summary>
    public const ulong FarStep = (1 << (PlaceBits - 1)) - 1;

    private const int UsualSlabBytes = 4 * NativePages.HugePage, InMemory = -1;

    private readonly List<Run>[] _runs = [.. Enumerable.Range(0, Bins).Select(_ => new List<Run>())];
    private readonly SlabPool?[] _pools = new SlabPool?[Bins];
    private readonly TemporaryFile?[] _files = new TemporaryFile?[Bins];
    private readonly List<SeedBinWriter> _writers = [];
    private long _count;

    /// <summary>Up to so many seeds, all bins share their memory: a huge page for each would be mostly empty.</summary>
    public long SharesUpTo { get; init; } = 1 << 24;

    /// <summary>Memory is taken and given back in slabs of this size.</summary>
    public long SlabBytes { get; init; } = UsualSlabBytes;

    /// <summary>The most bins moved at once. With fewer than all, the index grows by rounds, which takes less address space.</summary>
    public int BinsPerRound { get; init; } = Bins;

    public long Count => Volatile.Read(ref _count);

    /// <summary>Once it is set, further seeds go to temporary files.</summary>
    public MemoryLimit? SpilledBy { get => Volatile.Read(ref field); set => Volatile.Write(ref field, value); }

    /// <summary>Bins with slabs no larger than the seeds need. They reserve little more than they use if <c>ulimit</c> counts it.</summary>
    public static SeedBins For(long seeds = 1L << 40)
    {
        if (ResourceLimits.Reservable is not { } bytes)
            return new SeedBins { SlabBytes = Math.Min(UsualSlabBytes, WordBytes * (seeds + SeedBinWriter.LongestRun)) };
        // Each bin has an open slab. Together they take a 64th of the limit, but a smaller slab would not go back to the system.
        long slab = Math.Clamp(bytes / 64 / Bins, NativePages.SmallestMapping, UsualSlabBytes);
        return new SeedBins { SlabBytes = slab, SharesUpTo = 16 * slab / WordBytes, BinsPerRound = Bins / 8 };
    }

    /// <summary>
    /// Bins for the seeds of a store, which are used up unless they lie in a file. Without <paramref name="extents"/> they are kept, and
    /// each one's number in the store stands in for its position.
    /// </summary>
    public static SeedBins From(SeedStore store, Boundaries? extents, int threads)
    {
        // A stripe of the store fills whole huge pages, so that discarding it frees them.
        const int Stripe = 1 << 19;

        store.Seal();
        SeedBins bins = For(store.Count);
        bins.SpilledBy = store.SpilledBy;
        ParallelWork.For(threads, (int)((store.Count + Stripe - 1) / Stripe), () =>
        {
            SeedBinWriter writer = bins.NewWriter();
            return stripe =>
            {
                long first = (long)stripe * Stripe, end = Math.Min(store.Count, first + Stripe);
                writer.Add(store, first, end, extents);
                store.Seeds.Evict(first, end);
                if (extents is not null)
                    store.Seeds.Discard(first, end);
            };
        });
        return bins;
    }

    public SeedBinWriter NewWriter()
    {
        var writer = new SeedBinWriter(this);
        lock (_writers)
            _writers.Add(writer);
        return writer;
    }

    /// <summary>Adds words that follow each other in a bin. <paramref name="rank"/> orders such runs; ties keep their order.</summary>
    public void Add(int bin, ReadOnlySpan<ulong> words, long rank)
    {
        int length = words.Length * WordBytes;
        long count = Interlocked.Add(ref _count, words.Length);
        if (SpilledBy is { } limit)
        {
            byte* packed = stackalloc byte[length];
            PackedPostings.Pack(words, WordBytes, packed);
            lock (_runs[bin])
            {
                TemporaryFile file = _files[bin] ??= new TemporaryFile(limit.FilePrefix);
                _runs[bin].Add(new Run(rank, length, default, file.Length));
                file.Append(new Span<byte>(packed, length));
            }
            return;
        }
        SlabPool.Block block;
        lock (_pools)
            block = (_pools[count < SharesUpTo ? 0 : bin] ??= new SlabPool(SlabBytes)).Take(length);
        PackedPostings.Pack(words, WordBytes, block.Pointer);
        lock (_runs[bin])
            _runs[bin].Add(new Run(rank, length, block, InMemory));
    }

    /// <summary>Ends the adding. Returns where each partition starts among the words of all, and where the last ends.</summary>
    public long[] Seal()
    {
        long[] starts = new long[SortedSeeds.Partitions + 1];
        _writers.ForEach(writer => writer.Finish(starts.AsSpan(1)));
        _writers.Clear();
        for (int partition = 0; partition < SortedSeeds.Partitions; partition++)
            starts[partition + 1] += starts[partition];
        return starts;
    }

    /// <summary>
    /// Moves a bin's seeds to the words of their partitions, in input order. <paramref name="cursors"/> has where each of those starts.
    /// Different bins may be moved at the same time.
    /// </summary>
    public void MoveTo(int bin, NativeBuffer<ulong> words, Span<long> cursors, int payloadBits)
    {
        using TemporaryFile? file = _files[bin];
        file?.Flush();
        byte* read = stackalloc byte[file is null ? 0 : (SeedBinWriter.LongestRun * WordBytes) + sizeof(ulong)];
        foreach (Run run in _runs[bin].OrderBy(run => run.Rank))
        {
            if (run.FileOffset != InMemory)
                file!.Read(run.FileOffset, new Span<byte>(read, run.Length));
            Deal(run.FileOffset == InMemory ? run.Block.Pointer : read, run.Length, words.Pointer, cursors, payloadBits);
            if (run.FileOffset == InMemory)
                run.Block.Return();
        }
        _runs[bin] = [];
    }

    public void Dispose()
    {
        Array.ForEach(_pools, pool => pool?.Dispose());
        Array.ForEach(_files, file => file?.Dispose());
    }

    private static void Deal(byte* run, int length, ulong* dealt, Span<long> cursors, int payloadBits)
    {
        int keyBits = SortedSeeds.WordKeyBitsFor(payloadBits);
        ulong lastBase = 0, mask = PackedPostings.MaskOf(WordBytes);
        for (byte* at = run, end = at + length; at < end; at += WordBytes)
        {
            ulong word = Unsafe.ReadUnaligned<ulong>(at), key = word >> PlaceBits, step = (word >> 1) & FarStep;
            lastBase = step == FarStep ? Unsafe.ReadUnaligned<ulong>(at += WordBytes) & mask : lastBase + step;
            dealt[cursors[SortedSeeds.PartitionOf(key) & (PartitionsPerBin - 1)]++] =
                (SortedSeeds.WordKeyOf(key, keyBits) << payloadBits) | (lastBase << 1) | (word & 1);
        }
    }

    private readonly record struct Run(long Rank, int Length, SlabPool.Block Block, long FileOffset);
}
