using Blend.Alignment;
using Blend.Chaining;
using Blend.Seeding;
using Blend.ShortReads;
using Blend.Splicing;
using Blend.Writing;

namespace Blend.Runs;

/// <summary>The presets for reads of transcripts.</summary>
internal static class SplicePresets
{
    private static readonly MapOptions Noisy = new(new SeedOptions(SeedKind.Immediate, 13, 5, 3, 32))
    {
        Chains = new ChainOptions { MaxGap = 2000, MaxPredecessors = 2048 },
        Alignment = new AlignmentOptions { Scoring = new Scoring(1, 2, 2, 1, 32, 0), ZDrop = 200, InversionZDrop = 100 },
        Splice = new SpliceOptions { IsOn = true, Sense = TranscriptSense.Both, NonCanonicalCost = 9 },
    };

    private static readonly MapOptions Accurate = Noisy with
    {
        Alignment = Noisy.Alignment with { Scoring = new Scoring(1, 4, 6, 1, 24, 0) },
        Splice = Noisy.Splice with { NonCanonicalCost = 5 },
    };

    public static Preset[] All { get; } =
    [
        new("splice", "noisy long RNA or cDNA reads to a genome", Noisy),
        new("cdna", "the same as splice", Noisy),
        new("splice:hq", "accurate transcripts, such as Iso-Seq, to a genome", Accurate),
        new("splice:sr", "short RNA-seq reads to a genome", Accurate with
        {
            Chains = Accurate.Chains with { MinScore = 25 },
            Alignment = Accurate.Alignment with { MinPeakScore = 40 },
            ShortReads = ShortReadOptions.Paired with { Kind = ShortReadKind.Rna, Pairing = Pairing.Weak },
            Output = new OutputOptions { Secondaries = false },
        }),
    ];
}
