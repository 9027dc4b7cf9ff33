using Blend.Alignment;
using Blend.Chaining;
using Blend.Formats;
using Blend.Indexing;
using Blend.Seeding;

namespace Blend.Mapping.ShortReads;

/// <summary>The kind of short read that a run expects.</summary>
internal enum ShortReadKind
{
    None,

    /// <summary>Genomic reads, which are placed by a vote on diagonals in place of chaining.</summary>
    Dna,

    /// <summary>Reads of transcripts, which are chained, since an intron changes the diagonal.</summary>
    Rna,
}

/// <summary>How much one mate's placement says about the other's.</summary>
internal enum Pairing
{
    /// <summary>Nothing, and no pair is marked as proper.</summary>
    None,

    /// <summary>Each mate is searched for alone, and the pair is chosen among their hits.</summary>
    Weak,

    /// <summary>Each mate is also searched for beside the other's hits.</summary>
    Strong,
}

/// <summary>How short reads, single or paired, are mapped.</summary>
internal sealed record ShortReadOptions
{
    /// <summary>Mates are paired, whichever mapper finds their hits.</summary>
    public static ShortReadOptions Paired { get; } = new() { ReadsMates = true };

    public static Preset[] Presets =>
        [new("sr", "short genomic reads, single or paired, to a reference", Genomic), new("short", "the same as sr", Genomic)];

    public ShortReadKind Kind { get; init; }

    /// <summary>Whether two query files, or neighbours of one name in a single file, are mates.</summary>
    public bool ReadsMates { get; init; }

    public Pairing Pairing { get; init; } = Pairing.Strong;

    /// <summary>The longest fragment of a proper pair, unless the gap between its mates is one that a chain may have.</summary>
    public int MaxFragment { get; init; } = 800;

    private static MapOptions Genomic => new(new SeedOptions(SeedKind.Immediate, 18, 10, 3, 40))
    {
        Repeats = new RepeatOptions(Fixed: 1000),
        Rescue = new RescueOptions(RetryCutOff: 5000),
        Chains = new ChainOptions { MaxGap = 100, Bandwidth = 100, LongBandwidth = 100, MinAnchors = 1, MinScore = 25 },
        Selection = new SelectionOptions { SecondaryRatio = 0.5, MaxSecondaries = 20 },
        Alignment = new AlignmentOptions
        {
            Scoring = new Scoring(2, 8, 12, 2, 32, 1),
            ZDrop = 100,
            InversionZDrop = 100,
            MinPeakScore = 40,
            EndBonus = 10,
        },
        ShortReads = Paired with { Kind = ShortReadKind.Dna },
        Output = new OutputOptions { Secondaries = false },
    };
}
