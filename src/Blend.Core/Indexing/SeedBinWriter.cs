using Blend.Seeding;

namespace Blend.Indexing;

/// <summary>Gathers one thread's seeds by bin, and hands them to the <see cref="SeedBins"/> a run at a time.</summary>
internal sealed class SeedBinWriter(SeedBins bins)
{
    /// <summary>The most words in a run. A power of two would make all bins compete for the same places in the cache.</summary>
    public const int LongestRun = 1000;

    private readonly ulong[] _words = GC.AllocateUninitializedArray<ulong>(SeedBins.Bins * LongestRun);
    private readonly int[] _filled = new int[SeedBins.Bins];

    // For each bin: the last base of its latest seed.
    private readonly long[] _latest = new long[SeedBins.Bins];
    private readonly long[] _counts = new long[SortedSeeds.Partitions];

    // On the axis of all targets: the start and the end of the last range.
    private long _from, _to;

    /// <summary>Adds the seeds of a range of a sequence. The ranges of all writers together must not overlap.</summary>
    public void Add(ReadOnlySpan<Seed> seeds, long sequenceStart, int from, int to)
    {
        // Another thread has the bases in between, whose seeds must come in between too.
        if (sequenceStart + from != _to)
            Flush();
        if (from == to)
            return;
        (_from, _to) = (sequenceStart + from, sequenceStart + to);
        (ulong[] words, int[] filled, long[] latest, long[] counts) = (_words, _filled, _latest, _counts);
        foreach (ref readonly Seed seed in seeds)
        {
            long lastBase = sequenceStart + seed.End - 1;
            ulong key = StoredSeed.KeyOf(seed.Hash);
            int bin = (int)(key >> (StoredSeed.KeyBits - SeedBins.BinBits)), held = filled[bin];
            counts[SortedSeeds.PartitionOf(key)]++;
            ulong word = (key << SeedBins.PlaceBits) | seed.StrandBit, step = (ulong)(lastBase - latest[bin]);
            if (held == 0 || step >= SeedBins.FarStep)
            {
                words[(bin * LongestRun) + held++] = word | (SeedBins.FarStep << 1);
                (word, step) = ((ulong)lastBase, 0);
            }
            words[(bin * LongestRun) + held++] = word | (step << 1);
            (filled[bin], latest[bin]) = (held, lastBase);
            if (held + 2 > LongestRun)
                Flush(bin);
        }
    }

    /// <summary>How many of its seeds belong to a partition.</summary>
    public long CountOf(int partition) => _counts[partition];

    public void Flush()
    {
        for (int bin = 0; bin < SeedBins.Bins; bin++)
            Flush(bin);
    }

    private void Flush(int bin)
    {
        if (_filled[bin] > 0)
            bins.Add(bin, _words.AsSpan(bin * LongestRun, _filled[bin]), rank: _from);
        _filled[bin] = 0;
    }
}
