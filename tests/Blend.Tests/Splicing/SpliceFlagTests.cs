using System.IO.Compression;
using System.Text;
using Blend.Cli.Map;
using Blend.Cli.Parsing;
using Blend.Sequences;
using Blend.Simulation;
using Blend.Splicing;

namespace Blend.Tests.Splicing;

public class SpliceFlagTests : SpliceBench
{
    private const string Early = "200M600N212M", Late = "212M600N200M";

    [Fact]
    public void Splice_turns_a_deletion_into_an_intron()
    {
        Gene gene = Gene.Of(Random, 600, 300, 600);
        Map("", gene)[5].Should().Be("600M300D600M");
        Map("--splice", gene)[5].Should().Be(gene.Cigar);
    }

    [Theory]
    [InlineData("b", 368, "+")]
    [InlineData("f", 368, "+")]
    [InlineData("n", 368, null)]
    public void U_chooses_the_strands_of_the_signals(string sense, int score, string? strand)
    {
        Row row = Map($"-x splice -u{sense}", Gene.Of(Random, 200, 900, 200));
        (row.NumericTag("AS"), row.Tag("ts")).Should().Be((score, strand));
    }

    [Fact]
    public void Signals_on_the_wrong_strand_earn_nothing()
    {
        Gene gene = Gene.Of(Random, 200, 900, 200);
        string antisense = Dna.ReverseComplement(gene.Transcript);
        Map("-x splice -uf", gene, antisense).NumericTag("AS").Should().BeLessThan(360);
        Row row = Map("-x splice -ur", gene, antisense);
        (row.NumericTag("AS"), row.Tag("ts")).Should().Be((368, "-"));
    }

    [Theory]
    [InlineData("-G6000", 6000, 1)]
    [InlineData("-G5999", 6000, 2)]
    [InlineData("", 250_000, 2)]
    [InlineData("--max-intron-len 300k", 250_000, 1)]
    public void G_bounds_introns(string flag, int intron, int records)
    {
        Gene gene = Gene.Of(Random, 300, intron, 300);
        Row[] rows = MapAll($"-x splice {flag}", gene.Locus, gene.Transcript);
        (rows.Length, rows.SelectMany(Gene.IntronsOf).Count()).Should().Be((records, 2 - records));
    }

    [Theory]
    [InlineData("", "GCAAGT", 5)]
    [InlineData("-J0", "GCAAGT", 9)]
    [InlineData("-J0 -C2", "GCAAGT", 2)]
    [InlineData("-J0 --cost-non-gt-ag 0", "GCAAGT", 0)]
    [InlineData("-J1", "GTCAGT", 3)]
    [InlineData("-J0", "GTCAGT", 4)]
    [InlineData("--splice-flank=no", "GTCAGT", 0)]
    [InlineData("-J0 --splice-flank=no", "GTCAGT", 0)]
    public void The_model_prices_a_donor(string flags, string donor, int cost) =>
        Map($"-x splice {flags}", new Gene(Gene.Exon(Random, 200), Gene.Intron(Random, 900, donor), Gene.Exon(Random, 200)))
            .NumericTag("AS").Should().Be(368 - cost);

    [Fact]
    public void End_seed_pen_drops_a_short_terminal_exon()
    {
        Gene gene = Gene.Of(Random, 300, 2000, 25);
        Map("-x splice", gene)[5].Should().Be(gene.Cigar);
        Map("-x splice --end-seed-pen 20", gene)[5].Should().Be("300M25S");
        Map("-x splice --end-seed-pen 20 --no-end-flt", gene)[5].Should().Be(gene.Cigar);
    }

    [Theory]
    [InlineData("chr\t1212\t1812\tj\t0\t+\n", "", Late, 398)]
    [InlineData("chr\t1200\t1800\tj\t0\t+\n", "", Early, 398)]
    [InlineData("track name=x\r\n# note\r\nchr 1212  1812\r\nchr\t1212\t1812\tj\t0\t+", "--junc-bonus 4", Late, 388)]
    [InlineData("chr\t1000\t2012\tt\t0\t+\t1000\t2012\t0\t2\t212,200,\t0,812,\n", "-J0", Late, 398)]
    [InlineData("chr\t1212\t1812\tj\t0\t-\n", "-uf", Early, 380)]
    [InlineData("", "", Early, 380)]
    [InlineData("chrom\tstart\tend\nchr\t50\t50\nchr\t1212\t1812\n", "", Late, 398)]
    [InlineData("\"chrom\",\"start\",\"end\"\r\n\"chr\",1212.0,1.812e+03\r\n", "", Late, 398)]
    [InlineData("chr;1000;2012;t 1;0;+;1000;2012;0;2;212,200,;0,812,\n", "", Late, 398)]
    public void Annotation_decides_a_tie(string bed, string flags, string cigar, int score)
    {
        Row row = Map($"-x splice --junc-bed {Bench.Write("a.bed", bed)} {flags}", Tie());
        (row[5], row.NumericTag("AS")).Should().Be((cigar, score));
    }

    [Theory]
    [InlineData("exon", "gene_id \"g\"; havana_transcript_id \"{1}\"; transcript_id \"{0}\";", '\t')]
    [InlineData("exon", "gene_id \"g\"; transcript_id \"{0}\";", ' ')]
    [InlineData("exon", "ID=e{1};Parent=other{1},{0}", '\t')]
    [InlineData("CDS", "ID={0}", '\t')]
    public void Gene_models_give_the_introns_between_each_transcripts_exons(string type, string attributes, char separator)
    {
        (string Id, int Start, int End)[] exons = [("a", 501, 600), ("b", 1, 150), ("a", 1, 100), ("b", 701, 800), ("a", 201, 300)];
        string lines = string.Concat(exons.Select(exon =>
            $"chr\tx\t{type}\t{exon.Start}\t{exon.End}\t.\t-\t.\t{attributes}\n"
                .Replace("{0}", exon.Id).Replace("{1}", $"{exon.Start}{exon.Id}")));
        string genes = $"##gff-version 3\nchr\tx\tgene\t1\t800\t.\t-\t.\tID=g\n{lines}##FASTA\n>chr\nACGT\n".Replace('\t', separator);
        string bed = "chr 100 200 j 0 -\nchr 300 500 j 0 -\nchr 150 700 j 0 -\n";

        SpliceFiles.ReadSites(Bench.Write("genes", genes)).On("chr"u8).ToArray().Should().HaveCount(6)
            .And.Equal(SpliceFiles.ReadSites(Bench.Write("introns", bed)).On("chr"u8).ToArray());
    }

    [Fact]
    public void A_first_pass_passes_over_an_intron_without_a_score() =>
        SpliceFiles.ReadJumps(Bench.Write("a.bed", "chr 1 9 j . +\nchr 20 90 j 6 +\n"), isFirstPass: true).On("chr"u8).ToArray().Should()
            .Equal(new Mark(20, 90), new Mark(90, 20));

    [Fact]
    public void Gzipped_annotation_rescues_a_micro_exon()
    {
        Gene gene = Gene.Of(Random, 200, 5000, 5, 6000, 200);
        using (var gzip = new GZipStream(File.Create(Bench.PathOf("a.bed.gz")), CompressionLevel.Fastest))
            gzip.Write(Encoding.ASCII.GetBytes(Bed(gene.Introns)));
        Map("-x splice:hq", gene)[5].Should().NotBe(gene.Cigar);
        Map($"-x splice:hq --junc-bed {Bench.PathOf("a.bed.gz")}", gene)[5].Should().Be(gene.Cigar);
    }

    [Theory]
    [InlineData(10, "", Late, 394)]
    [InlineData(10, "--spsc-scale 0.5", Late, 390)]
    [InlineData(10, "--spsc-scale 0", Late, 400)]
    [InlineData(-10, "", Early, 370)]
    [InlineData(-10, "--spsc0 1", Early, 378)]
    [InlineData(-10, "--junc-pen 9", Late, 366)]
    public void Splice_scores_decide_a_tie(int siteScore, string flags, string cigar, int score)
    {
        string path = Bench.Write("s.tsv", $"chr\t1212\t+\tD\t{siteScore}\nchr\t1812\t+\tA\t{siteScore}\n");
        Row row = Map($"-x splice --spsc {path} {flags}", Tie());
        (row[5], row.NumericTag("AS")).Should().Be((cigar, score));
    }

    [Fact]
    public void On_the_minus_strand_the_donor_is_the_introns_end()
    {
        Gene gene = Tie();
        string path = Bench.Write("s.tsv", "chr\t1812\t-\tD\t10\nchr\t1212\t-\tA\t10\n");
        Row row = MapAll($"-x splice --spsc {path}", Dna.ReverseComplement(gene.Locus), gene.Transcript).Single();
        (row[5], row.NumericTag("AS")).Should().Be((Late, 394));
    }

    [Theory]
    [InlineData("-j", 0, "", "4M700N90M800N7M")]
    [InlineData("-j", 0, "--jump-min-match 5", "4S90M800N7M")]
    [InlineData("--pass1", 5, "", "4M700N90M800N7M")]
    [InlineData("--pass1", 4, "", "4S90M7S")]
    public void Listed_introns_carry_a_reads_ends(string flag, int score, string more, string cigar)
    {
        var gene = new Gene("CCCC", Gene.Intron(Random, 700), Gene.Exon(Random, 90), Gene.Intron(Random, 800), "CCCCCAC");
        string flags = $"-x splice:sr {flag} {Bench.Write("j.bed", Bed(gene.Introns, score))} {more}";
        Row[] rows = MapAll(flags, gene.Locus, gene.Transcript, Dna.ReverseComplement(gene.Transcript));
        rows.Select(row => (row[5], row.Tag("NM"))).Should().Equal((cigar, "0"), (cigar, "0"));
        rows.Select(row => row.Tag("ts")).Should().Equal(score == 4 ? [null, null] : ["+", "-"]);
    }

    [Fact]
    public void Two_bases_that_could_lie_in_a_known_intron_or_beyond_it_are_clipped()
    {
        // The intron starts with GT and ends with AG, as the exons beside it do.
        Gene right = new(Gene.Exon(Random, 90), Gene.Intron(Random, 500), "GT");
        Gene left = new("AG", Gene.Intron(Random, 500), Gene.Exon(Random, 90));

        Map("-x splice:sr", right)[5].Should().Be("92M");
        Map($"-x splice:sr -j {Bench.Write("right.bed", Bed([(1090, 1590)]))}", right)[5].Should().Be("90M2S");
        Row trimmed = Map($"-x splice:sr -j {Bench.Write("left.bed", Bed([(1002, 1502)]))}", left);
        (trimmed[3], trimmed[5]).Should().Be(("1503", "2S90M"));
    }

    [Fact]
    public void An_ambiguous_jump_is_not_made_unless_only_one_is_annotated()
    {
        var gene = new Gene(Gene.Exon(Random, 90), Gene.Intron(Random, 500) + "CCCAC" + Gene.Intron(Random, 295), "CCCAC");
        string near = Bench.Write("near.bed", Bed([(1090, 1590)])), both = Bench.Write("both.bed", Bed([(1090, 1590), (1090, 1890)]));
        Map($"-x splice:sr -j {both}", gene)[5].Should().Be("90M5S");
        Map($"-x splice:sr -j {near} --pass1 {both}", gene)[5].Should().Be("90M500N5M");
    }

    [Theory]
    [InlineData("-ux", "for -u")]
    [InlineData("-J2", "for -J")]
    [InlineData("--junc-bed absent.bed", "cannot read absent.bed")]
    public void What_cannot_be_done_is_refused_by_name(string flag, string message) =>
        Bench.Refusal($"-ax splice {flag} g.fa r.fa").Should().Contain(message);

    [Theory]
    [InlineData("-a -G10k", "-G has no effect without a splice preset or --splice")]
    [InlineData("-x splice -uf", "-u has no effect without -a or -c")]
    [InlineData("-ax splice -C5", "-C has no effect without -J0")]
    [InlineData("-ax splice --junc-pen 3", "--junc-pen has no effect without --spsc")]
    [InlineData("--splice --write-junc", "--write-junc has no effect without -uf, -ur or -ub")]
    [InlineData("-a -C5 -J0 -ub --splice", "")]
    public void A_flag_with_nothing_to_act_on_has_a_warning(string flags, string warning)
    {
        string[] arguments = flags.Split(' ');
        string.Concat(IdleFlags.Warnings(new FlagParser<Settings>(MapCommand.Groups).Parse(arguments).Given, MapCommand.Parse(arguments)))
            .Should().Be(warning);
    }

    [Fact]
    public void Annotation_of_other_sequences_has_a_warning()
    {
        var catalog = new SequenceCatalog();
        catalog.Add("chr1"u8, 100);
        catalog.Seal();
        var options = new SpliceOptions
        {
            KnownSites = SpliceFiles.ReadSites(Bench.Write("other.bed", "1\t10\t90\n")),
            Jumps = SpliceFiles.ReadJumps(Bench.Write("same.bed", "1\t10\t90\nchr1\t10\t90\n"), isFirstPass: false),
        };
        new SpliceOptions { Jumps = SpliceFiles.ReadJumps(Bench.Write("empty.bed", ""), false) }.Warnings(catalog).Should()
            .ContainSingle();
        options.Warnings(catalog).Should().ContainSingle()
            .Which.Should().EndWith("other.bed: it has no site on any sequence of the reference");
    }

    private static string Bed((int Start, int End)[] introns, int score = 6) =>
        string.Concat(introns.Select(intron => $"chr\t{intron.Start}\t{intron.End}\tj\t{score}\t+\n"));

    // Two GT-AG introns, twelve bases apart, give the same transcript.
    private Gene Tie()
    {
        const string Shared = "GTAAGCCTTCAG";
        return new Gene(Gene.Exon(Random, 200), Shared + Gene.Intron(Random, 588), Shared + Gene.Exon(Random, 200));
    }
}
