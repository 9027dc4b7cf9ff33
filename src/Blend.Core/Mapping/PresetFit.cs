using System.Globalization;

namespace Blend.Mapping;

/// <summary>Notices data that does not fit its preset.</summary>
internal static class PresetFit
{
    private const int FewestReads = 20, ShortRead = 300, LongRead = 2000, ManyTargets = 100;

    // Above what accurate reads show, even against another individual's genome.
    private const double Noisy = 0.03;

    /// <summary>What seems wrong and what to do about it, or null.</summary>
    public static string? Advice(string preset, QueryTally tally, (int Count, long Bases) targets)
    {
        if (tally.Queries == 0 || targets.Count == 0)
            return null;
        long queryLength = tally.Bases / tally.Queries, targetLength = targets.Bases / targets.Count;
        bool overlaps = preset.StartsWith("ava-", StringComparison.Ordinal);
        bool mapsLongReads = preset.StartsWith("map", StringComparison.Ordinal) || preset.StartsWith("lr:", StringComparison.Ordinal);
        if ((mapsLongReads || preset == "sr") && targets.Count >= ManyTargets && queryLength > 10 * targetLength)
            return $"the queries average {queryLength} bases and the targets {targetLength}; if the files are swapped, put the reference first";
        if (tally.Queries < FewestReads)
            return null;
        if (mapsLongReads && queryLength <= ShortRead)
            return $"the reads average {queryLength} bases, which is short for {preset}; try -x sr";
        if (preset is "sr" or "short" && queryLength >= LongRead)
            return $"the reads average {queryLength} bases, which is long for {preset}; try -x map-ont or -x map-hifi";
        if (preset is not ("map-hifi" or "lr:hq" or "ava-hifi"))
            return null;

        string fix = overlaps ? "try -x ava-ont or -x ava-pb" : "try -x map-ont or -x map-pb";
        double divergence = tally.DivergenceSum / Math.Max(1, tally.WithHits);
        if (divergence > Noisy)
            return string.Create(CultureInfo.InvariantCulture,
                $"hits differ by about {100 * divergence:F0} %, which is noisy for {preset}; {fix}");
        return overlaps && tally.WithHits < tally.Queries / 4 ? $"few reads overlap; if they are too noisy for {preset}, {fix}" : null;
    }
}
