using System.Globalization;
using System.Text;
using Blend.Simulation;

namespace Blend.Tests.Sketches;

public sealed class AniSummaryTests : IDisposable
{
    private static readonly string Genome = Genomes.Random(new SeededRandom(3), 100_000);

    private readonly Workbench _bench = new();
    private readonly SeededRandom _random = new(4);

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData(0.002, false, 0.0001)]
    [InlineData(0.02, true, 0.0005)]
    [InlineData(0.05, false, 0.001)]
    [InlineData(0.10, true, 0.003)]
    public void Clustered_differences_are_all_counted(double divergence, bool isReverse, double tolerance)
    {
        string strain = Clustered(Genome, divergence);
        (double identity, double fraction) = Compare("", Genome, isReverse ? Dna.ReverseComplement(strain) : strain);
        identity.Should().BeApproximately(IdentityOf(strain), tolerance);
        fraction.Should().BeGreaterThan(0.99);
    }

    [Fact]
    public void The_kmers_alone_overstate_the_identity_of_such_a_strain()
    {
        string strain = Clustered(Genome, 0.10);
        _bench.Run("ani", _bench.Fasta("ref.fa", ("chr", Genome)), _bench.Fasta("q.fa", ("q", strain))).Rows[0].NumericTag("id")
            .Should().BeGreaterThan(IdentityOf(strain) + 0.01);
    }

    [Fact]
    public void A_genome_of_four_fifths_identity_is_measured()
    {
        string distant = new ErrorModel(0.2, 0, 0).Apply(_random, Genome);
        (double identity, double fraction) = Compare("", Genome, distant);
        identity.Should().BeApproximately(IdentityOf(distant), 0.01);
        fraction.Should().BeGreaterThan(0.8);
    }

    [Fact]
    public void A_gap_is_one_difference_and_an_N_none()
    {
        string strain = Genome[..2_000] + Genome[2_010..7_000] + "ACGTTGCA" + Genome[7_000..8_000] + "NNN" + Genome[8_003..10_005];
        (double identity, double fraction) = Compare("", Genome, strain);
        identity.Should().BeApproximately(1 - (2 / 9_994.0), 0.00001);
        fraction.Should().Be(1);
    }

    [Theory]
    [InlineData(300)]
    [InlineData(2_000)]
    public void Foreign_genes_lower_the_aligned_fraction_and_not_the_identity(int length)
    {
        string strain = string.Concat(Genome.Chunk(10_000).Select(part =>
            new string(part[..1_700]) + Genomes.Random(_random, length) + new string(part[(1_700 + length)..])));
        (double identity, double fraction) = Compare("", Genome, strain);
        identity.Should().BeGreaterThan(0.999);
        fraction.Should().BeApproximately(1 - (length / 10_000.0), 0.003);
    }

    [Fact]
    public void Rearranged_pieces_and_contig_ends_are_aligned_to_the_base()
    {
        string strain = Genome[50_000..62_345] + Dna.ReverseComplement(Genome[..11_111]) + Genome[88_000..];
        (double identity, double fraction) = Compare("", Genome, strain);
        identity.Should().BeGreaterThan(0.9995);
        fraction.Should().BeGreaterThan(0.999);
    }

    [Theory]
    [InlineData(50_000, 4_000)]
    [InlineData(48_000, 4_000)]
    [InlineData(51_500, 2_000)]
    [InlineData(52_000, 400)]
    public void An_inversion_counts_as_aligned(int start, int length)
    {
        string strain = Genome[..start] + Dna.ReverseComplement(Genome.Substring(start, length)) + Genome[(start + length)..];
        (double identity, double fraction) = Compare("", Genome, strain);
        identity.Should().BeGreaterThan(0.9995);
        fraction.Should().BeGreaterThan(0.999);
    }

    [Fact]
    public void A_repeat_is_measured_against_its_closest_copy_and_counted_once()
    {
        string unit = Genome[..10_000], reference = new ErrorModel(0.02, 0, 0).Apply(_random, unit) + unit + Genome[20_000..30_000] + unit;
        Compare("", reference, unit).Should().Be((1, 1));
    }

    [Fact]
    public void A_perfect_tandem_array_is_identical_to_itself()
    {
        string array = Genomes.Satellite(_random, 30_000, unitLength: 171, divergence: 0);
        Compare("", array, array[..10_000]).Identity.Should().Be(1);
    }

    [Fact]
    public void The_shortcut_for_a_lone_place_agrees_with_the_whole_search()
    {
        string strain = ErrorModel.Divergence(0.04).Apply(_random, Genome);
        Compare("", Genome, strain).Identity.Should().BeApproximately(Compare("-f none", Genome, strain).Identity, 0.0001);
    }

    [Fact]
    public void A_few_conserved_genes_give_no_identity()
    {
        string distant = Genome[..5_000] + Genomes.Random(_random, 45_000);
        Compare("", Genome, distant).Should().Be((double.NaN, 0.1));
        Compare("--minFraction 0.1", Genome, distant).Should().Be((1, 0.1));
    }

    [Fact]
    public void The_least_identity_leaves_segments_out()
    {
        string strain = Genome[..20_000] + new ErrorModel(0.08, 0, 0).Apply(_random, Genome[20_000..40_000]);
        Compare("--pi 97", Genome, strain).Should().Be((1, 0.5));
    }

    [Fact]
    public void A_strict_least_identity_holds_for_the_aligned_bases()
    {
        string strain = Clustered(Genome, 0.10);
        Compare("--pi 92", Genome, strain).Fraction.Should().BeGreaterThan(0.5);
        Compare("--pi 92 -K", Genome, strain).Fraction.Should().BeLessThan(0.2);
    }

    [Fact]
    public void There_is_a_line_for_each_query_file()
    {
        string reference = _bench.Fasta("ref.fa", ("chr", Genome));
        string foreign = _bench.Fasta("foreign.fa", ("f", Genomes.Random(_random, 9_000)));
        string strain = _bench.Fasta("strain.fa",
            ("a", Genome[..20_000] + new string('N', 5_000) + Genomes.Random(_random, 15_000)), ("b", Genome[30_000..55_000]));
        Row[] rows = _bench.Run("ani --summary", reference, strain, foreign).Rows;
        rows[0].Fields.Should().Equal("#query", "reference", "identity", "aligned_fraction", "aligned_bases", "query_bases");
        rows[1].Fields.Should().Equal(strain, reference, "1.00000", "0.7500", "45000", "60000");
        rows[2].Fields.Should().Equal(foreign, reference, "NA", "0.0000", "0", "9000");
    }

    private static double IdentityOf(string strain) => Genome.Zip(strain).Average(pair => pair.First == pair.Second ? 1.0 : 0);

    // As between real strains: most stretches are conserved, and a few hold most of the substitutions.
    private string Clustered(string bases, double divergence)
    {
        var strain = new StringBuilder();
        foreach (char[] stretch in bases.Chunk(100))
            strain.Append(new ErrorModel(divergence * (_random.Next(3) == 0 ? 2.4 : 0.3), 0, 0).Apply(_random, new string(stretch)));
        return strain.ToString();
    }

    private (double Identity, double Fraction) Compare(string flags, string reference, string query)
    {
        string[] files = [_bench.Fasta("ref.fa", ("chr", reference)), _bench.Fasta("q.fa", ("q", query))];
        Row row = _bench.Run($"ani -t1 --summary {flags}", files).Rows[1];
        double identity = row[2] == "NA" ? double.NaN : double.Parse(row[2], CultureInfo.InvariantCulture);
        return (identity, double.Parse(row[3], CultureInfo.InvariantCulture));
    }
}
