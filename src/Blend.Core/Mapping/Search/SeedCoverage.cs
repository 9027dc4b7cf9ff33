using System.Runtime.CompilerServices;
using Blend.Hits;
using Blend.Indexing;
using Blend.Platform;
using Blend.Seeding;

namespace Blend.Mapping.Search;

/// <summary>Which of a query's seeds were used and which were too frequent. From this come the rl and dv tags.</summary>
internal sealed class SeedCoverage(SeedOptions options)
{
    private readonly double _fragileLength = options.FragileLength;
    private Scratch<int> _starts, _ends;
    private int _used;

    /// <summary>The bases under seeds that were too frequent.</summary>
    public int RepeatLength { get; private set; }

    public void Clear() => _used = RepeatLength = 0;

    /// <summary>Begins to note so many seeds. They replace the earlier ones at <see cref="End"/>.</summary>
    public Tally Start(int seedCount) => new(_starts.Take(seedCount), _ends.Take(seedCount));

    public void End(Tally tally)
    {
        _used = tally.Used;
        RepeatLength = tally.RepeatLength;
    }

    /// <summary>Replaces the seeds. One is too frequent if it is marked so, or has more than so many occurrences.</summary>
    public void Note(ReadOnlySpan<Seed> seeds, ReadOnlySpan<PostingRange> found, int cutOff = int.MaxValue)
    {
        Tally tally = Start(seeds.Length);
        for (int i = 0; i < seeds.Length; i++)
            tally.Add(seeds[i].Start, seeds[i].End, found[i].Count == SeedSelector.TooFrequent || found[i].Count > cutOff);
        End(tally);
    }

    /// <summary>Adds the seeds of the query's next stretch.</summary>
    public void Append(SeedCoverage next)
    {
        next._starts.Keep(next._used).CopyTo(_starts.Keep(_used + next._used)[_used..]);
        next._ends.Keep(next._used).CopyTo(_ends.Keep(_used + next._used)[_used..]);
        _used += next._used;
        RepeatLength += next.RepeatLength;
    }

    /// <summary>The error rate at which the share of seeds that a hit matched would survive.</summary>
    public double Divergence(Hit hit)
    {
        int seeds = CountBelow(_ends.Keep(_used), hit.QueryEnd + 1) - CountBelow(_starts.Keep(_used), hit.QueryStart);
        return hit.AnchorCount >= seeds ? 0 : 1 - Math.Exp(Math.Log((double)hit.AnchorCount / seeds) / _fragileLength);
    }

    // Free of branches, because every overlap takes two searches.
    private static int CountBelow(ReadOnlySpan<int> sorted, int bound)
    {
        int below = 0;
        for (int count = sorted.Length; count > 0; count /= 2)
            below += (count - (count / 2)) & ((sorted[below + (count / 2)] - bound) >> 31);
        return below;
    }

    /// <summary>The running state, apart from the class so that it can stay in registers.</summary>
    public ref struct Tally(Span<int> starts, Span<int> ends)
    {
        private readonly Span<int> _starts = starts, _ends = ends;
        private int _repeatEnd;

        public int Used { get; private set; }

        public int RepeatLength { get; private set; }

        /// <summary>Notes the next seed, in query order.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(int start, int end, bool isTooFrequent)
        {
            if (isTooFrequent)
            {
                RepeatLength += end - Math.Max(start, _repeatEnd);
                _repeatEnd = end;
                return;
            }
            _starts[Used] = start;
            _ends[Used++] = end;
        }
    }
}
