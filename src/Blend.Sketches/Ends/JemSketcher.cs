using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Blend.Platform;
using Blend.Seeding;

namespace Blend.Sketches.Ends;

/// <summary>A minimizer, with a bit for each trial that picks it, so that all trials share one index.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal readonly struct JemEntry(Seed minimizer, ulong trials) : IHashed
{
    private readonly uint _startAndStrand = ((uint)minimizer.Start << 1) | (minimizer.IsReverse ? 1u : 0);

    public ulong Hash { get; } = minimizer.Hash;

    public ulong Trials { get; } = trials;

    public int Start => (int)(_startAndStrand >> 1);

    public bool IsReverse => (_startAndStrand & 1) != 0;
}

/// <summary>
/// The minimizer-based Jaccard estimator (JEM) sketch, a MinHash of minimizers. A trial is one hash function: it orders the
/// minimizers anew, and picks the first of a read's end, or of each interval of that length on a contig. Eight trials share a vector.
/// One instance serves one thread.
/// </summary>
internal sealed class JemSketcher(JemOptions options)
{
    private const int Lanes = 8;

    private static readonly uint[] Factors = [.. Enumerable.Range(0, JemOptions.MaxTrials).Select(trial => Constant(2 * trial) | 1)];
    private static readonly uint[] Offsets = [.. Enumerable.Range(0, JemOptions.MaxTrials).Select(trial => Constant((2 * trial) + 1))];

    private readonly Sketcher _minimizers = new(options.Minimizers);
    private readonly ulong _allTrials = ulong.MaxValue >> (JemOptions.MaxTrials - options.Trials);

    // The positions at which an interval's k-mers start.
    private readonly int _reach = options.EndLength - options.KmerLength + 1;

    private Scratch<Vector256<int>> _ranks;
    private Scratch<ulong> _trials;

    /// <summary>A minimizer's place in one trial's order: a linear congruence on its hash.</summary>
    public static int Rank(ulong hash, int trial) => (int)((Factors[trial] * (uint)hash) + Offsets[trial]);

    /// <summary>Appends the picks among the minimizers that lie wholly in a range, by position.</summary>
    public void SketchEnd(ReadOnlySpan<byte> letters, int from, int to, List<JemEntry> entries)
    {
        ReadOnlySpan<Seed> minimizers = Minimizers(letters, from, to - options.KmerLength + 1);
        Span<ulong> trials = _trials.Take(minimizers.Length);
        trials.Clear();
        for (int trial = 0; trial < options.Trials; trial += Lanes)
        {
            ReadOnlySpan<Vector256<int>> ranks = RankAll(minimizers, trial);
            var least = Vector256.Create(int.MaxValue);
            foreach (Vector256<int> rank in ranks)
                least = Vector256.Min(least, rank);
            for (int i = 0; i < ranks.Length; i++)
                trials[i] |= (ulong)Vector256.Equals(ranks[i], least).ExtractMostSignificantBits() << trial;
        }
        AppendPicked(minimizers, trials, entries);
    }

    /// <summary>
    /// Appends the minimizers that start in a range and that some interval picks, by position. Intervals may overhang
    /// the contig, as a read's end may, which also makes the sketch the same on both strands.
    /// </summary>
    public void SketchContig(ReadOnlySpan<byte> letters, int from, int to, List<JemEntry> entries)
    {
        ReadOnlySpan<Seed> minimizers = Minimizers(letters, Math.Max(0, from - _reach), to + Math.Min(_reach, letters.Length - to));
        int first = 0, last = minimizers.Length;
        while (first < last && minimizers[first].Start < from)
            first++;
        while (last > first && minimizers[last - 1].Start >= to)
            last--;
        Span<ulong> trials = _trials.Take(minimizers.Length);
        trials.Clear();
        var reach = Vector256.Create(_reach);
        for (int trial = 0; trial < options.Trials; trial += Lanes)
        {
            ReadOnlySpan<Vector256<int>> ranks = RankAll(minimizers, trial);
            for (int i = first; i < last; i++)
            {
                // A minimizer is first in some interval exactly when one fits between its nearest betters on either side.
                var room = DistanceToBetter(minimizers, ranks, i, -1) + DistanceToBetter(minimizers, ranks, i, 1);
                trials[i] |= (ulong)Vector256.GreaterThan(room, reach).ExtractMostSignificantBits() << trial;
            }
        }
        AppendPicked(minimizers[first..last], trials[first..last], entries);
    }

    // Every unit of a short tandem repeat ties for its window's minimum. The first of a run speaks for the rest.
    private Span<Seed> Minimizers(ReadOnlySpan<byte> letters, int from, int to)
    {
        Span<Seed> seeds = _minimizers.Sketch(letters, from, to);
        Seed previous = default;
        int count = 0;
        foreach (Seed seed in seeds)
        {
            seeds[count] = seed;
            count += seed.Hash == previous.Hash && seed.Start < previous.End ? 0 : 1;
            previous = seed;
        }
        return seeds[..count];
    }

    private static uint Constant(int number)
    {
        Span<ulong> word = [(ulong)number];
        ItemHash.Apply(word, SeedOptions.MaxBits);
        return (uint)(word[0] >> 16);
    }

    private Span<Vector256<int>> RankAll(ReadOnlySpan<Seed> minimizers, int firstTrial)
    {
        Span<Vector256<int>> ranks = _ranks.Take(minimizers.Length);
        Vector256<uint> factors = Vector256.Create(Factors, firstTrial), offsets = Vector256.Create(Offsets, firstTrial);
        for (int i = 0; i < ranks.Length; i++)
            ranks[i] = ((factors * (uint)minimizers[i].Hash) + offsets).AsInt32();
        return ranks;
    }

    // For each of eight trials, how far it is in one direction to a minimizer that comes earlier in its order; at most the reach.
    private Vector256<int> DistanceToBetter(ReadOnlySpan<Seed> minimizers, ReadOnlySpan<Vector256<int>> ranks, int at, int step)
    {
        Vector256<uint> reach = Vector256.Create((uint)_reach), nearest = reach;
        (int start, Vector256<int> rank) = (minimizers[at].Start, ranks[at]);
        for (int i = at + step; (uint)i < (uint)minimizers.Length; i += step)
        {
            int distance = (minimizers[i].Start - start) * step;
            if (distance >= _reach || Vector256.LessThanAll(nearest, reach))
                break;
            nearest = Vector256.Min(nearest, Vector256.Create((uint)distance) | Vector256.GreaterThanOrEqual(ranks[i], rank).AsUInt32());
        }
        return nearest.AsInt32();
    }

    private void AppendPicked(ReadOnlySpan<Seed> minimizers, ReadOnlySpan<ulong> trials, List<JemEntry> entries)
    {
        for (int i = 0; i < minimizers.Length; i++)
        {
            if ((trials[i] & _allTrials) != 0)
                entries.Add(new JemEntry(minimizers[i], trials[i] & _allTrials));
        }
    }
}
