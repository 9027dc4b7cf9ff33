using System.Runtime.InteropServices;
using Blend.Chaining;
using Blend.Hits;
using Blend.Indexing;
using Blend.Mapping.Search;
using Blend.Mapping.Tiles;
using Blend.Platform;
using Blend.Seeding;

namespace Blend.Mapping;

/// <summary>
/// The shortcut for an ordinary long read. In a large genome each look-up misses the cache and most matches are chance, yet a few rare
/// seeds are enough to find the place. So only some blocks of the read are seeded, and the <see cref="DiagonalTracker"/> follows the
/// best chain through the bases between them. The shortcut steps aside unless that leads from end to end, without a large indel, and no
/// other place could come near it. One instance serves one thread.
/// </summary>
internal sealed class SampledSearch
{
    // A block has about a dozen seeds or more, and one eighth of a read is seeded, in at least so many blocks.
    private const int WindowsPerBlock = 6, ShortestBlock = 128, BasesPerSeeded = 8, FewestBlocks = 6;

    // A sample may understate a rival by a fifth of its share.
    private const double RivalMargin = 0.8;

    private readonly SearchOptions _options;
    private readonly Reference _reference;
    private readonly Sketcher _sketcher;
    private readonly StretchChainer _chainer;
    private readonly DiagonalTracker _tracker;
    private readonly SeedCoverage _coverage;
    private readonly int _blockLength, _rareCutOff;
    private Scratch<Seed> _seeds;
    private Scratch<PostingRange> _found, _used;

    public SampledSearch(SearchOptions options, int tileLength, StrandSource source, Reference reference, RunCounters counters)
    {
        (_options, _reference, _sketcher, _coverage) = (options, reference, new Sketcher(options.Seeds), new SeedCoverage(options.Seeds));
        _chainer = new StretchChainer(options with { Rescue = options.Rescue with { Distance = 0 } }, reference, counters, null);
        _tracker = new DiagonalTracker(source, tileLength);
        _blockLength = Math.Max(ShortestBlock, WindowsPerBlock * (options.Seeds.Window + 1));
        _rareCutOff = reference.MostOccurrencesIfUnique(options.Seeds);
    }

    /// <summary>The query bases under seeds too frequent for the usual search, estimated from the last sample.</summary>
    public int RepeatLength { get; private set; }

    /// <summary>Fills the set with the chains of the query that the source holds, scored as if every block were seeded.</summary>
    public bool TryFind(ReadOnlySpan<byte> letters, ChainSet set)
    {
        int blocks = Math.Max(FewestBlocks, letters.Length / (BasesPerSeeded * _blockLength));
        if (2 * blocks * _blockLength > letters.Length || letters.Length > 2 * ChainFinder.StretchLength)
            return false;
        double scale = (double)letters.Length / (blocks * (_blockLength + (_options.Seeds.MatchedLength / 2)));
        Span<Seed> seeds = Sample(letters, blocks);
        Span<PostingRange> found = _found.Take(seeds.Length);
        _reference.Index.Find(seeds, found);
        _coverage.Note(seeds, found, _reference.CutOff);
        RepeatLength = (int)Math.Min(letters.Length, scale * _coverage.RepeatLength);

        // The rare seeds are cheapest, and usually enough.
        int best = FindClearBest(seeds, found, letters.Length, _rareCutOff, set);
        if (best < 0 && _reference.CutOff > _rareCutOff)
            best = FindClearBest(seeds, found, letters.Length, _reference.CutOff, set);
        if (best < 0)
            return false;
        Span<Chain> chains = CollectionsMarshal.AsSpan(set.Chains);
        foreach (ref Chain chain in chains)
            chain.Score = (int)(scale * chain.Score);
        return _tracker.TryComplete(set, ref chains[best]);
    }

    // Chains the seeds up to a cut-off. Returns the best chain's number if it leaves no doubt, or else -1.
    private int FindClearBest(ReadOnlySpan<Seed> seeds, ReadOnlySpan<PostingRange> found, int queryLength, int cutOff, ChainSet set)
    {
        Span<PostingRange> used = _used.Take(found.Length);
        found.CopyTo(used);
        _chainer.Chain(seeds, used, new Interval(0, queryLength), queryLength, -1, cutOff, set, _coverage);
        Span<Chain> chains = CollectionsMarshal.AsSpan(set.Chains);
        int best = 0, rival = 0;
        for (int i = 1; i < chains.Length; i++)
            (best, rival) = chains[i].Score > chains[best].Score ? (i, chains[best].Score) : (best, Math.Max(rival, chains[i].Score));

        // Another place may match every seed that was left out.
        int unknown = _coverage.RepeatLength;
        bool isClear = !chains.IsEmpty && chains[best].AnchorCount >= DenseSearch.SureAnchors
            && rival + unknown < RivalMargin * _options.Selection.SecondaryRatio * (chains[best].Score + unknown);
        return isClear ? best : -1;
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
