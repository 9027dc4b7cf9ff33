using Blend.Chaining;
using Blend.Hits;
using Blend.Indexing;
using Blend.Platform;
using Blend.Seeding;
using Blend.Sequences;

namespace Blend.Mapping.Search;

/// <summary>Takes a stretch of a query from its letters to its chains on a reference. One instance serves one thread.</summary>
internal sealed class StretchChainer(SearchOptions options, Reference reference, ReadTrace trace, PairLedger? ledger)
{
    private readonly Sketcher _sketcher = new(options.Seeds);
    private readonly SeedSelector _selector = new(options.Rescue, trace);
    private readonly MatchLister _lister = new(reference.Index, options);
    private readonly RadixSorter _sorter = new();
    private readonly Chainer _chainer = new(options.Chains, StepScore.For(options.Seeds, options.Chains.GapCostScale), options.MaxIntron);
    private Scratch<PostingRange> _found;
    private Scratch<ulong> _matches;
    private AnchorScratch _anchors;

    /// <summary>Fills the set and the coverage from the seeds that start in a range of the query.</summary>
    public void Find(ReadOnlySpan<byte> letters, Range range, int sameTarget, int cutOff, ChainSet set, SeedCoverage coverage)
    {
        (int from, int length) = range.GetOffsetAndLength(letters.Length);
        Span<Seed> seeds = _sketcher.Sketch(letters, from, from + length);
        Span<PostingRange> found = _found.Take(seeds.Length);
        reference.Index.Find(seeds, found);
        Chain(seeds, found, new Interval(from, from + length), letters.Length, sameTarget, cutOff, set, coverage);
    }

    /// <summary>The same for seeds of a stretch that have been looked up already.</summary>
    public void Chain(ReadOnlySpan<Seed> seeds, Span<PostingRange> found, Interval stretch, int queryLength, int sameTarget, int cutOff,
        ChainSet set, SeedCoverage coverage)
    {
        set.Clear();
        Span<ulong> matches = _matches.Take(_selector.Select(seeds, found, stretch.Start, stretch.End, cutOff));
        coverage.Note(seeds, found);
        trace.Explanation?.Add(DescribeSeeds(found, cutOff));

        var layout = new MatchLayout(reference.Index.PositionBits, int.Log2(seeds.Length) + 1);
        matches = _lister.List(seeds, found, layout, matches);
        if (sameTarget >= 0)
            matches = WithoutOwnMatches(matches, layout, seeds, sameTarget);
        _sorter.Sort(matches, layout.SeedBits, layout.PositionBits + 1);
        ChainClusters(OnChosenStrands(matches, layout), layout, seeds, queryLength, set);
    }

    private static string DescribeSeeds(ReadOnlySpan<PostingRange> found, int cutOff)
    {
        int[] counts = [.. found.ToArray().Select(range => range.Count)];
        return $"  seeds: {counts.Length}; {counts.Count(n => n == 0)} are absent, {counts.Count(n => n == 1)} unique, "
            + $"{counts.Count(n => n > 1)} repeated up to {counts.DefaultIfEmpty().Max()} times, "
            + $"{counts.Count(n => n == SeedSelector.TooFrequent)} left out as more frequent than {cutOff}";
    }

    private Span<ulong> OnChosenStrands(Span<ulong> sorted, MatchLayout layout)
    {
        if (options.Strands == StrandChoice.Both)
            return sorted;
        int forward = 0;
        while (forward < sorted.Length && !layout.IsReverse(sorted[forward]))
            forward++;
        return options.Strands == StrandChoice.Forward ? sorted[..forward] : sorted[forward..];
    }

    // Leaves out the query's match with itself, and its matches with targets that have reported the pair already.
    private Span<ulong> WithoutOwnMatches(Span<ulong> matches, MatchLayout layout, ReadOnlySpan<Seed> seeds, int sameTarget)
    {
        Boundaries extents = reference.Catalog.Extents;
        int kept = 0;
        foreach (ulong match in matches)
        {
            bool isSelf = layout.Place(match) == extents.Start(sameTarget) + seeds[layout.Seed(match)].End - 1;
            if (!(options.SkipsSelf && isSelf)
                && !(options.SkipsDual && ledger!.IsReported(sameTarget, extents.RangeOf(layout.LastBase(match)))))
                matches[kept++] = match;
        }
        return matches[..kept];
    }

    // No chain crosses a gap longer than the longest step, so most stray matches are dropped here, unscored.
    private void ChainClusters(ReadOnlySpan<ulong> matches, MatchLayout layout, ReadOnlySpan<Seed> seeds, int queryLength, ChainSet set)
    {
        Boundaries extents = reference.Catalog.Extents;
        int fewest = options.Chains.MinAnchors;
        long maxGap = options.Chains.MaxGap + options.MaxIntron;
        for (int start = 0; start + fewest <= matches.Length;)
        {
            if (layout.Place(matches[start + fewest - 1]) - layout.Place(matches[start]) > (fewest - 1) * maxGap)
            {
                start++;
                continue;
            }
            int target = extents.RangeOf(layout.LastBase(matches[start])), end = start + 1;
            long origin = layout.Place(matches[start]) - layout.LastBase(matches[start]) + extents.Start(target);
            long limit = origin + extents.Length(target);
            while (end < matches.Length && layout.Place(matches[end]) < limit
                && layout.Place(matches[end]) - layout.Place(matches[end - 1]) <= maxGap)
                end++;
            if (end - start >= fewest)
            {
                bool isReverse = layout.IsReverse(matches[start]);
                AnchorColumns anchors = _anchors.Take(end - start);
                for (int i = 0; i < anchors.Count; i++)
                {
                    Seed seed = seeds[layout.Seed(matches[start + i])];
                    anchors.TargetEnds[i] = (int)(layout.Place(matches[start + i]) - origin) + 1;
                    anchors.QueryEnds[i] = isReverse ? queryLength - seed.Start : seed.End;
                    anchors.Spans[i] = seed.Span;
                }
                _chainer.AddAll(anchors, target, isReverse, set);
            }
            start = end;
        }
    }
}
