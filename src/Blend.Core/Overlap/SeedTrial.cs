using Blend.Files;
using Blend.Indexing;
using Blend.Indexing.Loading;
using Blend.Mapping.Search;
using Blend.Reading;
using Blend.Seeding;

namespace Blend.Overlap;

/// <summary>
/// Chooses the seeds of an overlap run. Noisy or short reads need seeds as dense as minimap2's. Good reads overlap as well by
/// far fewer and longer ones, which also match by chance less often. So a sample of the reads is overlapped with the dense seeds,
/// and cheaper ones are used only if they find those overlaps too. Queries that are not among the targets may be noisier,
/// and get a trial of their own. The choice depends on the reads and the options alone.
/// </summary>
internal sealed class SeedTrial(SearchOptions options, RepeatOptions repeats, int threads, CancellationToken cancellation = default)
{
    // The least mean share of an overlap's span that sparser seeds must cover. Good ones miss a few dozen bases at each end. Seeds that
    // lose 1 % of the overlaps fail, because they also shorten the others.
    private const double LeastCovered = 0.975;

    // Seeds that cost more than this share of the dense ones are not worth any loss.
    private const double HighestCost = 0.75;

    // From FewOverlaps on, seeds are dropped if mean + ClearMiss * standard error < LeastCovered. That spares noisy reads the larger
    // sample. A wrong verdict leaves denser seeds in use, so it costs time and no overlap.
    private const int FewOverlaps = 12;
    private const double ClearMiss = 2;

    public Action<string> Log { get; init; } = _ => { };

    /// <summary>Reads and sketches the targets, and returns the seeds that were used. No query file is the target's.</summary>
    public SeedOptions Load(SequenceReader reader, Targets into, CramReference? reference = null, params IReadOnlyList<string> queryPaths)
    {
        if (options.Seeds.Sparser.Count == 0 || queryPaths.Any(InputFiles.IsStream))
        {
            if (options.Seeds.Sparser.Count > 0)
                Log("kept the dense seeds: queries from a pipe cannot be sampled");
            TargetLoader.Load(reader, options.Seeds, threads, into, cancellation);
            return options.Seeds;
        }
        into.HoldBases();
        TargetLoader.Load(reader, null, threads, into, cancellation);
        var sketcher = new PackedSketcher(into, threads, cancellation);
        SeedOptions chosen = options.Seeds.Using(Cheapest(into, sketcher, queryPaths, reference) ?? options.Seeds);
        if (into.Blocks is null)
            into.Seeds.Expect(into.Catalog.Extents.Total, chosen.Window);
        sketcher.Sketch(Enumerable.Range(0, into.Catalog.Count), chosen, into.Sink);
        into.ReleaseBases();
        return chosen;
    }

    /// <summary>Only makes the choice that <see cref="Load"/> would for the reads against themselves. Null for the dense seeds.</summary>
    public SeedOptions? Choose(SequenceReader reader)
    {
        using Targets reads = QuerySample.ReadAll(reader);
        return Cheapest(reads, new PackedSketcher(reads, threads, cancellation), [], null);
    }

    /// <summary>The work for each base: seeds per base * (1 + chance matches per seed), as a match costs about what a seed does.</summary>
    public static double Cost(SeedOptions seeds, long bases) => (1 + (bases / Math.Pow(4, seeds.MatchedLength))) / (seeds.Window + 1);

    // Drops the cheapest candidates, up to the first that may pass. If the shortest and densest seeds have no hope, then neither have
    // any that are no denser, without a trial.
    private static List<SeedOptions> WithoutHopeless(List<SeedOptions> candidates, SampleOverlaps sample)
    {
        if (!IsHopeless(candidates[0]))
            return candidates;
        SeedOptions shortest = candidates.MinBy(seeds => (seeds.MatchedLength, seeds.Window))!;
        return [.. candidates.Where(seeds => !IsHopeless(shortest) || seeds.Window < shortest.Window).SkipWhile(IsHopeless)];

        bool IsHopeless(SeedOptions seeds) => sample.CoveredBy(seeds) is var (mean, error) && mean + (ClearMiss * error) < LeastCovered;
    }

    // Those that do as well as the dense seeds, in their order. Each is tried only when it is asked for.
    private static IEnumerable<SeedOptions> Passing(List<SeedOptions> candidates, SampleOverlaps sample)
    {
        for (bool isSifted = false; candidates.Count > 0 && sample.CanGrow;)
        {
            sample.Grow();
            if (!isSifted && sample.Count >= (sample.CanGrow ? FewOverlaps : SampleOverlaps.Enough))
                (candidates, isSifted) = (WithoutHopeless(candidates, sample), true);
        }
        return sample.Count < SampleOverlaps.Enough ? [] : candidates.Where(seeds => sample.CoveredBy(seeds).Mean >= LeastCovered);
    }

    private SeedOptions? Cheapest(Targets targets, PackedSketcher sketcher, IReadOnlyList<string> queryPaths, CramReference? reference)
    {
        long bases = targets.Catalog.Extents.Total;
        List<SeedOptions> candidates = [.. options.Seeds.Sparser
            .Where(seeds => Cost(seeds, bases) <= HighestCost * Cost(options.Seeds, bases)).OrderBy(seeds => Cost(seeds, bases))];
        var sample = new SampleOverlaps(targets.Catalog, sketcher, options, repeats, threads);
        IEnumerable<SeedOptions> passing = Passing(candidates, sample);
        string evidence = $"a sample of {sample.Count} overlaps";

        using Targets queries = QuerySample.Read(passing.Any() ? queryPaths : [], reference, targets.Catalog, threads);
        if (queries.Catalog.Count > 0)
        {
            var ofQueries = new SampleOverlaps(queries.Catalog, new(queries, threads, cancellation), options, repeats, threads);
            passing = Passing([.. passing], ofQueries);
            evidence += $" of targets and {ofQueries.Count} of queries";
        }
        SeedOptions? cheapest = passing.FirstOrDefault();
        Log(cheapest is null
            ? $"kept the dense seeds: {evidence} does not show that sparser ones do as well"
            : $"chose the seeds {cheapest}, which do as well as dense ones on {evidence}");
        return cheapest;
    }
}
