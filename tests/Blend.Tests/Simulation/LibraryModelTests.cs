using Blend.Simulation;

namespace Blend.Tests.Simulation;

public class LibraryModelTests
{
    private static readonly ErrorModel NoErrors = new(0, 0, 0);
    private static readonly string Genome = Genomes.Random(new SeededRandom(1), 200_000);

    [Theory]
    [InlineData(0.003)]
    [InlineData(0.06)]
    public void Bursts_keep_the_rate_and_crowd_the_errors(double rate)
    {
        string bases = Genomes.Random(new SeededRandom(2), 2_000_000);
        var substitutions = new ErrorModel(rate, 0, 0);
        int[] even = ErrorsByWindow(substitutions), bursty = ErrorsByWindow(substitutions.InBursts());
        int many = even.Max();

        ((double)bursty.Sum() / bases.Length).Should().BeApproximately(rate, rate / 10);
        bursty.Count(errors => errors > many).Should().BeGreaterThan(30);

        int[] ErrorsByWindow(ErrorModel errors) => [.. errors.Apply(new SeededRandom(3), bases).Zip(bases).Chunk(100)
            .Select(window => window.Count(pair => pair.First != pair.Second))];
    }

    [Fact]
    public void Another_rate_keeps_the_bursts() => ErrorModel.Ont.InBursts().WithRate(0.1).HasBursts.Should().BeTrue();

    [Fact]
    public void Adapters_stand_outside_the_origin_at_either_end()
    {
        string[][] flanks = [.. Sample(new(AdapterShare: 0.5, 0, 0)).Select(read => read.Bases.Split(BasesOf(read.Name)))];

        foreach (string[] ends in (string[][])[[.. flanks.Select(two => two[0])], [.. flanks.Select(two => Dna.ReverseComplement(two[1]))]])
        {
            ends.Should().OnlyContain(end => LibraryModel.Adapter.EndsWith(end, StringComparison.Ordinal));
            ends.Should().NotContain(end => end.Length > 0 && end.Length < 20);
            ends.Average(end => end == "" ? 0 : 1).Should().BeApproximately(0.5, 0.06);
        }
    }

    [Fact]
    public void A_foreign_read_is_named_so_and_is_not_in_the_genome()
    {
        SimulatedRead[] reads = Sample(new(0, ForeignShare: 0.2, 0));

        reads.Average(read => read.Contig == ReadOrigin.ForeignContig ? 1 : 0).Should().BeApproximately(0.2, 0.05);
        reads.Should().OnlyContain(read => (ReadOrigin.FromName(read.Name).Contig == "chr1")
            == (Genome.Contains(read.Bases) || Genome.Contains(Dna.ReverseComplement(read.Bases))));
    }

    [Fact]
    public void A_chimera_is_named_after_both_its_fragments()
    {
        SimulatedRead[] reads = Sample(new(0, 0, ChimeraShare: 0.2));

        reads.Average(read => ReadOrigin.AllFromName(read.Name).Length).Should().BeApproximately(1.2, 0.05);
        reads.Should().OnlyContain(read => read.Bases == BasesOf(read.Name));
    }

    [Fact]
    public void Tandem_repeats_are_found_with_their_period()
    {
        string unit = Genome[5000..5030], microsatellite = string.Concat(Enumerable.Repeat("CA", 15));

        TandemRepeat.FindIn($"{Genome[..1000]}GG{microsatellite}GG{Genome[1000..2000]}{unit}{unit}{unit}{Genome[2000..3000]}")
            .Select(repeat => (repeat.Period, repeat.Copies)).Should().Equal((2, 15), (30, 3));
    }

    [Fact]
    public void An_individual_has_a_structural_variant_of_any_kind_in_every_100_kb()
    {
        Donor donor = Individual.Draw(new SeededRandom(4), "chr1", Genomes.Random(new SeededRandom(5), 1_200_000)).Donor;

        donor.Variants.Where(variant => variant.Length >= 50).Should().HaveCount(12);
        donor.Variants.Select(variant => variant.Kind).Should().Contain(Enum.GetValues<VariantKind>());
    }

    [Fact]
    public void Some_tandem_repeats_gain_or_lose_whole_units()
    {
        string reference = string.Concat(Genome.Chunk(400).Take(200).Select(spacer => new string(spacer) + "CAGCAGCAGCAGCAGCAGCAGCAGCAG"));
        Donor donor = Individual.Draw(new SeededRandom(6), "chr1", reference).Donor;

        donor.Variants.Count.Should().BeInRange(40, 80);
        donor.Variants.Select(variant => variant.Kind).Distinct()
            .Should().BeEquivalentTo([VariantKind.Deletion, VariantKind.TandemDuplication]);
        donor.Variants.Should().OnlyContain(variant => variant.Length % 3 == 0
            && "CAGCAGCAGCAGCAGCAGCAG".Contains(reference.Substring(variant.Position, variant.Length)));
    }

    [Fact]
    public void Each_base_of_an_individual_is_traced_to_the_reference_but_for_snps_and_insertions()
    {
        string reference = Genomes.WithRepeats(new SeededRandom(7), 700_000);
        var individual = Individual.Draw(new SeededRandom(8), "chr1", reference);
        string[] traced = [.. Enumerable.Range(0, individual.Donor.Bases.Length).Select(at => string.Concat(
            individual.OriginsOf(new("chr1", at, at + 1, false)).Select(origin => BasesOf(origin, reference))))];

        traced.Count(letter => letter == "").Should().Be(
            individual.Donor.Variants.Where(variant => variant.Kind == VariantKind.Insertion).Sum(variant => variant.Length));
        traced.Where((letter, at) => letter != "" && letter[0] != individual.Donor.Bases[at]).Count().Should().BeInRange(600, 800);
    }

    [Fact]
    public void A_read_has_one_origin_across_a_deletion_and_two_across_an_inversion()
    {
        StructuralVariant[] variants = [new(VariantKind.Deletion, 1000, 500), new(VariantKind.Inversion, 5000, 800)];
        var individual = new Individual("chr1", Donor.Plant(new SeededRandom(9), Genome, variants));

        individual.OriginsOf(new("chr1", 900, 1100, true)).Should().Equal(new ReadOrigin("chr1", 900, 1600, true));
        individual.OriginsOf(new("chr1", 4000, 4600, true)).Should()
            .Equal(new ReadOrigin("chr1", 4500, 5000, true), new ReadOrigin("chr1", 5700, 5800, false));
    }

    [Fact]
    public void The_mates_of_a_transcript_face_each_other_and_know_their_introns()
    {
        var gene = new Gene([(100, 160), (1000, 1120)], IsReverse: false);
        string transcript = Genome[100..160] + Genome[1000..1120];
        (SplicedRead first, SplicedRead second) = gene.Pair(new SeededRandom(10), Genome, NoErrors, readLength: 100);

        ((SplicedRead[])[first, second]).Should().BeEquivalentTo(
            [new SplicedRead(transcript[..100], [(160, 1000)]), new SplicedRead(Dna.ReverseComplement(transcript[80..]), [])]);
    }

    private static SimulatedRead[] Sample(LibraryModel library) =>
        [.. library.Sample(new SeededRandom(11), new("chr1", new(Genome, [])), NoErrors, meanLength: 500, depth: 2.5)];

    private static string BasesOf(string name) => string.Concat(ReadOrigin.AllFromName(name).Select(origin => BasesOf(origin, Genome)));

    private static string BasesOf(ReadOrigin origin, string genome) =>
        origin.IsReverse ? Dna.ReverseComplement(genome[origin.Start..origin.End]) : genome[origin.Start..origin.End];
}
