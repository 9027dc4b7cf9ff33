using Blend.Simulation;

namespace Blend.Tests.Simulation;

public class GeneratorTests
{
    private static readonly ErrorModel Flawless = new(0, 0, 0);

    [Fact]
    public void The_random_stream_is_that_of_SplitMix64()
    {
        var random = new SeededRandom(0);

        ulong[] stream = [random.NextUInt64(), random.NextUInt64(), random.NextUInt64()];

        stream.Should().Equal(0xE220A8397B1DCDAF, 0x6E789E6AA1B965F4, 0x06C45D188009454F);
    }

    [Fact]
    public void Reverse_complement_keeps_case_and_ambiguous_bases() =>
        Dna.ReverseComplement("AACgtN").Should().Be("NacGTT");

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(60)]
    [InlineData(5_000)]
    [InlineData(100_000)]
    public void Genomes_have_the_length_asked_for(int length)
    {
        var random = new SeededRandom(1);

        Genomes.WithRepeats(random, length).Should().HaveLength(length).And.MatchRegex("^[ACGT]*$");
        Genomes.Satellite(random, length, unitLength: 171, divergence: 0.02).Should().HaveLength(length);
    }

    [Fact]
    public void Only_the_genome_with_repeats_has_repeated_words()
    {
        static int RepeatedWords(string genome) =>
            Enumerable.Range(0, genome.Length - 24).CountBy(start => genome.Substring(start, 24)).Count(word => word.Value > 1);

        RepeatedWords(Genomes.Random(new SeededRandom(1), 100_000)).Should().Be(0);
        RepeatedWords(Genomes.WithRepeats(new SeededRandom(1), 100_000)).Should().BeInRange(500, 20_000);
    }

    [Fact]
    public void Each_kind_of_error_comes_at_its_stated_rate()
    {
        var random = new SeededRandom(2);
        string genome = Genomes.Random(random, 500_000);

        string substituted = new ErrorModel(0.02, 0, 0).Apply(random, genome);

        substituted.Zip(genome).Count(pair => pair.First != pair.Second).Should().BeCloseTo(10_000, 500);
        new ErrorModel(0, 0.02, 0).Apply(random, genome).Length.Should().BeCloseTo(510_000, 500);
        new ErrorModel(0, 0, 0.02).Apply(random, genome).Length.Should().BeCloseTo(490_000, 500);
    }

    [Fact]
    public void Indels_favour_homopolymers()
    {
        static int Deleted(string bases) => bases.Length - new ErrorModel(0, 0, 0.01).Apply(new SeededRandom(3), bases).Length;

        Deleted(new string('A', 100_000)).Should().BeGreaterThan(3 * Deleted(string.Concat(Enumerable.Repeat("ACGT", 25_000))));
    }

    [Fact]
    public void A_scaled_model_keeps_its_mix()
    {
        ErrorModel scaled = ErrorModel.Clr.WithRate(0.065);

        scaled.Rate.Should().BeApproximately(0.065, 1e-12);
        scaled.Insertions.Should().BeApproximately(ErrorModel.Clr.Insertions / 2, 1e-12);
    }

    [Fact]
    public void Reads_reach_the_depth_and_come_from_where_their_names_say()
    {
        var random = new SeededRandom(4);
        string genome = Genomes.Random(random, 20_000);

        SimulatedRead[] reads = [.. ReadSimulator.Sample(random, "chr", genome, Flawless, meanLength: 1_000, depth: 5)];

        reads.Sum(read => read.Bases.Length).Should().BeInRange(100_000, 101_600);
        reads.Should().Contain(read => read.IsReverse).And.Contain(read => !read.IsReverse);
        foreach (SimulatedRead read in reads)
        {
            ReadOrigin.FromName(read.Name).Should().Be(new ReadOrigin("chr", read.Start, read.End, read.IsReverse));
            (read.IsReverse ? Dna.ReverseComplement(read.Bases) : read.Bases).Should().Be(genome[read.Start..read.End]);
        }
    }

    [Theory]
    [InlineData(VariantKind.Deletion, "^AATTT$")]
    [InlineData(VariantKind.Insertion, "^AA[ACGT]{3}CCGTTT$")]
    [InlineData(VariantKind.Inversion, "^AACGGTTT$")]
    [InlineData(VariantKind.TandemDuplication, "^AACCGCCGTTT$")]
    public void A_planted_variant_changes_only_its_own_bases(VariantKind kind, string expected) =>
        Donor.Plant(new SeededRandom(5), "AACCGTTT", [new(kind, Position: 2, Length: 3)]).Bases.Should().MatchRegex(expected);

    [Fact]
    public void Drawn_variants_are_of_every_kind_and_size()
    {
        var random = new SeededRandom(6);

        var donor = Donor.Plant(random, Genomes.Random(random, 800_000), count: 60);

        donor.Variants.Select(variant => variant.Kind).Distinct().Should().BeEquivalentTo(Enum.GetValues<VariantKind>());
        donor.Variants.Min(variant => variant.Length).Should().BeInRange(50, 100);
        donor.Variants.Max(variant => variant.Length).Should().BeInRange(3_200, 6_400);
    }

    [Fact]
    public void Fasta_is_wrapped_and_fastq_is_not()
    {
        string bases = new('A', 81);
        using var text = new StringWriter();

        SequenceFiles.WriteFasta(text, ("genome", bases));
        SequenceFiles.WriteFastq(text, [new("read", bases, "genome", 0, 81, IsReverse: false)]);

        text.ToString().Should().Be($">genome\n{bases[..80]}\nA\n@read\n{bases}\n+\n{new string('5', 81)}\n");
    }
}
