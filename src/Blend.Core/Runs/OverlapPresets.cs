using Blend.Chaining;
using Blend.Mapping.Search;
using Blend.Seeding;

namespace Blend.Runs;

/// <summary>The presets that compare reads with each other.</summary>
internal static class OverlapPresets
{
    public static Preset[] All { get; } =
    [
        // minimap2 has no such preset. Its seeds here are those of the BLEND paper's baseline.
        new("ava-hifi", "overlaps of PacBio HiFi reads",
            Overlap(new(SeedKind.Strobemers, 25, 100, 3, 50) { StandsFor = SeedOptions.Minimizers(21, 14, true) }, bandwidth: 500)),
        new("ava-ont", "overlaps of Nanopore reads", Overlap(Nanopore, bandwidth: 2000)),
        new("ava-pb", "overlaps of PacBio CLR reads",
            Overlap(new(SeedKind.Immediate, 15, 9, 3, 38, true) { StandsFor = SeedOptions.Minimizers(19, 5, true) }, bandwidth: 500)),
    ];

    // Nanopore reads run from 1 to over 15 % error, and no one kind of seed suits them all. Long seeds in a narrow window are for
    // noisy reads of a large genome, where short ones match mostly by chance.
    private static SeedOptions Nanopore => Seeds(15, 5) with
    {
        StandsFor = SeedOptions.Minimizers(15, 5),
        Sparser =
        [
            Seeds(21, 30),
            Seeds(19, 15), Seeds(17, 15), Seeds(15, 15),
            Seeds(19, 9), Seeds(17, 9), Seeds(15, 9),
            Seeds(19, 5), Seeds(17, 5),
        ],
    };

    // Three overlapping items. The hash has two more bits than the bases, so that its collisions add few chance matches.
    private static SeedOptions Seeds(int length, int window) => new(SeedKind.Immediate, length - 2, window, 3, (2 * length) + 2);

    private static MapOptions Overlap(SeedOptions seeds, int bandwidth) => new(seeds)
    {
        AllVersusAll = true,
        SkipsDual = true,
        Rescue = new RescueOptions(Distance: 0),
        Chains = new ChainOptions { MinScore = 100, Bandwidth = bandwidth, LongBandwidth = bandwidth },
    };
}
