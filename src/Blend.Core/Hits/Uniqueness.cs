using Blend.Indexing;
using Blend.Seeding;

namespace Blend.Hits;

/// <summary>Tells the seeds of unique sequence from those of repeats.</summary>
internal static class Uniqueness
{
    /// <summary>A seed with at most so many occurrences is rare, since unique sequence may have a duplicate or two.</summary>
    public const int MostOfRare = 3;

    // In a real genome, whose words are far from equally common, a seed has up to about five times the mean of chance matches.
    private const int ChanceSpread = 5;

    /// <summary>The matches that a seed may have by chance alone.</summary>
    public static int ChanceOccurrences(this Reference reference, SeedOptions seeds) =>
        (int)Math.Min(reference.CutOff, ChanceSpread * 2.0 * reference.Catalog.Extents.Total / Math.Pow(4, seeds.MatchedLength));
}
