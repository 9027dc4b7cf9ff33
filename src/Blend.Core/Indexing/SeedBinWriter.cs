using System.Buffers;
using System.Runtime.CompilerServices;
using Blend.Seeding;
using Blend.Sequences;

namespace Blend.Indexing;

/// <summary>Gathers one thread's seeds by bin, and hands them to the <see cref="SeedBins"/> a run at a time.</summary>
internal sealed class SeedBinWriter(SeedBins bins)
{
    /// <summary>The most words in a run. A power of two would make all bins compete for the same places in the cache.</summary>
    public const int LongestRun = 1000;

    // Rented, because some programs build a tiny index for each read.
    private readonly ulong[] _words = ArrayPool<ulong>.Shared.Rent(SeedBins.Bins * LongestRun);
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
        foreach (ref readonly Seed seed in seeds)
            Put(StoredSeed.KeyOf(seed.Hash), sequenceStart + seed.End - 1, seed.StrandBit);
    }

    /// <summary>Adds a range of a store's seeds, as <see cref="SeedBins.From"/> describes.</summary>
    public void Add(SeedStore store, long next, long end, Boundaries? extents)
    {
        Flush();
        _from = next;
        for (int sequence = store.Owners.RangeOf(next); next < end; sequence++)
        {
            long start = extents?.Start(sequence) ?? 0;
            foreach (ref readonly StoredSeed seed in store.Seeds.Slice(next, (int)(Math.Min(end, store.Owners.End(sequence)) - next)))
            {
                Put(seed.Key, extents is null ? next : start + seed.End - 1, seed.StrandBit);
                next++;
            }
        }
    }

    /// <summary>Hands over the rest, and adds the number of its seeds in each partition to <paramref name="counts"/>.</summary>
    public void Finish(Span<long> counts)
    {
        Flush();
        ArrayPool<ulong>.Shared.Return(_words);
        for (int partition = 0; partition < _counts.Length; partition++)
            counts[partition] += _counts[partition];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Put(ulong key, long lastBase, uint strandBit)
    {
        int bin = (int)(key >> (StoredSeed.KeyBits - SeedBins.BinBits)), held = _filled[bin];
        _counts[SortedSeeds.PartitionOf(key)]++;
        ulong word = (key << SeedBins.PlaceBits) | strandBit, step = (ulong)(lastBase - _latest[bin]);
        if (held == 0 || step >= SeedBins.FarStep)
        {
            _words[(bin * LongestRun) + held++] = word | (SeedBins.FarStep << 1);
            (word, step) = ((ulong)lastBase, 0);
        }
        _words[(bin * LongestRun) + held++] = word | (step << 1);
        _filled[bin] = held;
        _latest[bin] = lastBase;
        if (held + 2 > LongestRun)
            Flush(bin);
    }

    private void Flush()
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
