using System.Numerics;
using Blend.Chaining;
using Blend.Indexing;
using Blend.Mapping.Search;
using Blend.Platform;
using Blend.Sequences;

namespace Blend.ShortReads;

/// <summary>A diagonal on which some of a read's seeds match.</summary>
internal struct Candidate
{
    /// <summary>Where the read would start, on the axis of all targets laid end to end.</summary>
    public long Diagonal;

    /// <summary>The seeds on it.</summary>
    public ulong Seeds;

    /// <summary>Those, and the seeds that an indel away from it could reach.</summary>
    public ulong NearSeeds;

    public int Target;

    /// <summary>The least that an alignment there can fall short of a perfect score, as far as is known yet.</summary>
    public int LeastPenalty;

    /// <summary>One more than the number of its hit among the read's, or 0 while it has none.</summary>
    public int Place;

    public bool IsReverse;
}

/// <summary>
/// Gathers the occurrences of a read's seeds by diagonal, which takes the place of chaining: a short read seldom has an indel, so its
/// seeds lie on one diagonal. Each diagonal with a seed is a candidate, and the seeds that it lacks give the least penalty that it can
/// have. One instance serves one read at a time.
/// </summary>
internal sealed class DiagonalVote(SearchOptions options, Reference reference, StrandChoice strands)
{
    // Added to a diagonal, which is negative where a read hangs over the start of the first target.
    private const int Lift = ShortReadMapper.LongestRead;

    private readonly RadixSorter _sorter = new();
    private readonly int _diagonalBits = (int)long.Log2(reference.Catalog.Extents.Total + Lift) + 1;
    private readonly int _mismatch = ScoreScale.Of(options.Alignment.Scoring).Mismatch;
    private Scratch<ulong> _matches;
    private Scratch<Candidate> _candidates;
    private int _count, _forwardCount;

    /// <summary>The forward strand's first, and each strand's in the order of their diagonals.</summary>
    public Span<Candidate> Candidates => _candidates.Keep(_count);

    public void Clear() => _count = _forwardCount = 0;

    /// <summary>Replaces the candidates with those of the seeds now in use.</summary>
    public void Hold(ReadSeeds seeds, int readLength)
    {
        Span<ulong> matches = ListMatches(seeds, readLength);
        _sorter.Sort(matches, ReadSeeds.IndexBits, _diagonalBits + 1);
        Gather(matches, seeds, readLength);
        Bound(seeds);

        // A read across an origin has its other seeds on a diagonal far away, so their lack says nothing.
        foreach (ref Candidate candidate in reference.Catalog.HasCircular ? Candidates : [])
            candidate.LeastPenalty = CrossesOrigin(candidate, 0, readLength) ? 0 : candidate.LeastPenalty;
    }

    /// <summary>Whether a range, counted from where a candidate puts the read's start, runs over an end of a circular target.</summary>
    public bool CrossesOrigin(in Candidate candidate, long from, long to) => reference.Catalog.IsCircular(candidate.Target)
        && (candidate.Diagonal + from < reference.Catalog.Extents.Start(candidate.Target)
            || candidate.Diagonal + to > reference.Catalog.Extents.End(candidate.Target));

    /// <summary>The candidates of one strand whose diagonals lie in a range, which includes both its ends.</summary>
    public Span<Candidate> Between(bool isReverse, long from, long to)
    {
        Span<Candidate> strand = Strand(isReverse);
        int first = 0;
        // A binary search without a branch: the difference's sign masks the step.
        for (int count = strand.Length; count > 0; count /= 2)
            first += (count - (count / 2)) & (int)((strand[first + (count / 2)].Diagonal - from) >> 63);
        int end = first;
        while (end < strand.Length && strand[end].Diagonal <= to)
            end++;
        return strand[first..end];
    }

    public Span<Candidate> Strand(bool isReverse) => isReverse ? Candidates[_forwardCount..] : Candidates[.._forwardCount];

    // A match is one sortable word: its strand, its diagonal, and its seed's number.
    private Span<ulong> ListMatches(ReadSeeds seeds, int readLength)
    {
        SeedIndex index = reference.Index;
        uint unwanted = strands switch { StrandChoice.Forward => 1, StrandChoice.Reverse => 0, _ => 2 };
        int count = 0;
        for (ulong left = seeds.Used; left != 0; left &= left - 1)
        {
            int seed = BitOperations.TrailingZeroCount(left);
            (long first, int occurrences) = seeds.Occurrences(seed);
            Span<ulong> matches = _matches.Keep(count + occurrences);
            uint seedStrand = seeds[seed].IsReverse ? 1u : 0;
            long forward = Lift + 1 - seeds[seed].End;
            long toReverse = (1L << _diagonalBits) + Lift + 1 - (readLength - seeds[seed].Start) - forward;
            for (int n = 0; n < occurrences; n++)
            {
                Posting posting = index[first + n];
                uint strand = posting.StrandBit ^ seedStrand;
                matches[count] = ((ulong)(posting.LastBase + forward + (toReverse & -(long)strand)) << ReadSeeds.IndexBits) | (uint)seed;
                count += strand != unwanted ? 1 : 0;
            }
        }
        return _matches.Keep(count);
    }

    private void Gather(ReadOnlySpan<ulong> matches, ReadSeeds seeds, int readLength)
    {
        Boundaries extents = reference.Catalog.Extents;
        Span<Candidate> candidates = _candidates.Take(matches.Length);
        ulong lastPlace = ulong.MaxValue;
        long targetStart = 0, targetEnd = 0;
        int target = 0, count = 0;
        foreach (ulong match in matches)
        {
            ulong place = match >> ReadSeeds.IndexBits;
            int seed = (int)match & (ReadSeeds.Most - 1);
            bool isReverse = place >> _diagonalBits != 0;
            long diagonal = (long)(place & ((1ul << _diagonalBits) - 1)) - Lift;
            long lastBase = diagonal - 1 + (isReverse ? readLength - seeds[seed].Start : seeds[seed].End);
            // One diagonal runs on from a target into the next.
            if (lastBase < targetStart || lastBase >= targetEnd)
            {
                target = extents.RangeOf(lastBase);
                targetStart = extents.Start(target);
                targetEnd = extents.End(target);
                lastPlace = ulong.MaxValue;
            }
            if (place != lastPlace)
                candidates[count++] = new Candidate { Diagonal = diagonal, Target = target, IsReverse = isReverse };
            candidates[count - 1].Seeds |= 1ul << seed;
            lastPlace = place;
        }
        _count = count;
    }

    // Gives each candidate its least penalty. Diagonals within the band of each other may be two sides of an indel, and pool their seeds.
    // Also drops the candidates that could not have enough seeds, even if all the unused ones were theirs.
    private void Bound(ReadSeeds seeds)
    {
        Span<Candidate> candidates = Candidates;
        ulong used = seeds.Used;
        int band = options.Chains.Bandwidth, fewest = options.Chains.MinAnchors - BitOperations.PopCount(seeds.Unused);
        Clear();
        for (int start = 0, end; start < candidates.Length; start = end)
        {
            ulong near = candidates[start].Seeds;
            for (end = start + 1; end < candidates.Length && AreNear(candidates[end - 1], candidates[end], band); end++)
                near |= candidates[end].Seeds;
            if (BitOperations.PopCount(near) < fewest)
                continue;
            int differences = seeds.Differences(used & ~near);
            foreach (Candidate candidate in candidates[start..end])
            {
                int least = Math.Max(differences, candidate.Seeds != near ? 1 : 0);
                candidates[_count++] = candidate with { NearSeeds = near, LeastPenalty = least * _mismatch };
                _forwardCount += candidate.IsReverse ? 0 : 1;
            }
        }
    }

    private static bool AreNear(in Candidate earlier, in Candidate later, int band) =>
        later.Diagonal - earlier.Diagonal <= band && later.Target == earlier.Target && later.IsReverse == earlier.IsReverse;
}
