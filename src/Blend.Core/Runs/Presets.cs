using Blend.Alignment;
using Blend.Chaining;
using Blend.Hits;
using Blend.Indexing;
using Blend.Mapping.Search;
using Blend.Seeding;
using Blend.ShortReads;
using Blend.Splicing;
using Blend.Writing;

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

    private static readonly MapOptions NoisyRna = new(new SeedOptions(SeedKind.Immediate, 13, 5, 3, 32))
    {
        Chains = new ChainOptions { MaxGap = 2000, MaxPredecessors = 2048 },
        Alignment = new AlignmentOptions { Scoring = new Scoring(1, 2, 2, 1, 32, 0), ZDrop = 200, InversionZDrop = 100 },
        Splice = new SpliceOptions { IsOn = true, Sense = TranscriptSense.Both, NonCanonicalCost = 9 },
    };

    private static readonly MapOptions AccurateRna = NoisyRna with
    {
        Alignment = NoisyRna.Alignment with { Scoring = new Scoring(1, 4, 6, 1, 24, 0) },
        Splice = NoisyRna.Splice with { NonCanonicalCost = 5 },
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
        // minimap2 has no such preset. Its seeds here are those of the BLEND paper's baseline.
        new("ava-hifi", "overlaps of PacBio HiFi reads",
            Overlap(new(SeedKind.Strobemers, 25, 100, 3, 50) { StandsFor = SeedOptions.Minimizers(21, 14, true) }, bandwidth: 500)),
        new("ava-ont", "overlaps of Nanopore reads", Overlap(NanoporeOverlapSeeds, bandwidth: 2000)),
        new("ava-pb", "overlaps of PacBio CLR reads",
            Overlap(new(SeedKind.Immediate, 15, 9, 3, 38, true) { StandsFor = SeedOptions.Minimizers(19, 5, true) }, bandwidth: 500)),
        new("sr", "short genomic reads, single or paired, to a reference", Short),
        new("short", "the same as sr", Short),
        new("splice", "noisy long RNA or cDNA reads to a genome", NoisyRna),
        new("cdna", "the same as splice", NoisyRna),
        new("splice:hq", "accurate transcripts, such as Iso-Seq, to a genome", AccurateRna),
        new("splice:sr", "short RNA-seq reads to a genome", AccurateRna with
        {
            Chains = AccurateRna.Chains with { MinScore = 25 },
            Alignment = AccurateRna.Alignment with { MinPeakScore = 40 },
            ShortReads = ShortReadOptions.Paired with { Kind = ShortReadKind.Rna, Pairing = Pairing.Weak },
            Output = new OutputOptions { Secondaries = false },
        }),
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

    // Nanopore reads run from 1 to over 15 % error, and no one kind of seed suits them all. Long seeds in a narrow window are for
    // noisy reads of a large genome, where short ones match mostly by chance.
    private static SeedOptions NanoporeOverlapSeeds => TrialSeeds(15, 5) with
    {
        StandsFor = SeedOptions.Minimizers(15, 5),
        Sparser =
        [
            TrialSeeds(21, 30),
            TrialSeeds(19, 15), TrialSeeds(17, 15), TrialSeeds(15, 15),
            TrialSeeds(19, 9), TrialSeeds(17, 9), TrialSeeds(15, 9),
            TrialSeeds(19, 5), TrialSeeds(17, 5),
        ],
    };

    // Three overlapping items. The hash has two more bits than the bases, so that its collisions add few chance matches.
    private static SeedOptions TrialSeeds(int length, int window) => new(SeedKind.Immediate, length - 2, window, 3, (2 * length) + 2);

    private static MapOptions Overlap(SeedOptions seeds, int bandwidth) => new(seeds)
    {
        AllVersusAll = true,
        SkipsDual = true,
        Rescue = new RescueOptions(Distance: 0),
        Chains = new ChainOptions { MinScore = 100, Bandwidth = bandwidth, LongBandwidth = bandwidth },
    };
}
