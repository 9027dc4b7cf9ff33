using Blend.Indexing;
using Blend.Indexing.Loading;
using Blend.Reading;
using Blend.Seeding;

namespace Blend.Overlap;

/// <summary>
/// Chooses the seeds of an overlap run. Noisy or short reads need seeds as dense as minimap2's. Good reads overlap as well by
/// far fewer and longer ones, which also match by chance less often. So a sample of the reads is overlapped with the dense seeds,
/// and cheaper ones are used only if they find those overlaps too. The choice depends on the targets and the options alone.
/// </summary>
internal sealed class SeedTrial(OverlapOptions options, RepeatOptions repeats, int threads, CancellationToken cancellation = default)
{
    // What is missed is mostly a few dozen bases at each end. Seeds that lose one overlap in a hundred also shorten the rest by more.
    private const double LeastCovered = 0.975;

    // Seeds that cost more than this share of the dense ones are not worth any loss.
    private const double HighestCost = 0.75;

    public Action<string> Log { get; init; } = _ => { };

    /// <summary>Reads and sketches the targets, and returns the seeds that were used.</summary>
    public SeedOptions Load(SequenceReader reader, Targets into)
    {
        if (options.Seeds.Sparser.Count == 0)
        {
            TargetLoader.Load(reader, options.Seeds, threads, into, cancellation);
            return options.Seeds;
        }
        into.HoldBases();
        TargetLoader.Load(reader, null, threads, into, cancellation);
        var sketcher = new PackedSketcher(into, threads, cancellation);
        var sample = new SampleOverlaps(into.Catalog, sketcher, options, repeats, threads);
        SeedOptions? cheaper = sample.Count < SampleOverlaps.Enough ? null : Cheapest(sample, into.Catalog.Extents.Total);
        Log(cheaper is null
            ? $"kept the dense seeds: a sample of {sample.Count} overlaps does not show that sparser ones do as well"
            : $"chose the seeds {cheaper}, which do as well as dense ones on a sample of {sample.Count} overlaps");

        SeedOptions chosen = options.Seeds.Using(cheaper ?? options.Seeds);
        into.Seeds.Expect(into.Catalog.Extents.Total, chosen.Window);
        sketcher.Sketch(Enumerable.Range(0, into.Catalog.Count), chosen, into.Seeds);
        into.ReleaseBases();
        return chosen;
    }

    /// <summary>The work for each base of so many: its seeds, and their chance matches, each of which costs about as much.</summary>
    public static double Cost(SeedOptions seeds, long bases) => (1 + (bases / Math.Pow(4, seeds.MatchedLength))) / (seeds.Window + 1);

    private SeedOptions? Cheapest(SampleOverlaps sample, long bases)
    {
        SeedOptions[] candidates = [.. options.Seeds.Sparser
            .Where(seeds => Cost(seeds, bases) <= HighestCost * Cost(options.Seeds, bases)).OrderBy(seeds => Cost(seeds, bases))];
        // If the shortest and densest seeds fail, those that are no shorter and no denser need no trial.
        SeedOptions? shortest = candidates.OrderBy(seeds => seeds.MatchedLength).ThenBy(seeds => seeds.Window).FirstOrDefault();
        bool shortestPasses = shortest is not null && Passes(shortest);
        return Array.Find(
            candidates, seeds => seeds == shortest ? shortestPasses : (shortestPasses || seeds.Window < shortest!.Window) && Passes(seeds));

        bool Passes(SeedOptions seeds) => sample.CoveredBy(seeds) >= LeastCovered;
    }
}
