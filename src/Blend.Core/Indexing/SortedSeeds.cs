using Blend.Pipeline;
using Blend.Platform;

namespace Blend.Indexing;

/// <summary>
/// Sorts the seeds of <see cref="SeedBins"/> by key and then in input order, a round of bins at a time. A key is a remixed hash. Its top
/// bits choose one of 1024 partitions, which are small enough to sort in cache, in parallel. Each seed becomes one 64-bit word: as much of
/// the rest of its key as fits, above a payload of twice its position plus its strand.
/// </summary>
internal sealed class SortedSeeds : IDisposable
{
    public const int PartitionBits = 10, Partitions = 1 << PartitionBits, BitsBelowPartition = StoredSeed.KeyBits - PartitionBits;

    // A round has a bin for each thread, or more if bins are small: starting a thread pays only for this many words.
    private const long WordsPerThread = 1 << 17;

    private readonly SeedBins _bins;
    private readonly NativeBuffer<ulong> _words = new(0);
    private readonly (RadixSorter Sorter, OccurrenceHistogram Counts)?[] _workers;
    private readonly int _partitionsPerRound;

    /// <summary>Seals the bins, which it uses up. A round has at most <paramref name="mostWords"/>, or one bin.</summary>
    public SortedSeeds(SeedBins bins, int payloadBits, int threads, long mostWords = long.MaxValue)
    {
        _bins = bins;
        _workers = new (RadixSorter, OccurrenceHistogram)?[threads];
        PayloadBits = payloadBits;
        Starts = bins.Seal();
        long perBin = (Starts[^1] / SeedBins.Bins) + 1, wanted = threads * Math.Max(1, WordsPerThread / perBin);
        _partitionsPerRound = SeedBins.PartitionsPerBin * (int)Math.Clamp(Math.Min(wanted, mostWords / perBin), 1, bins.BinsPerRound);
    }

    public int PayloadBits { get; }

    /// <summary>Where each partition starts among the words of all rounds, and where the last ends.</summary>
    public long[] Starts { get; }

    /// <summary>The partitions of this round.</summary>
    public (int First, int End) Round { get; private set; }

    public static int PartitionOf(ulong key) => (int)(key >> BitsBelowPartition);

    public static int PayloadBitsFor(long totalBases) => (int)long.Log2(totalBases) + 2;

    /// <summary>The bits of a key that a word holds.</summary>
    public static int WordKeyBitsFor(int payloadBits) => Math.Min(BitsBelowPartition, 64 - payloadBits);

    public static ulong WordKeyOf(ulong key, int bits) => (key & ((1ul << BitsBelowPartition) - 1)) >> (BitsBelowPartition - bits);

    /// <summary>Moves the next bins to their partitions, still in input order. False if none is left.</summary>
    public bool NextRound()
    {
        (int first, int end) = Round = (Round.End, Math.Min(Partitions, Round.End + _partitionsPerRound));
        _words.Reserve(Starts[end] - Starts[first]);
        ParallelWork.For(_workers.Length, (end - first) / SeedBins.PartitionsPerBin, () => i =>
        {
            int bin = (first / SeedBins.PartitionsPerBin) + i;
            long[] cursors = Starts[(bin * SeedBins.PartitionsPerBin)..((bin + 1) * SeedBins.PartitionsPerBin)];
            _bins.MoveTo(bin, _words, Array.ConvertAll(cursors, start => start - Starts[first]), PayloadBits);
        });
        return first < end;
    }

    /// <summary>Sorts the round's partitions. <paramref name="then"/> gets the number of each while it is still in the cache.</summary>
    public void Sort(Action<int>? then = null)
    {
        int started = 0;
        ParallelWork.For(_workers.Length, Round.End - Round.First, () =>
        {
            (RadixSorter sorter, OccurrenceHistogram counts) = _workers[Interlocked.Increment(ref started) - 1] ??= (new(), new());
            return i =>
            {
                Span<ulong> words = Partition(Round.First + i);
                sorter.SortHashes(words, PayloadBits, WordKeyBitsFor(PayloadBits));
                counts.AddRuns(words, PayloadBits);
                then?.Invoke(Round.First + i);
            };
        });
    }

    /// <summary>The words of one of the round's partitions.</summary>
    public Span<ulong> Partition(int partition) =>
        _words.Slice(Starts[partition] - Starts[Round.First], checked((int)(Starts[partition + 1] - Starts[partition])));

    /// <summary>Counts the keys of all rounds so far into a histogram, and returns that.</summary>
    public OccurrenceHistogram CountInto(OccurrenceHistogram histogram)
    {
        foreach ((_, OccurrenceHistogram counts) in _workers.OfType<(RadixSorter, OccurrenceHistogram)>())
            histogram.Add(counts);
        return histogram;
    }

    public void Dispose()
    {
        _words.Dispose();
        _bins.Dispose();
    }
}
