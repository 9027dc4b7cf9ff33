namespace Blend.Indexing;

/// <summary>When a seed is too frequent to use.</summary>
/// <param name="TopFraction">The share of distinct seeds that count as repeats.</param>
/// <param name="Floor">The least that the cut-off may be.</param>
/// <param name="Ceiling">The most that the cut-off may be.</param>
/// <param name="Fixed">A cut-off to use as it is, or 0 to derive one.</param>
internal sealed record RepeatOptions(double TopFraction = 0.0002, int Floor = 10, int Ceiling = 1_000_000, int Fixed = 0)
{
    /// <summary>The most occurrences that a seed may have.</summary>
    public int CutOff(OccurrenceHistogram histogram) =>
        Fixed > 0 ? Fixed : Math.Max(Floor, (int)Math.Min(Ceiling, histogram.CountBelowTop(TopFraction) + 1L));
}
