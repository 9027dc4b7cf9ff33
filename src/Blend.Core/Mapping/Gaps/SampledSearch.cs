using System.Runtime.InteropServices;
using Blend.Chaining;
using Blend.Hits;
using Blend.Indexing;
using Blend.Mapping.Search;
using Blend.Mapping.Tiles;
using Blend.Platform;
using Blend.Seeding;

namespace Blend.Mapping.Gaps;

/// <summary>
/// The shortcut for an ordinary long read. In a large genome each look-up misses the cache and most matches are chance, yet a few rare
/// seeds are enough to find the place. So only some blocks of the read are seeded, and the <see cref="DiagonalTracker"/> follows the
/// best chain through the bases between them. Where it loses the track, as at an indel or a poor stretch, that interval gets all
/// its seeds. The shortcut steps aside if another place could come near the best. One instance serves one thread.
/// </summary>
internal sealed class SampledSearch(SearchOptions options, ChainFinder full, StrandSource source, Reference reference, ReadTrace trace)
{
    // A block has about a dozen seeds or more, and one eighth of a read is seeded, in at least so many blocks.
    private const int WindowsPerBlock = 6, ShortestBlock = 128, BasesPerSeeded = 8, FewestBlocks = 6;

    // Another copy may lie between two blocks, and so have this share of the read more than the sample shows.
    private const double UnseenShare = 1.0 / (FewestBlocks - 1);

    // A longer query is a contig, whose search is shared among threads.
    private const int LongestQuery = 1_000_000;

    // So many bases on either side of a lost track get all their seeds too. A join across a duplication is weighed by the anchors of
    // both copies, and the track's would overstate it (hard-events).
    private const int SeededFlank = 5000;

    // Beyond this share of the query, a full search is no slower.
    private const double MostSearchedShare = 0.75;

    private readonly Sketcher _sketcher = new(options.Seeds);
    private readonly StretchChainer _chainer = new(options with { Rescue = options.Rescue with { Distance = 0 } }, reference, trace, null);
    private readonly DiagonalTracker _tracker = new(source, options.Alignment.TileLength);
    private readonly SeedCoverage _coverage = new(options.Seeds);
    private readonly int _blockLength = Math.Max(ShortestBlock, WindowsPerBlock * (options.Seeds.Window + 1));
    private readonly int _rareCutOff = Math.Min(reference.CutOff, Uniqueness.MostOfRare + reference.ChanceOccurrences(options.Seeds));
    private readonly List<Interval> _lost = [], _settled = [];
    private readonly QueryCover _searched = new();
    private Scratch<Seed> _seeds;
    private Scratch<PostingRange> _found, _used;

    /// <summary>Not where weak hits are wanted too, or where a query may meet itself.</summary>
    public bool IsOn => options is { Shortcuts.SamplesSeeds: true, SkipsSelf: false, SkipsDual: false }
        && options.Selection is { KeepsAllChains: false, SecondaryRatio: > UnseenShare };

    /// <summary>
    /// Fills the set with the chains of the query that the source holds, scored as if every block were seeded; or leaves it empty.
    /// Returns an estimate of the query bases under seeds too frequent for the full search.
    /// </summary>
    public int Find(ReadOnlySpan<byte> letters, ChainSet set)
    {
        int blocks = Math.Max(FewestBlocks, letters.Length / (BasesPerSeeded * _blockLength));
        if (2 * blocks * _blockLength > letters.Length || letters.Length > LongestQuery)
            return StepAside(set, "the query is too short or too long for it");
        double scale = (double)letters.Length / (blocks * (_blockLength + (options.Seeds.MatchedLength / 2)));
        Span<Seed> seeds = Sample(letters, blocks);
        Span<PostingRange> found = _found.Take(seeds.Length);
        reference.Index.Find(seeds, found);
        _coverage.Note(seeds, found, reference.CutOff);
        int repeatLength = (int)Math.Min(letters.Length, scale * _coverage.RepeatLength);

        // The rare seeds are cheapest, and usually enough.
        int best = FindClearBest(seeds, found, letters.Length, _rareCutOff, set);
        bool isUnique = best >= 0;
        if (!isUnique && reference.CutOff > _rareCutOff)
            best = FindClearBest(seeds, found, letters.Length, reference.CutOff, set);
        if (best < 0)
            return StepAside(set, "no place leads clearly");
        Span<Chain> chains = CollectionsMarshal.AsSpan(set.Chains);
        foreach (ref Chain chain in chains)
            Scale(set, ref chain, scale);
        // The tracker may follow a circle back past its origin, and anchors have no negative positions.
        int length = reference.Catalog.Length(chains[best].Target);
        if (reference.Catalog.IsCircular(chains[best].Target) && chains[best].TargetStart < 2L * letters.Length)
            set.Shift(ref chains[best], length * ((2 * letters.Length / length) + 1));
        _lost.Clear();
        _tracker.Complete(set, ref chains[best], _lost);
        chains[best].Matches = Math.Min(chains[best].Score, chains[best].Columns);
        // In a tandem array the track may have run on in a wrong register, far beyond an indel.
        return _lost.Count == 0 || (isUnique && TrySearchWhereLost(letters, set, best)) ? repeatLength
            : StepAside(set, "the best chain's diagonal is lost in much of the query, or in a repeat");
    }

    // The chains of all an interval's seeds take the place of the sample's there, and are joined with the tracked parts of the best.
    private bool TrySearchWhereLost(ReadOnlySpan<byte> letters, ChainSet set, int best)
    {
        Chain tracked = set.Chains[best];
        _searched.Clear();
        foreach (Interval lost in _lost)
            _searched.Add(lost.On(tracked.IsReverse, letters.Length).Widened(SeededFlank, letters.Length));
        if (_searched.Within(new Interval(0, letters.Length)) > MostSearchedShare * letters.Length)
            return false;

        set.Chains.RemoveAt(best);
        RemoveSearchedChains(set, letters.Length);
        _searched.ListHoles(letters.Length, 1, _settled);
        foreach (Interval settled in _settled)
            AddPart(set, tracked, settled.On(tracked.IsReverse, letters.Length));
        foreach (Interval interval in _searched.Intervals)
        {
            trace.Explanation?.Add($"  query {interval}: all its minimizers, since the best chain's diagonal is lost there");
            full.AddChains(letters, interval, set);
        }
        trace.Take(ReadPath.FullSearch);
        full.Join(set, isInStretches: true);
        return true;
    }

    private static void AddPart(ChainSet set, in Chain whole, Interval part)
    {
        ReadOnlySpan<Anchor> anchors = set.AnchorsOf(whole);
        int first = Anchor.CountEndingBy(anchors, part.Start), count = Anchor.CountEndingBy(anchors, part.End) - first;
        if (count > 0)
            set.Chains.Add(set.Describe(whole.Target, whole.IsReverse, whole.FirstAnchor + first, count));
    }

    private void RemoveSearchedChains(ChainSet set, int queryLength) =>
        set.Chains.RemoveAll(chain => _searched.HoldsMostOf(Interval.Of(chain, queryLength)));

    private static void Scale(ChainSet set, ref Chain chain, double scale)
    {
        foreach (ref Anchor anchor in set.AnchorsOf(chain))
            anchor = anchor with { Score = (int)(scale * anchor.Score) };
        chain.Score = (int)(scale * chain.Score);
        chain.Matches = (int)Math.Min(scale * chain.Matches, chain.Columns);
    }

    private int StepAside(ChainSet set, string reason)
    {
        trace.Explanation?.Add($"  the sample steps aside: {reason}");
        set.Clear();
        return 0;
    }

    // Chains the seeds up to a cut-off. Returns the best chain's number if it leaves no doubt, or else -1.
    private int FindClearBest(ReadOnlySpan<Seed> seeds, ReadOnlySpan<PostingRange> found, int queryLength, int cutOff, ChainSet set)
    {
        Span<PostingRange> used = _used.Take(found.Length);
        found.CopyTo(used);
        _chainer.Chain(seeds, used, new Interval(0, queryLength), queryLength, -1, cutOff, set, _coverage);
        Span<Chain> chains = CollectionsMarshal.AsSpan(set.Chains);
        int best = 0;
        for (int i = 1; i < chains.Length; i++)
            best = chains[i].Score > chains[best].Score ? i : best;
        if (chains.IsEmpty || chains[best].AnchorCount < GapPlanner.SureAnchors)
            return -1;

        // Another place may match every seed that was left out.
        int unknown = _coverage.RepeatLength;
        double limit = ((options.Selection.SecondaryRatio - UnseenShare) * (chains[best].Score + unknown)) - unknown;
        for (int i = 0; i < chains.Length; i++)
        {
            if (i != best && 4 * chains[i].Score >= limit && ScoreIfJoined(chains, i, best) >= limit)
                return -1;
        }
        return limit > 0 ? best : -1;
    }

    // The sample joins no chains. Two that a long indel or an origin parts count together, with the best chain's score between them.
    private double ScoreIfJoined(ReadOnlySpan<Chain> chains, int one, int best)
    {
        ref readonly Chain chain = ref chains[one];
        double score = chain.Score, bestRate = (double)chains[best].Score / (chains[best].QueryEnd - chains[best].QueryStart);
        foreach (ref readonly Chain other in chains)
        {
            int between = Math.Max(chain.QueryStart, other.QueryStart) - Math.Min(chain.QueryEnd, other.QueryEnd);
            int apart = Math.Max(chain.TargetStart, other.TargetStart) - Math.Min(chain.TargetEnd, other.TargetEnd);
            if (other.Target == chain.Target && other.IsReverse == chain.IsReverse && between > -_blockLength
                && other.FirstAnchor != chain.FirstAnchor
                && (apart <= options.Chains.LongBandwidth || reference.Catalog.IsCircular(chain.Target)))
                score = Math.Max(score, chain.Score + other.Score + (bestRate * Math.Max(0, between - Math.Max(0, apart))));
        }
        return score;
    }

    // The first block and the last lie at the query's ends.
    private Span<Seed> Sample(ReadOnlySpan<byte> letters, int blocks)
    {
        int count = 0;
        for (long block = 0; block < blocks; block++)
        {
            int start = (int)(block * (letters.Length - _blockLength) / (blocks - 1));
            Span<Seed> seeds = _sketcher.Sketch(letters, start, start + _blockLength);
            seeds.CopyTo(_seeds.Keep(count + seeds.Length)[count..]);
            count += seeds.Length;
        }
        return _seeds.Keep(count);
    }
}
