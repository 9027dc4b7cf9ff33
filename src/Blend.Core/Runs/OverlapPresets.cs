using Blend.Chaining;
using Blend.Mapping.Search;
using Blend.Seeding;

namespace Blend.Runs;

/// <summary>The presets that compare reads with each other.</summary>
internal static class OverlapPresets
{
    private static readonly MapOptions Overlap = new(new SeedOptions(SeedKind.Immediate, 13, 12, 3, 32))
    {
        AllVersusAll = true,
        SkipsDual = true,
        Rescue = new RescueOptions(Distance: 0),
        Chains = new ChainOptions { MinScore = 100, LongBandwidth = 500 },
    };

    public static Preset[] All { get; } =
    [
        new("ava-hifi", "overlaps of PacBio HiFi reads", Overlap with { Seeds = new SeedOptions(SeedKind.Strobemers, 25, 100, 3, 50) }),
        new("ava-ont", "overlaps of Nanopore reads", Overlap with
        {
            Seeds = new SeedOptions(SeedKind.Immediate, 13, 15, 3, 32),
            Chains = Overlap.Chains with { MinScore = 70, Bandwidth = 2000, LongBandwidth = 2000 },
        }),
        new("ava-pb", "overlaps of PacBio CLR reads", Overlap with { Seeds = new SeedOptions(SeedKind.Immediate, 15, 9, 3, 38, true) }),
    ];
}
