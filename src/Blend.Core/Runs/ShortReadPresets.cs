using Blend.Alignment;
using Blend.Chaining;
using Blend.Hits;
using Blend.Indexing;
using Blend.Mapping.Search;
using Blend.Seeding;
using Blend.ShortReads;
using Blend.Writing;

namespace Blend.Runs;

/// <summary>The presets for short genomic reads.</summary>
internal static class ShortReadPresets
{
    private static readonly MapOptions Short = new(new SeedOptions(SeedKind.Immediate, 18, 10, 3, 40))
    {
        Repeats = new RepeatOptions(Fixed: 1000),
        Rescue = new RescueOptions(RetryCutOff: 5000),
        Chains = new ChainOptions { MaxGap = 100, Bandwidth = 100, LongBandwidth = 100, MinAnchors = 1, MinScore = 25 },
        Evidence = new EvidenceOptions { IsForShortReads = true, ErrorRate = 0.05 },
        Selection = new SelectionOptions { SecondaryRatio = 0.5, MaxSecondaries = 20 },
        Alignment = new AlignmentOptions
        {
            Scoring = new Scoring(2, 8, 12, 2, 24, 1),
            ZDrop = 100,
            InversionZDrop = 100,
            MinPeakScore = 40,
            EndBonus = 10,
        },
        ShortReads = ShortReadOptions.Paired with { Kind = ShortReadKind.Dna },
        Output = new OutputOptions { Secondaries = false },
    };

    public static Preset[] All { get; } =
    [
        new("sr", "short genomic reads, single or paired, to a reference", Short),
        new("short", "the same as sr", Short),
    ];
}
