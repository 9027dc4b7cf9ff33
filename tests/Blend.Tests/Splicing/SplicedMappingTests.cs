using Blend.Simulation;

namespace Blend.Tests.Splicing;

public class SplicedMappingTests : SpliceBench
{
    [Theory]
    [InlineData("splice", 32)]
    [InlineData("cdna", 32)]
    [InlineData("splice:hq", 24)]
    [InlineData("splice:sr", 24)]
    public void Introns_are_skips_that_count_in_the_score_but_not_in_the_peak(string preset, int intronCost)
    {
        Gene gene = Gene.Of(Random, 150, 70, 90, 100_000, 200, 1500, 160);
        Row row = Map($"-x {preset} --cs --MD", gene, gene.Transcript.Replace('T', 'U'));
        (row.Number(3), row[4], row[5]).Should().Be((Gene.Start + 1, "60", gene.Cigar));
        (row.NumericTag("AS"), row.Tag("ms"), row.Tag("NM"), row.Tag("MD")).Should().Be((600 - (3 * intronCost), "600", "0", "600"));
        row.Tag("cs").Should().Be(":150~gt70ag:90~gt100000ag:200~gt1500ag:160");
    }

    [Fact]
    public void Ts_says_whether_the_read_is_the_transcripts_strand()
    {
        Gene gene = Gene.Of(Random, 200, 900, 200);
        string[] reads = [gene.Transcript, Dna.ReverseComplement(gene.Transcript), gene.Transcript[..180]];
        MapAll("-x splice", gene.Locus, reads).Select(row => (row[1], row.Tag("ts"))).Should().Equal(("0", "+"), ("16", "-"), ("0", null));
        MapAll("-x splice", Dna.ReverseComplement(gene.Locus), reads).Select(row => (row[1], row[5], row.Tag("ts")))
            .Should().Equal(("16", gene.Cigar, "+"), ("0", gene.Cigar, "-"), ("16", "180M", null));
    }

    [Fact]
    public void Without_alignment_one_chain_spans_the_gene()
    {
        Gene gene = Gene.Of(Random, 200, 30_000, 200, 8000, 200);
        Row row = Bench.Run("-x splice", Bench.Fasta("g.fa", ("chr", gene.Locus)), Bench.Fasta("r.fa", ("r", gene.Transcript)))
            .Rows.Single();
        (row.Number(8) - row.Number(7)).Should().BeInRange(38_580, 38_600);
    }

    [Theory]
    [InlineData("GCAAGT", "TTTCAG", 5)]
    [InlineData("ATATCC", "CCTTAC", 14)]
    [InlineData("GTCAGT", "TTTAAG", 6)]
    public void Rarer_signals_are_found_at_a_cost(string donor, string acceptor, int cost)
    {
        var gene = new Gene(
            Gene.Exon(Random, 150), Gene.Intron(Random, 800), Gene.Exon(Random, 149) + "G",
            Gene.Intron(Random, 900, donor, acceptor), Gene.Exon(Random, 150));
        Row row = Map("-x splice:hq", gene);
        (row[5], row.NumericTag("AS")).Should().Be((gene.Cigar, 450 - 48 - cost));
    }

    [Theory]
    [InlineData("splice", 24)]
    [InlineData("splice:hq", 12)]
    public void A_short_exon_is_found_in_the_middle_of_a_long_intron(string preset, int length)
    {
        Gene gene = Gene.Of(Random, 200, 40_000, length, 50_000, 200);
        Map($"-x {preset} -k27", gene)[5].Should().Be(gene.Cigar);
    }

    [Fact]
    public void Terminal_exons_without_seeds_are_found()
    {
        Gene gene = Gene.Of(Random, 22, 5000, 300, 9000, 22);
        Map("-x splice -k27", gene)[5].Should().Be(gene.Cigar);
    }

    [Fact]
    public void A_poly_A_tail_is_clipped_though_the_genome_has_one_nearby()
    {
        string tail = new('A', 40);
        var gene = new Gene(Gene.Exon(Random, 200), Gene.Intron(Random, 600), Gene.Exon(Random, 200), Gene.Intron(Random, 3000), tail);
        Map("-x splice -f 1000", gene)[5].Should().Be("200M600N200M40S");
        Map("-x splice -f 1000", gene, Dna.ReverseComplement(gene.Transcript))[5].Should().Be("200M600N200M40S");
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.01)]
    public void A_gene_beats_its_processed_pseudogene(double divergence)
    {
        Gene gene = Gene.Of(Random, 200, 900, 150, 3000, 180, 500, 300);
        string pseudogene = new ErrorModel(divergence, 0, 0).Apply(Random, gene.Transcript);
        Row[] rows = MapAll("-x splice", gene.Locus + Dna.ReverseComplement(pseudogene), Enumerable.Repeat(gene.Transcript, 8));
        rows.Where(row => row[1] == "0").Select(row => row[5]).Should().Equal(Enumerable.Repeat(gene.Cigar, 8));
        rows.Count(row => row[1] == "272").Should().Be(8);
    }

    [Fact]
    public void Diverged_copies_of_a_gene_downstream_are_whole_secondaries()
    {
        Gene gene = Gene.Of(Random, 300, 900, 250, 3000, 280, 500, 300);
        string Copy() => Genomes.Random(Random, 20_000) + new ErrorModel(0.005, 0, 0).Apply(Random, gene.Locus);
        MapAll("-x splice:hq", gene.Locus + Copy() + Copy(), gene.Transcript).Select(row => (row[1], row[5]))
            .Should().Equal(("0", gene.Cigar), ("256", gene.Cigar), ("256", gene.Cigar));
    }

    [Fact]
    public void Unrelated_bases_in_an_exon_cut_the_alignment()
    {
        Gene gene = Gene.Of(Random, 200, 4000, 800, 900, 200);
        Row[] rows =
            MapAll("-x splice:hq -z100", gene.Locus, gene.Transcript[..400] + Genomes.Random(Random, 400) + gene.Transcript[800..]);
        rows.Select(row => row.Tag("zd")).Should().BeEquivalentTo("1", "2");
        rows.SelectMany(Gene.IntronsOf).Should().BeEquivalentTo(gene.Introns);
    }

    [Fact]
    public void Noisy_reads_get_their_introns_whatever_the_threads()
    {
        Gene gene = Gene.Of(Random, 150, 90, 60, 2000, 120, 12_000, 45, 700, 130, 300, 400);
        string[] reads = [.. Enumerable.Range(0, 60).Select(_ => ErrorModel.Ont.Apply(Random, gene.Transcript))];
        Row[] rows = MapAll("-x splice", gene.Locus, reads);
        (int, int)[] found = [.. rows.SelectMany(Gene.IntronsOf)];
        found.Count(gene.Introns.Contains).Should().BeGreaterThan(290);
        found.Length.Should().BeLessThanOrEqualTo(300);
        MapAll("-x splice -t3 -K2k", gene.Locus, reads).Select(row => row.Fields).Should().BeEquivalentTo(rows.Select(row => row.Fields));
    }

    [Theory]
    [InlineData("-ub", true)]
    [InlineData("-uf", true)]
    [InlineData("-ur", false)]
    public void Short_mates_are_paired_across_introns(string flag, bool isFirstSense)
    {
        Gene gene = Gene.Of(Random, 60, 3000, 100, 20_000, 90, 700, 50);
        string sense = Bench.Fasta("sense.fa", ("r", gene.Transcript[..100]));
        string antisense = Bench.Fasta("antisense.fa", ("r", Dna.ReverseComplement(gene.Transcript[^100..])));
        (string first, string second) = isFirstSense ? (sense, antisense) : (antisense, sense);
        Row[] rows = Bench.Run($"-ax splice:sr {flag}", Bench.Fasta("g.fa", ("chr", gene.Locus)), first, second).Rows;
        rows.Select(row => row[1]).Should().Equal(isFirstSense ? ["99", "147"] : ["83", "163"]);
        rows.Select(row => (row[5], row.Number(8), row.Tag("ts"), row.Tag("AS")))
            .Should().BeEquivalentTo([("60M3000N40M", 24_000, "+", "76"), ("50M700N50M", -24_000, "-", "76")]);
    }

    [Fact]
    public void A_gene_may_fill_its_sequence()
    {
        Gene gene = Gene.Of(Random, 25, 400, 200, 400, 25);
        string junk = Genomes.Random(Random, 50);
        MapAll("-x splice", gene.Locus[Gene.Start..^Gene.Start], junk + gene.Transcript + junk).Single()[5].Should()
            .Be($"50S{gene.Cigar}50S");
    }
}
