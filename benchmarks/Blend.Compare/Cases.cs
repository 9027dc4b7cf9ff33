using Blend.Compare.Inputs;
using Blend.Compare.Scoring;
using Blend.Simulation;
using static Blend.Compare.Inputs.DebianExamples;

namespace Blend.Compare;

/// <summary>Every case, in groups that make a table each. No name is the start of another, so that each can be chosen alone.</summary>
internal static class Cases
{
    // minimap2 2.24 has no ava-hifi, lr:hq or splice:sr. These are the BLEND paper's baseline, and the nearest to the later presets.
    private const string HifiPeer = "-x ava-pb -Hk21 -w14";
    private const string Q20Peer = "-cx map-ont -k19 -w19 -U50,500 -g10k";
    private const string ShortSplicePeer = "-cx splice:hq -m25 -s40";

    // Few seeds make minimap2 several times faster on HiFi reads, and a fair comparison shows that too.
    private const string SparseHifiPeer = "-x ava-pb -k28 -w150";

    // Substitutions alone, so that a read's expected identity is the same under any definition.
    private const double IdentityDivergence = 0.03;

    private static readonly ErrorModel BurstyHifi = ErrorModel.Hifi.InBursts(), BurstyOnt = ErrorModel.Ont.InBursts();
    private static readonly Shotgun Hifi = new(GenomeLength: 1_000_000, ErrorModel.Hifi, MeanLength: 15_000, Depth: 30);
    private static readonly Shotgun HifiLibrary = Hifi with { Errors = BurstyHifi, Library = LibraryModel.Hifi };
    private static readonly Shotgun OntLibrary = Hifi with { Errors = BurstyOnt, Library = LibraryModel.Ont, MeanLength = 12_000 };
    private static readonly Shotgun Mapped = Hifi with { GenomeLength = 20_000_000, Depth = 3 };
    private static readonly HumanReference Human = HumanReference.WholeGenome, Arm = HumanReference.Arm(8_000_000);
    private static readonly Transcripts NoisyCdna = new(Arm, 2_000, ErrorModel.Ont), ShortRna = new(Arm, 15_000, ErrorModel.Illumina, 100);

    public static Case[] WholeGenome { get; } =
    [
        Whole("hifi", new LongReads(Human, 14_000, BurstyHifi, QualityModel.Hifi, LibraryModel.Hifi, 15_000), "-ax map-hifi"),
        Whole("ont", new LongReads(Human, 8_000, BurstyOnt, QualityModel.Ont, LibraryModel.Ont, 12_000), "-ax map-ont"),
        Whole("sr", new ShortReadSet(Human, 500_000, ErrorModel.Illumina, Length: 150, ArePaired: true), "-ax sr"),
    ];

    public static Case[] Overlaps { get; } =
    [
        new("ava-hifi-ecoli", HifiLibrary.OfEColi(), "-x ava-hifi") { PeerFlags = HifiPeer },
        new("ava-hifi-sparse", HifiLibrary.OfEColi(), "-x ava-hifi") { PeerFlags = SparseHifiPeer },
        new("ava-hifi-human", HifiLibrary with { Source = ReadSource.Human }, "-x ava-hifi") { PeerFlags = HifiPeer },
        new("ava-hifi-noisy", HifiLibrary with { Errors = BurstyHifi.WithRate(0.01) }, "-x ava-hifi") { PeerFlags = HifiPeer },
        new("ava-ont-ecoli", OntLibrary.OfEColi() with { Depth = 20 }, "-x ava-ont"),
        new("ava-ont-noisy", OntLibrary with { Errors = BurstyOnt.WithRate(0.12) }, "-x ava-ont"),
        new("ava-pb-real", new RealClr(Bases: 90_000_000, AreLocated: true), "-x ava-pb"),
    ];

    public static Case[] Real { get; } =
    [
        new("real-ont", new RealData("Ultra-long nanopore reads of *E. coli*", EColi, EColiOnt), "-cx map-ont"),
        new("real-pb", new RealClr(Bases: 30_000_000, AreLocated: false), "-cx map-pb"),
        new("real-sr", new RealData("Illumina reads of bees, to one of their viruses", BeeVirus, BeeIllumina), "-cx sr"),
        new("real-asm5", new RealData(
            "*S. aureus* contigs, to a close strain", Ragout("S.Aureus/references/COL"), Ragout("S.Aureus/usa300_contigs")), "-cx asm5"),
        new("real-asm20", new RealData(
            "Two strains of *H. pylori*", Ragout("H.Pylori/references/G27"), Ragout("H.Pylori/references/Puno120")), "-cx asm20"),
    ];

    public static Case[] Hard { get; } =
    [
        new("variants-hifi", new HardReads(Arm, 1_000, BurstyHifi), "-cx map-hifi"),
        new("variants-q20", new HardReads(Arm, 1_000, ErrorModel.Q20.InBursts()), "-cx lr:hq") { PeerFlags = Q20Peer },
        new("variants-ont", new HardReads(Arm, 1_000, BurstyOnt), "-cx map-ont"),
        new("variants-pb", new HardReads(Arm, 1_000, ErrorModel.Clr.InBursts()), "-cx map-pb"),
        new("variants-asm5", new HardReads(Arm, 1_000, ErrorModel.Divergence(0.001)), "-cx asm5"),
        new("variants-asm20", new HardReads(Arm, 1_000, ErrorModel.Divergence(0.03)), "-cx asm20"),
        new("scraps-hifi", new HardReads(Arm, 3_000, BurstyHifi, ShortLength: 300), "-cx map-hifi"),
        new("scraps-ont", new HardReads(Arm, 3_000, BurstyOnt.WithRate(0.12), ShortLength: 300), "-cx map-ont"),
        new("scraps-sr", new HardReads(Arm, 3_000, ErrorModel.Divergence(0.06), ShortLength: 120), "-cx sr"),
    ];

    public static Case[] Short { get; } =
    [
        .. from arePaired in (bool[])[true, false]
           from kind in ((int Length, double Rate)[])[(36, 0.01), (75, 0.01), (150, 0.03), (250, 0.01)]
           let reads = new ShortReadSet(HumanReference.Centromere, 10_000, ErrorModel.Illumina.WithRate(kind.Rate), kind.Length, arePaired)
           select new Case($"sr-{(arePaired ? "paired" : "single")}-{kind.Length}", reads, "-ax sr") { IsSorted = true },
    ];

    public static Case[] Spliced { get; } =
    [
        new("splice-ont", NoisyCdna, "-cx splice"),
        new("splice-guided-ont", NoisyCdna, $"-cx splice --junc-bed {InputFiles.GenesName}"),
        new("splice-hifi", NoisyCdna with { Errors = ErrorModel.Hifi }, "-cx splice:hq"),
        new("splice-sr", ShortRna, "-cx splice:sr") { PeerFlags = ShortSplicePeer },
        new("splice-guided-sr", ShortRna, $"-cx splice:sr -j {InputFiles.GenesName}")
        {
            PeerFlags = $"{ShortSplicePeer} --junc-bed {InputFiles.GenesName}",
        },
        new("splice-paired-sr", ShortRna with { Count = 50_000, ArePaired = true }, "-cx splice:sr") { PeerFlags = ShortSplicePeer },
    ];

    /// <summary>Cases for tuning a preset or probing a cap on the work, which no page shows.</summary>
    private static Case[] Unpublished { get; } =
    [
        new("ava-hifi-shallow", Hifi with { Depth = 10 }, "-x ava-hifi") { PeerFlags = HifiPeer },
        new("ava-hifi-short", Hifi with { MeanLength = 5_000 }, "-x ava-hifi") { PeerFlags = HifiPeer },
        new("ava-pb-simulated", Hifi with { Errors = ErrorModel.Clr, MeanLength = 10_000 }, "-x ava-pb"),
        new("ava-amplicon", new Amplicon(Length: 5_000, ErrorModel.Hifi, Copies: 1_000), "-x ava-hifi") { PeerFlags = null },
        new("ava-satellite", Hifi with { GenomeLength = 300_000, Source = ReadSource.Satellite }, "-x ava-hifi") { PeerFlags = null },

        new("map-hifi", Mapped, "-cx map-hifi"),
        new("map-q20", Mapped with { Errors = ErrorModel.Q20 }, "-cx lr:hq") { PeerFlags = Q20Peer },
        new("map-ont", Mapped with { Errors = ErrorModel.Ont }, "-cx map-ont"),
        new("map-pb", Mapped with { Errors = ErrorModel.Clr }, "-cx map-pb"),
        new("map-foreign", Mapped with { Errors = ErrorModel.Ont, Source = ReadSource.Foreign }, "-cx map-ont"),
        new("map-atat", new TandemArray(Unit: "AT", Length: 200_000), "-c") { PeerFlags = null },
        new("map-megabase", new SingleRead(Length: 1_000_000, ErrorModel.Ont.WithRate(0.09)), "-cx map-ont"),

        new("ani-reads", Mapped with { Errors = new(IdentityDivergence, 0, 0), MeanLength = 8_000 }, "ani --pi 90")
        {
            PeerFlags = "-x map-ont",
            Scorer = files => new IdentityScorer(files.TruthLines(), 1 - IdentityDivergence),
        },
        new("ends-hifi", new DraftAssembly(Mapped with { Depth = 10 }), "ends") { PeerFlags = "-x map-hifi --secondary=no" },
    ];

    public static Case[] All { get; } = [.. WholeGenome, .. Overlaps, .. Real, .. Hard, .. Short, .. Spliced, .. Unpublished];

    public static Case Named(string name) => All.Single(listed => listed.Name == name);

    private static Case Whole(string name, Dataset reads, string flags) =>
        new($"human-{name}", reads, flags) { IsSorted = true, IndexesApart = true };

    private static Shotgun OfEColi(this Shotgun reads) => reads with { GenomeLength = 4_600_000, Source = ReadSource.EColi };
}
