using Blend.Seeding;

namespace Blend.Indexing;

/// <summary>Gathers one thread's seeds by bin, and hands them to the <see cref="SeedBins"/> a run at a time.</summary>
internal sealed class SeedBinWriter(SeedBins bins)
{
    /// <summary>The most words in a run. A power of two would make all bins compete for the same places in the cache.</summary>
    public const int LongestRun = 1000;

    private const long FarthestFromOrigin = (1 << (SeedBins.PlaceBits - 1)) - 1;

    private readonly ulong[] _words = GC.AllocateUninitializedArray<ulong>(SeedBins.Bins * LongestRun);
    private readonly int[] _filled = new int[SeedBins.Bins];
    private readonly long[] _counts = new long[SortedSeeds.Partitions];

    // On the axis of all targets: what the held words count from, and the start and the end of the last range.
    private long _origin, _from, _to;

    /// <summary>Adds the seeds of a range of a sequence. The ranges of all writers together must not overlap.</summary>
    public void Add(ReadOnlySpan<Seed> seeds, long sequenceStart, int from, int to)
    {
        // Another thread has the bases in between, whose seeds must come in between too.
        if (sequenceStart + from != _to)
            Flush();
        if (from == to)
            return;
        (_from, _to) = (sequenceStart + from, sequenceStart + to);
        (ulong[] words, int[] filled, long[] counts) = (_words, _filled, _counts);
        foreach (ref readonly Seed seed in seeds)
        {
            long lastBase = sequenceStart + seed.End - 1;
            if ((ulong)(lastBase - _origin) > FarthestFromOrigin)
            {
                Flush();
                _origin = lastBase;
            }
            ulong key = StoredSeed.KeyOf(seed.Hash);
            int bin = (int)(key >> (StoredSeed.KeyBits - SeedBins.BinBits)), held = filled[bin]++;
            counts[SortedSeeds.PartitionOf(key)]++;
            words[(bin * LongestRun) + held] = (key << SeedBins.PlaceBits) | ((ulong)(lastBase - _origin) << 1) | seed.StrandBit;
            if (held + 1 == LongestRun)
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
            bins.Add(bin, _words.AsSpan(bin * LongestRun, _filled[bin]), _origin, rank: _from);
        _filled[bin] = 0;
    }
}
