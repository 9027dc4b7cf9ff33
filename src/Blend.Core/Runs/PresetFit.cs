using System.Globalization;
using Blend.Hits;
using Blend.ShortReads;

namespace Blend.Runs;

/// <summary>Notices data that does not fit its preset.</summary>
internal static class PresetFit
{
    private const int FewestReads = 20, ShortRead = 300, LongRead = 2000, ManyTargets = 100;

    // Above what accurate reads show, even against another individual's genome.
    private const double NoisyPercent = 3;

    private const int TurnedAwayOneIn = 5;

    // From this window up, seeds are too sparse for noisy reads.
    private const int SparseWindow = 30;

    /// <summary>What seems wrong and what to do about it, or null. Flags may have changed the preset, so the options decide.</summary>
    public static string? Advice(Preset preset, MapOptions options, QueryTally tally, (int Count, long Bases) targets)
    {
        // No option marks the queries as contigs, which may be of any length and divergence.
        if (tally.Queries == 0 || targets.Count == 0 || preset.Name.StartsWith("asm", StringComparison.Ordinal))
            return null;
        long queryLength = tally.Bases / tally.Queries, targetLength = targets.Bases / targets.Count;
        if (!options.RecognisesQueries && targets.Count >= ManyTargets && queryLength > 10 * targetLength)
            return $"the queries average {queryLength} bases and the targets {targetLength}; if they are swapped, put the reference first";
        return tally.Queries < FewestReads ? null : OnLength(preset, options, queryLength) ?? OnNoise(preset, options, tally);
    }

    /// <summary>What to say if many of a run's reads had only hits that the evidence spoke against, or null.</summary>
    public static string? OnTurnedAway(long turnedAway, long reads) => reads >= FewestReads && turnedAway * TurnedAwayOneIn >= reads
        ? $"{100 * turnedAway / reads} % of the reads are unmapped because they match only distantly or in part; that is usual for "
            + "off-target reads, but if they are ancient or from another species, try --sensitive"
        : null;

    private static string? OnLength(Preset preset, MapOptions options, long length) => (options.ShortReads.Kind, length) switch
    {
        (ShortReadKind.None, <= ShortRead)
            when preset.Options.ShortReads.Kind == ShortReadKind.None && !options.RecognisesQueries && !options.Splice.IsOn =>
            $"the reads average {length} bases, which is short for {preset.Name}; try -x sr",
        (ShortReadKind.Dna, >= LongRead) =>
            $"the reads average {length} bases, which is long for {preset.Name}; try -x map-ont or -x map-hifi",
        (ShortReadKind.Rna, >= LongRead) =>
            $"the reads average {length} bases, which is long for {preset.Name}; try -x splice or -x splice:hq",
        _ => null,
    };

    private static string? OnNoise(Preset preset, MapOptions options, QueryTally tally)
    {
        if (options.Seeds.Window < SparseWindow)
            return null;
        string seeds = $"{preset.Name} at -w {options.Seeds.Window}";
        string fix = options.AllVersusAll ? "try -x ava-ont or -x ava-pb" : "try -x map-ont or -x map-pb";
        if (preset.Options.Seeds.Window < SparseWindow)
            fix = "try a smaller -w";
        double percent = 100 * tally.DivergenceSum / Math.Max(1, tally.WithHits);
        if (percent > NoisyPercent)
            return string.Create(CultureInfo.InvariantCulture, $"hits differ by about {percent:F0} %, which is noisy for {seeds}; {fix}");
        bool fewOverlap = options.AllVersusAll && tally.WithHits < tally.Queries / 4;
        return fewOverlap ? $"few reads overlap; if they are too noisy for {seeds}, {fix}" : null;
    }
}
