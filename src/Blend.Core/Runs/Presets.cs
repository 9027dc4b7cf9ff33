using Blend.Alignment;
using Blend.Chaining;
using Blend.Hits;
using Blend.Indexing;
using Blend.Mapping.Search;
using Blend.Seeding;

namespace Blend.Runs;

/// <summary>Option values for one kind of data.</summary>
internal sealed record Preset(string Name, string Purpose, MapOptions Options);

/// <summary>The values behind <c>-x</c>. docs/reference/presets.md lists them.</summary>
internal static class Presets
{
    private static readonly MapOptions Noisy = new(Seeds(13, 12, 32, SeedOptions.Minimizers(15, 10)));

    private static readonly MapOptions Accurate = new(Seeds(17, 30, 40, SeedOptions.Minimizers(19, 19)))
    {
        Repeats = new RepeatOptions(Floor: 50, Ceiling: 500),
        Chains = new ChainOptions { MaxGap = 10_000 },
        Evidence = new EvidenceOptions { ErrorRate = 0.03 },
    };

    private static readonly MapOptions HiFi = Accurate with
    {
        Seeds = Accurate.Seeds with { Window = 40 },
        Alignment = new AlignmentOptions { Scoring = new Scoring(1, 4, 6, 2, 26, 1), MinPeakScore = 200 },
    };

    private static readonly MapOptions Clr = Noisy with
    {
        Seeds = Seeds(15, 10, 38, SeedOptions.Minimizers(19, 10, true)),
        Evidence = new EvidenceOptions { ErrorRate = 0.12 },
    };

    public static IReadOnlyList<Preset> All { get; } =
    [
        new("map-ont", "Nanopore reads to a reference", Noisy),
        new("lr", "the same as map-ont", Noisy),
        new("lr:hq", "accurate Nanopore reads (Q20 and up) to a reference", Accurate),
        new("map-hifi", "PacBio HiFi reads to a reference", HiFi),
        new("map-ccs", "the same as map-hifi", HiFi),
        new("map-pb", "PacBio CLR reads to a reference", Clr),
        new("map10k", "the same as map-pb", Clr),
        new("map-iclr", "Illumina Complete Long Reads to a reference", Noisy with
        {
            Seeds = Seeds(17, 12, 40, SeedOptions.Minimizers(19, 10)),
            Alignment = new AlignmentOptions { Scoring = new Scoring(2, 6, 10, 2, 50, 1) { Transition = 4 } },
        }),
        new("map-iclr-prerender", "Illumina Complete Long Reads before rendering, rich in transitions", Noisy with
        {
            Alignment = new AlignmentOptions { Scoring = new Scoring(2, 6, 10, 2, 50, 1) { Transition = 1 } },
        }),
        new("lr:hqae", "accurate reads to their own assembly, to evaluate it", Noisy with
        {
            Seeds = Seeds(23, 51, 50, SeedOptions.Minimizers(25, 51)),
            Repeats = Accurate.Repeats,
            Rescue = new RescueOptions(Distance: 200),
            Chains = new ChainOptions { GapCostScale = 5 },
            Selection = new SelectionOptions { MaxSecondaries = 100 },
        }),
        new("asm5", "an assembly to a reference, at about 0.1 % divergence", Assembly(19, new Scoring(1, 19, 39, 3, 81, 1))),
        new("asm10", "an assembly to a reference, at about 1 % divergence", Assembly(19, new Scoring(1, 9, 16, 2, 41, 1))),
        new("asm20", "an assembly to a reference, at several % divergence", Assembly(10, new Scoring(1, 4, 6, 2, 26, 1)) with
        {
            Evidence = new EvidenceOptions { MismatchRate = 0.06, ErrorRate = 0.06 },
        }),
        .. OverlapPresets.All,
        .. ShortReadPresets.All,
        .. SplicePresets.All,
    ];

    public static Preset Default => All[0];

    public static Preset? Find(string name) => All.FirstOrDefault(preset => preset.Name == name);

    private static SeedOptions Seeds(int itemLength, int window, int bits, SeedOptions inMinimap2) =>
        new(SeedKind.Immediate, itemLength, window, 3, bits, inMinimap2.CompressHomopolymers) { StandsFor = inMinimap2 };

    private static MapOptions Assembly(int window, Scoring scoring) => Accurate with
    {
        Seeds = Seeds(17, window, 40, SeedOptions.Minimizers(19, window)),
        Chains = Accurate.Chains with { Bandwidth = 1000, LongBandwidth = 100_000 },
        Selection = new SelectionOptions { MaxSecondaries = 50 },
        Alignment = new AlignmentOptions { Scoring = scoring, ZDrop = 200, InversionZDrop = 200, MinPeakScore = 200 },
    };
}
