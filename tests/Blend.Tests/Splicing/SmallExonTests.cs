using Blend.Simulation;

namespace Blend.Tests.Splicing;

public class SmallExonTests : SpliceBench
{
    [Theory]
    [InlineData("splice", 6)]
    [InlineData("splice", 11)]
    [InlineData("splice", 18)]
    [InlineData("splice:hq", 6)]
    [InlineData("splice:hq", 9)]
    public void An_inner_exon_between_canonical_signals_is_found_on_either_gene_strand(string preset, int length)
    {
        Gene gene = Gene.Of(Random, 200, 1500, length, 4000, 200);
        Map($"-x {preset}", gene)[5].Should().Be(gene.Cigar);
        Row minus = MapAll($"-x {preset}", Dna.ReverseComplement(gene.Locus), gene.Transcript).Single();
        (minus[5], minus.Tag("ts")).Should().Be(($"200M4000N{length}M1500N200M", "+"));
    }

    [Fact]
    public void A_small_exon_may_have_an_error()
    {
        Gene gene = Gene.Of(Random, 200, 1500, 13, 4000, 200);
        Gene.IntronsOf(Map("-x splice", gene, gene.Transcript.Remove(206, 1))).Should().Equal(gene.Introns);
    }

    [Fact]
    public void A_new_small_exon_is_found_within_an_annotated_intron()
    {
        Gene gene = Gene.Of(Random, 200, 1500, 7, 4000, 200);
        string bed = Bench.Write("introns.bed", $"chr\t{gene.Introns[0].Start}\t{gene.Introns[1].End}\ti\t0\t+\n");
        Map($"-x splice --junc-bed {bed}", gene)[5].Should().Be(gene.Cigar);
    }

    [Theory]
    [InlineData("", "GTAAGT", "TTTCTC", 8)]
    [InlineData("", "GTAAGT", "TTTCAG", 4)]
    [InlineData("-un", "GTAAGT", "TTTCAG", 8)]
    public void Bases_that_could_match_by_chance_are_no_exon(string flags, string donor, string acceptor, int length)
    {
        var gene = new Gene(
            Gene.Exon(Random, 200), Gene.Intron(Random, 1500, donor, acceptor), Gene.Exon(Random, length),
            Gene.Intron(Random, 4000), Gene.Exon(Random, 200));
        Gene.IntronsOf(Map($"-x splice {flags}", gene)).Should().ContainSingle();
    }

    [Fact]
    public void Random_insertions_at_a_junction_are_no_exons()
    {
        Gene gene = Gene.Of(Random, 200, 5000, 200);
        IEnumerable<string> reads = Enumerable.Range(0, 60).Select(i => gene.Transcript.Insert(200, Genomes.Random(Random, 6 + (i / 4))));
        MapAll("-x splice", gene.Locus, reads).Should().HaveCount(60).And.OnlyContain(row => Gene.IntronsOf(row).Length == 1);
    }

    [Theory]
    [InlineData("GTAAGT", 'N')]
    [InlineData("CCAAGT", 'D')]
    public void A_gap_of_25_bases_is_an_intron_if_its_signals_are_canonical(string donor, char kind) =>
        Map("-x splice", new Gene(Gene.Exon(Random, 199) + "A", Gene.Intron(Random, 25, donor), "T" + Gene.Exon(Random, 199)))[5]
            .Should().Be($"200M25{kind}200M");

    [Theory]
    [InlineData("splice", 15, 1500, "GTAAGT", "TTTCAG")]
    [InlineData("splice:hq", 25, 9000, "ATATCC", "CCTTAC")]
    [InlineData("splice:sr", 18, 9181, "GTAAGT", "TTTCAA")]
    public void Short_first_and_last_exons_are_found(string preset, int length, int intron, string donor, string acceptor)
    {
        var gene = new Gene(
            Gene.Exon(Random, length), Gene.Intron(Random, intron, donor, acceptor), "T" + Gene.Exon(Random, 300) + "T",
            Gene.Intron(Random, intron, donor, acceptor), Gene.Exon(Random, length));
        Map($"-x {preset}", gene)[5].Should().Be(gene.Cigar);
    }

    [Fact]
    public void A_weak_inner_exon_does_not_turn_the_genes_strand()
    {
        Gene[] genes = [.. Enumerable.Range(0, 40).Select(_ => Gene.Of(Random, 200, 700, 50, 900, 200))];
        // Every ninth base of the inner exon is wrong, so it has no seed.
        IEnumerable<string> reads = genes.Select(gene => string.Concat(
            gene.Transcript.Select((letter, at) => at is > 200 and < 250 && at % 9 == 0 ? (letter == 'A' ? 'C' : 'A') : letter)));
        MapAll("-x splice", string.Concat(genes.Select(gene => gene.Locus)), reads).Should().HaveCount(40)
            .And.OnlyContain(row => row[5] == genes[0].Cigar && row.Tag("ts") == "+");
    }
}
