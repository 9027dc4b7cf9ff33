using Blend.Simulation;

namespace Blend.Tests.Mapping;

public class RecordTests : MappingBench
{
    private const string Middle = "GATTACACCGGTTAACTGCAGT";

    // Against Middle: A to G, then three bases lost, then two gained.
    private const string Edited = "GATTGCACCGGACTGCAAAGT";

    private string Reference =>
        Genome[..300] + Middle[..8] + Genome[300..400] + Middle[8..17] + Genome[400..500] + Middle[17..] + Genome[500..800];

    private string Read =>
        Genome[..300] + Edited[..8] + Genome[300..400] + Edited[8..14] + Genome[400..500] + Edited[14..] + Genome[500..800];

    [Theory]
    [InlineData("", "tp cm s1 s2 dv rl")]
    [InlineData("-c --cs", "NM ms AS nn tp cm s1 s2 de rl cg cs")]
    [InlineData("-a --MD", "NM ms AS nn tp cm s1 s2 de MD rl")]
    public void Tags_come_in_the_order_of_minimap2(string flags, string tags) =>
        Map(flags, Read, Reference).Single().TagNames.Should().Equal(tags.Split(' '));

    [Fact]
    public void Every_form_of_an_alignment_is_spelled_along_the_target()
    {
        foreach (string read in new[] { Read, Reverse(Read) })
        {
            Row hit = Map("-c --cs --MD", read, Reference).Single();
            (hit.Tag("cg"), hit.Tag("cs"), hit.Tag("MD")).Should().Be(("411M3D105M2I303M", ":304*ag:106-tta:105+aa:303", "304A106^TTA408"));
            (hit.Tag("NM"), hit.Tag("AS"), hit.Tag("de"), hit[9], hit[10]).Should().Be(("6", "1614", "0.0037", "818", "824"));
            Map("-c --eqx", read, Reference).Single().Tag("cg").Should().Be("304=1X106=3D105=2I303=");
            Map("--ds", read, Reference).Single().Tag("ds").Should().Be(":304*ag:106-tta:105+[a]a:303");
            Map("--cs=long", read, Reference).Single().Tag("cs").Should().StartWith($"={Genome[..300]}GATT*ag=CAC");
        }
    }

    [Fact]
    public void An_ambiguous_base_counts_as_a_difference()
    {
        string withN = Genome[..500] + "N" + Genome[501..1000];

        Row hit = Map("-c --eqx --MD", withN, withN).Single();

        (hit.Tag("NM"), hit.Tag("nn"), hit.Tag("cg"), hit.Tag("MD"), hit.Tag("AS")).Should()
            .Be(("1", "1", "500=1X499=", "500N499", "1997"));
    }

    [Fact]
    public void Empty_tiny_and_ambiguous_reads_are_unmapped_in_input_order()
    {
        string reference = Bench.Fasta("reference.fa", ("chr", Genome));
        string reads = Bench.Fasta("reads.fa", ("empty", ""), ("good", Genome[..900]), ("tiny", "ACG"), ("unknown", new string('N', 500)));

        Bench.Run("-a", reference, reads).Rows.Select(row => (row[0], row[1])).Should()
            .Equal(("empty", "4"), ("good", "0"), ("tiny", "4"), ("unknown", "4"));
        Bench.Run("-a --sam-hit-only", reference, reads).Rows.Select(row => row[0]).Should().Equal("good");
        Bench.Run("--paf-no-hit", reference, reads, reads).Rows.Select(row => row[5]).Should()
            .Equal("*", "chr", "*", "*", "*", "chr", "*", "*");
    }

    [Fact]
    public void A_reverse_record_has_reversed_qualities_a_read_group_and_a_full_header()
    {
        string qualities = string.Concat(Enumerable.Range(0, 400).Select(i => (char)('!' + (i % 60))));
        string reference = Bench.Fasta("reference.fa", ("chr", Genome), ("spare", "ACGT"));
        string reads = Bench.Write("reads.fq", $"@read BC:Z:AC\n{Reverse(Genome[100..500])}\n+\n{qualities}\n");

        Outcome outcome = Bench.Run(@"-ay -R @RG\tID:x\tSM:y", reference, reads);

        outcome.Output.Should().MatchRegex("^@HD\t.*\n@SQ\tSN:chr\tLN:60000\n@SQ\tSN:spare\tLN:4\n@RG\tID:x\tSM:y\n@PG\tID:blend\t");
        Row row = outcome.Rows.Single();
        (row[1], row[3], row[9], row[10], row.Tag("RG"), row.Tag("BC")).Should()
            .Be(("16", "101", Genome[100..500], string.Concat(qualities.Reverse()), "x", "AC"));
        Bench.Run("-aQ", reference, reads).Rows.Single()[10].Should().Be("*");
    }

    [Fact]
    public void A_secondary_record_has_bases_only_on_request()
    {
        string reference = Genome + Genome[..3000], read = Genome[1000..2000];

        Map("-a", read, reference).Select(row => (row[1], row[9])).Should().Equal(("0", read), ("256", "*"));
        Map("-a --secondary-seq", read, reference)[1][9].Should().Be(read);
        Map("-a --secondary no", read, reference).Should().ContainSingle();
    }

    [Fact]
    public void A_cigar_too_long_for_bam_moves_to_a_tag()
    {
        string reference = Genomes.Random(Random, 900_000), read = Mutate(reference, Enumerable.Range(1, 33_000).Select(i => 27 * i));

        Row hit = Map("-a --eqx -L", read, reference).Single();

        hit[5].Should().Be("900000S900000N");
        hit.Tag("CG")!.Split(',').Should().HaveCountGreaterThan(65_536).And.StartWith(["I", $"{(27 << 4) | 7}", $"{(1 << 4) | 8}"]);
    }

    [Theory]
    [InlineData("map-ont", 0.05)]
    [InlineData("map-hifi", 0.01)]
    [InlineData("ava-hifi", 0.005)]
    public void The_estimated_divergence_is_near_the_true_one(string preset, double rate) =>
        Map($"-x {preset}", ErrorModel.Divergence(rate).Apply(Random, Genome)).Single().NumericTag("dv").Should()
            .BeApproximately(rate, rate / 4);

    [Fact]
    public void Introns_are_written_as_bed_on_the_strand_of_the_transcript()
    {
        string gene = Genome[..400] + "CAGGTAAGT" + Genome[400..1380] + "TTTCTCTTTCCCAGG" + Genome[2000..2400];
        string transcript = gene[..403] + gene[1403..];

        Map("-ax splice --write-junc", Reverse(transcript), gene).Single().Fields.Should().Equal("chr", "403", "1403", "read", "6", "+");
        Map("-x splice --write-junc", transcript, Reverse(gene)).Single().Fields.Should().Equal("chr", "401", "1401", "read", "6", "-");
    }

    [SkippableFact]
    public void Real_hifi_reads_all_map()
    {
        Row[] rows = Bench.Run("-ax map-hifi", SharedData.Require("hifi/napa.ref.fa"), SharedData.Require("hifi/napa.reads.fa.gz")).Rows;

        rows.Count(row => row[1] is "0" or "16").Should().Be(154);
    }
}
