using Blend.Indexing;
using Blend.Seeding;

namespace Blend.Mapping.Search;

/// <summary>Tells the seeds of unique sequence from those of repeats.</summary>
internal static class Uniqueness
{
    /// <summary>A seed with at most so many occurrences is rare, since unique sequence may have a duplicate or two.</summary>
    public const int MostOfRare = 3;

    // A short seed also has chance matches: in a real genome, whose words are far from equally common, up to about five times their mean.
    private const int ChanceSpread = 5;

    public static int MostOccurrencesIfUnique(this Reference reference, SeedOptions seeds) => (int)Math.Min(
        reference.CutOff, MostOfRare + (ChanceSpread * 2.0 * reference.Catalog.Extents.Total / Math.Pow(4, seeds.MatchedLength)));
}
