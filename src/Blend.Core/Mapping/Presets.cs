using Blend.Alignment;
using Blend.Chaining;
using Blend.Indexing;
using Blend.Mapping.ShortReads;
using Blend.Mapping.Splicing;
using Blend.Seeding;

namespace Blend.Mapping;

/// <summary>Option values for one kind of data.</summary>
internal sealed record Preset(string Name, string Purpose, MapOptions Options);

/// <summary>The values behind <c>-x</c>. docs/presets.md gives the measurements that chose the seeds.</summary>
internal static class Presets
{
    private static readonly MapOptions Noisy = new(new SeedOptions(SeedKind.Immediate, 13, 12, 3, 32));

    private static readonly MapOptions Accurate = new(new SeedOptions(SeedKind.Immediate, 17, 30, 3, 40))
    {
        Repeats = new RepeatOptions(Floor: 50, Ceiling: 500),
        Chains = new ChainOptions { MaxGap = 10_000 },
    };

    private static readonly MapOptions Overlap = Noisy with
    {
        AllVersusAll = true,
        SkipsDual = true,
        Rescue = new RescueOptions(Distance: 0),
        Chains = new ChainOptions { MinScore = 100, LongBandwidth = 500 },
    };

    public static IReadOnlyList<Preset> All { get; } =
    [
        new("map-ont", "Nanopore reads to a reference", Noisy),
        new("lr:hq", "accurate Nanopore reads (Q20 and up) to a reference", Accurate),
        new("map-hifi", "PacBio HiFi reads to a reference", Accurate with
        {
            Seeds = Accurate.Seeds with { Window = 40 },
            Alignment = new AlignmentOptions { Scoring = new Scoring(1, 4, 6, 2, 26, 1), MinPeakScore = 200 },
        }),
        new("map-pb", "PacBio CLR reads to a reference", Noisy with { Seeds = new SeedOptions(SeedKind.Immediate, 15, 10, 3, 38, true) }),
        new("ava-hifi", "overlaps of PacBio HiFi reads", Overlap with { Seeds = new SeedOptions(SeedKind.Strobemers, 25, 100, 3, 50) }),
        new("ava-ont", "overlaps of Nanopore reads", Overlap with
        {
            Seeds = new SeedOptions(SeedKind.Immediate, 13, 15, 3, 32),
            Chains = Overlap.Chains with { MinScore = 70, Bandwidth = 2000, LongBandwidth = 2000 },
        }),
        new("ava-pb", "overlaps of PacBio CLR reads", Overlap with { Seeds = new SeedOptions(SeedKind.Immediate, 15, 9, 3, 38, true) }),
        .. ShortReadOptions.Presets,
        .. SpliceSetup.Presets,
    ];

    public static Preset Default => All[0];

    public static Preset? Find(string name) => All.FirstOrDefault(preset => preset.Name == name);
}
