using Blend.Platform;

namespace Blend.Indexing;

/// <summary>
/// The seeds of a mapping index while its targets are read, in eight bytes each. Threads add them in any order, through a
/// <see cref="SeedBinWriter"/> each, to one of 64 bins by the top bits of their keys. A bin later gives its memory back as its
/// partitions fill, so that building an index takes little more memory than the index does.
/// </summary>
internal sealed class SeedBins : IDisposable
{
    public const int BinBits = 6, Bins = 1 << BinBits, PartitionsPerBin = SortedSeeds.Partitions / Bins;

    /// <summary>Below its whole key, a word holds twice the distance of the seed's last base from an origin, plus its strand.</summary>
    public const int PlaceBits = 64 - StoredSeed.KeyBits;

    private const int UsualSlabWords = ((4 * NativePages.HugePage) - NativePages.Padding) / sizeof(ulong);

    private readonly Lock _gate = new();
    private readonly List<Run>[] _runs = [.. Enumerable.Range(0, Bins).Select(_ => new List<Run>())];
    private readonly Slab?[] _openSlabs = new Slab?[Bins];
    private readonly List<Slab> _slabs = [];
    private readonly List<SeedBinWriter> _writers = [];

    /// <summary>Up to so many seeds, all bins share their memory: a huge page for each would be mostly empty.</summary>
    public long SharesUpTo { get; init; } = 1 << 24;

    /// <summary>Memory is taken and given back in slabs of so many words.</summary>
    public int SlabWords { get; init; } = UsualSlabWords;

    /// <summary>The bins moved between two growths of the index. Fewer take less address space, and keep fewer threads busy.</summary>
    public int BinsPerRound { get; init; } = Bins;

    public long Count { get; private set; }

    /// <summary>Bins that reserve little more than they use, if <c>ulimit</c> counts that.</summary>
    public static SeedBins WithinLimits()
    {
        if (ResourceLimits.Reservable is not { } bytes)
            return new SeedBins();
        // Each bin has an open slab. Together they take a 64th of the limit, but a smaller slab would not go back to the system.
        int words = (int)Math.Clamp(bytes / 64 / Bins / sizeof(ulong), NativePages.SmallestMapping / sizeof(ulong), UsualSlabWords);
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
    public void Add(int bin, ReadOnlySpan<ulong> words, long origin, long rank)
    {
        Run run;
        lock (_gate)
        {
            ref Slab? slab = ref _openSlabs[Count < SharesUpTo ? 0 : bin];
            if (slab is null || slab.Used + words.Length > SlabWords)
                _slabs.Add(slab = new Slab(SlabWords));
            _runs[bin].Add(run = new Run(slab, slab.Used, words.Length, origin, rank));
            slab.Used += words.Length;
            Count += words.Length;
        }
        words.CopyTo(run.Words);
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
            Deal(run.Words, 2 * (ulong)run.Origin, sorted, cursors);
            if (Interlocked.Add(ref run.Slab.Used, -run.Count) == 0)
                run.Slab.Words.Dispose();
        }
        _runs[bin] = [];
    }

    public void Dispose() => _slabs.ForEach(slab => slab.Words.Dispose());

    private static unsafe void Deal(ReadOnlySpan<ulong> words, ulong originPayload, SortedSeeds sorted, Span<long> cursors)
    {
        ulong* dealt = sorted.Words.Pointer;
        (int keyBits, int payloadBits) = (sorted.WordKeyBits, sorted.PayloadBits);
        foreach (ulong word in words)
        {
            ulong key = word >> PlaceBits, payload = originPayload + (word & ((1ul << PlaceBits) - 1));
            dealt[cursors[SortedSeeds.PartitionOf(key) & (PartitionsPerBin - 1)]++] =
                (SortedSeeds.WordKeyOf(key, keyBits) << payloadBits) | payload;
        }
    }

    private readonly record struct Run(Slab Slab, int Start, int Count, long Origin, long Rank)
    {
        public Span<ulong> Words => Slab.Words.Slice(Start, Count);
    }

    private sealed class Slab(int words)
    {
        /// <summary>The words that have been added and not yet moved.</summary>
        public int Used;

        public NativeBuffer<ulong> Words { get; } = new(words);
    }
}
