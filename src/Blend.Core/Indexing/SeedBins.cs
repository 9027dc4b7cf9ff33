using System.Runtime.CompilerServices;
using Blend.Platform;

namespace Blend.Indexing;

/// <summary>
/// The seeds of a mapping index while its targets are read, in six bytes each. Threads add them in any order, through a
/// <see cref="SeedBinWriter"/> each, to one of 64 bins by the top bits of their keys. A bin later gives its memory back as its
/// partitions fill, so that building an index takes little more memory than the index does.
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

    private const int UsualSlabWords = ((4 * NativePages.HugePage) - NativePages.Padding) / WordBytes;

    private readonly Lock _gate = new();
    private readonly List<Run>[] _runs = [.. Enumerable.Range(0, Bins).Select(_ => new List<Run>())];
    private readonly Slab?[] _openSlabs = new Slab?[Bins];
    private readonly List<Slab> _slabs = [];
    private readonly List<SeedBinWriter> _writers = [];

    /// <summary>Up to so many seeds, all bins share their memory: a huge page for each would be mostly empty.</summary>
    public long SharesUpTo { get; init; } = 1 << 24;

    /// <summary>Memory is taken and given back in slabs of so many words.</summary>
    public int SlabWords { get; init; } = UsualSlabWords;

    /// <summary>The most bins moved at once. With fewer than all, the index grows by rounds, which takes less address space.</summary>
    public int BinsPerRound { get; init; } = Bins;

    public long Count { get; private set; }

    /// <summary>Bins that reserve little more than they use, if <c>ulimit</c> counts that.</summary>
    public static SeedBins WithinLimits()
    {
        if (ResourceLimits.Reservable is not { } bytes)
            return new SeedBins();
        // Each bin has an open slab. Together they take a 64th of the limit, but a smaller slab would not go back to the system.
        int words = (int)Math.Clamp(bytes / 64 / Bins / WordBytes, NativePages.SmallestMapping / WordBytes, UsualSlabWords);
        return new SeedBins { SlabWords = words, SharesUpTo = 16L * words, BinsPerRound = Bins / 8 };
    }

    public SeedBinWriter NewWriter()
    {
        var writer = new SeedBinWriter(this);
        lock (_gate)
            _writers.Add(writer);
        return writer;
    }

    /// <summary>Adds words that follow each other in a bin. <paramref name="rank"/> orders such runs; ties keep their order.</summary>
    public void Add(int bin, ReadOnlySpan<ulong> words, long rank)
    {
        Run run;
        lock (_gate)
        {
            ref Slab? slab = ref _openSlabs[Count < SharesUpTo ? 0 : bin];
            if (slab is null || slab.Used + words.Length > SlabWords)
                _slabs.Add(slab = new Slab(SlabWords));
            _runs[bin].Add(run = new Run(slab, slab.Used, words.Length, rank));
            slab.Used += words.Length;
            Count += words.Length;
        }
        PackedPostings.Pack(words, WordBytes, run.First());
    }

    /// <summary>Ends the adding. Returns where each partition starts among the words of all, and where the last ends.</summary>
    public long[] Seal()
    {
        long[] starts = new long[SortedSeeds.Partitions + 1];
        _writers.ForEach(writer => writer.Flush());
        for (int partition = 0; partition < SortedSeeds.Partitions; partition++)
            starts[partition + 1] = starts[partition] + _writers.Sum(writer => writer.CountOf(partition));
        _writers.Clear();
        return starts;
    }

    /// <summary>Moves a bin's seeds to their partitions, in input order. Different bins may be moved at the same time.</summary>
    public void MoveTo(SortedSeeds sorted, int bin)
    {
        Span<long> cursors = stackalloc long[PartitionsPerBin];
        for (int i = 0; i < PartitionsPerBin; i++)
            cursors[i] = sorted.PartitionStart((bin * PartitionsPerBin) + i);
        foreach (Run run in _runs[bin].OrderBy(run => run.Rank))
        {
            Deal(run, sorted, cursors);
            if (Interlocked.Add(ref run.Slab.Used, -run.Count) == 0)
                run.Slab.Words.Dispose();
        }
        _runs[bin] = [];
    }

    public void Dispose() => _slabs.ForEach(slab => slab.Words.Dispose());

    private static void Deal(Run run, SortedSeeds sorted, Span<long> cursors)
    {
        ulong* dealt = sorted.Words.Pointer;
        (int keyBits, int payloadBits) = (sorted.WordKeyBits, sorted.PayloadBits);
        ulong lastBase = 0, mask = PackedPostings.MaskOf(WordBytes);
        for (byte* at = run.First(), end = at + (run.Count * WordBytes); at < end; at += WordBytes)
        {
            ulong word = Unsafe.ReadUnaligned<ulong>(at), key = word >> PlaceBits, step = (word >> 1) & FarStep;
            lastBase = step == FarStep ? Unsafe.ReadUnaligned<ulong>(at += WordBytes) & mask : lastBase + step;
            dealt[cursors[SortedSeeds.PartitionOf(key) & (PartitionsPerBin - 1)]++] =
                (SortedSeeds.WordKeyOf(key, keyBits) << payloadBits) | (lastBase << 1) | (word & 1);
        }
    }

    private readonly record struct Run(Slab Slab, int Start, int Count, long Rank)
    {
        public byte* First() => Slab.Words.Pointer + (Start * WordBytes);
    }

    private sealed class Slab(int words)
    {
        /// <summary>The words that have been added and not yet moved.</summary>
        public int Used;

        public NativeBuffer<byte> Words { get; } = new(words * WordBytes);
    }
}
