using Blend.Simulation;

namespace Blend.Compare.Inputs;

/// <summary>The small, fixed inputs of the demo and of the end-to-end checks.</summary>
internal static class Fixtures
{
    private const string Contig = Dataset.Contig;

    private static readonly StructuralVariant[] EndToEndVariants =
    [
        new(VariantKind.Deletion, Position: 25_000, Length: 60),
        new(VariantKind.Insertion, Position: 45_000, Length: 70),
        new(VariantKind.Deletion, Position: 65_000, Length: 500),
        new(VariantKind.Insertion, Position: 85_000, Length: 600),
        new(VariantKind.Inversion, Position: 110_000, Length: 4_000),
        new(VariantKind.Deletion, Position: 140_000, Length: 5_000),
        new(VariantKind.Insertion, Position: 170_000, Length: 3_000),
    ];

    public static void WriteSample(string folder)
    {
        var random = new SeededRandom(2);
        string genome = Genomes.WithRepeats(random, 80_000);
        SequenceFiles.WriteFasta($"{folder}/genome.fa", (Contig, genome));
        SequenceFiles.WriteFastq($"{folder}/hifi.fq.gz",
            ReadSimulator.Sample(random, Contig, genome, ErrorModel.Hifi, meanLength: 10_000, depth: 16));
        SequenceFiles.WriteFastq($"{folder}/ont.fq.gz",
            ReadSimulator.Sample(random, Contig, genome, ErrorModel.Ont, meanLength: 6_000, depth: 4));
    }

    /// <summary>A reference, a donor with known variants, and the donor's reads from three sequencers.</summary>
    public static void WriteEndToEnd(string folder)
    {
        var random = new SeededRandom(3);
        string reference = Genomes.WithRepeats(random, 200_000);
        var donor = Donor.Plant(random, reference, EndToEndVariants);

        // The decoy comes first so that a mix-up of contig numbers or offsets shows.
        SequenceFiles.WriteFasta($"{folder}/reference.fa", ("decoy", Genomes.Random(random, 20_000)), (Contig, reference));
        SequenceFiles.WriteFasta($"{folder}/donor.fa", ("donor", donor.Bases));
        File.WriteAllLines(
            $"{folder}/variants.tsv",
            donor.Variants.Select(variant => string.Join('\t', Contig, variant.Position, variant.VcfType, variant.Length)));

        WriteReads("hifi", ErrorModel.Hifi, depth: 25);
        WriteReads("ont", ErrorModel.Ont, depth: 30);
        WriteReads("pb", ErrorModel.Clr, depth: 10);

        void WriteReads(string name, ErrorModel errors, double depth) => SequenceFiles.WriteFastq(
            $"{folder}/{name}.fq", ReadSimulator.Sample(random, "donor", donor.Bases, errors, meanLength: 12_000, depth));
    }
}
