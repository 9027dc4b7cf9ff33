using Blend.Compare.Inputs;
using Blend.Compare.Running;
using Blend.Compare.Scoring;
using Blend.Simulation;

namespace Blend.Compare;

/// <summary>Every case. No name is the start of another, so that each can be chosen alone.</summary>
internal static class Cases
{
    // minimap2 2.24 has no ava-hifi and no lr:hq. These are the BLEND paper's baseline and later versions' definition.
    private const string HifiPeer = "-x ava-pb -Hk21 -w14";
    private const string Q20Peer = "-cx map-ont -k19 -w19 -U50,500 -g10k";

    // Few seeds make minimap2 several times faster on HiFi reads, and a fair comparison shows that too.
    private const string SparseHifiPeer = "-x ava-pb -k28 -w150";

    // Substitutions alone, so that a read's expected identity is the same under any definition.
    private const double IdentityDivergence = 0.03;

    private static readonly Shotgun Hifi = new(GenomeLength: 1_000_000, ErrorModel.Hifi, MeanLength: 15_000, Depth: 30);
    private static readonly Shotgun Ont = Hifi with { Errors = ErrorModel.Ont, MeanLength = 12_000 };
    private static readonly Shotgun Clr = Hifi with { Errors = ErrorModel.Clr, MeanLength = 10_000 };
    private static readonly Shotgun Mapped = Hifi with { GenomeLength = 20_000_000, Depth = 3 };

    public static IReadOnlyList<Case> All { get; } =
    [
        new("ava-hifi-plain", Hifi, "-x ava-hifi", HifiPeer, SparseHifiPeer),
        new("ava-hifi-gzip", Hifi, "-x ava-hifi", HifiPeer) { Compression = Compression.Gzip },
        new("ava-hifi-bgzf", Hifi, "-x ava-hifi", HifiPeer) { Compression = Compression.Bgzf },
        new("ava-hifi-noisy", Hifi with { Errors = ErrorModel.Hifi.WithRate(0.01) }, "-x ava-hifi", HifiPeer),
        new("ava-hifi-shallow", Hifi with { Depth = 10 }, "-x ava-hifi", HifiPeer),
        new("ava-hifi-short", Hifi with { MeanLength = 5_000 }, "-x ava-hifi", HifiPeer),
        new("ava-ont-plain", Ont, "-x ava-ont", "-x ava-ont"),
        new("ava-ont-noisy", Ont with { Errors = ErrorModel.Ont.WithRate(0.12) }, "-x ava-ont", "-x ava-ont"),
        new("ava-pb", Clr, "-x ava-pb", "-x ava-pb"),
        new("ava-scale-1x", Hifi with { GenomeLength = 400_000, Depth = 15 }, "-x ava-hifi", HifiPeer),
        new("ava-scale-10x", Hifi with { GenomeLength = 4_000_000, Depth = 15 }, "-x ava-hifi", HifiPeer),
        new("ava-amplicon", new Amplicon(Length: 5_000, ErrorModel.Hifi, Copies: 1_000), "-x ava-hifi"),
        new("ava-satellite", Hifi with { GenomeLength = 300_000, Source = ReadSource.Satellite }, "-x ava-hifi"),

        new("map-hifi", Mapped, "-cx map-hifi", "-cx map-hifi"),
        new("map-q20", Mapped with { Errors = ErrorModel.Q20 }, "-cx lr:hq", Q20Peer),
        new("map-ont", Mapped with { Errors = ErrorModel.Ont }, "-cx map-ont", "-cx map-ont"),
        new("map-pb", Mapped with { Errors = ErrorModel.Clr }, "-cx map-pb", "-cx map-pb"),
        new("map-foreign", Mapped with { Errors = ErrorModel.Ont, Source = ReadSource.Foreign }, "-cx map-ont", "-cx map-ont"),
        new("map-atat", new TandemArray(Unit: "AT", Length: 200_000), "-c"),
        new("map-megabase", new SingleRead(Length: 1_000_000, ErrorModel.Ont.WithRate(0.09)), "-cx map-ont", "-cx map-ont"),

        new("ani-reads", Mapped with { Errors = new(IdentityDivergence, 0, 0), MeanLength = 8_000 }, "ani --pi 90", "-x map-ont")
        {
            Scorer = (reads, _) => new IdentityScorer(reads, 1 - IdentityDivergence),
        },
        new("ends-hifi", new DraftAssembly(Mapped with { Depth = 10 }), "ends", "-x map-hifi --secondary=no")
        {
            Scorer = (reads, contigs) => new EndScorer(reads, contigs),
        },
    ];

    /// <summary>The cases that match any prefix, in the table's order, or all of them if no prefix is given.</summary>
    public static IReadOnlyList<Case> StartingWith(IReadOnlyList<string> prefixes)
    {
        static bool Matches(Case candidate, string prefix) => candidate.Name.StartsWith(prefix, StringComparison.Ordinal);

        if (prefixes.FirstOrDefault(prefix => !All.Any(candidate => Matches(candidate, prefix))) is { } unknown)
            throw new CompareException($"'{unknown}' is neither an option nor the start of a case's name: see --help and --list");
        return prefixes.Count == 0 ? All : [.. All.Where(candidate => prefixes.Any(prefix => Matches(candidate, prefix)))];
    }
}
