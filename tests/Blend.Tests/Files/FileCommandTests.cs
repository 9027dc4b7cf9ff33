using System.Diagnostics;
using Blend.Simulation;
using Blend.Tests.Compression;
using Blend.Tests.Reading;

namespace Blend.Tests.Files;

/// <summary>Whole command lines, from files as people have them to records.</summary>
public sealed class FileCommandTests : IDisposable
{
    private static readonly string Genome = Genomes.Random(new SeededRandom(1), 20_000);

    private readonly Workbench _bench = new();
    private readonly string _reference;

    public FileCommandTests() => _reference = _bench.Fasta("ref.fa", ("empty", ""), ("chr", Genome));

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData("-t1")]
    [InlineData("-t3 -K1k")]
    public void A_bam_name_gives_the_records_of_SAM(string flags)
    {
        string reads = _bench.Fasta("reads.fa", ("a", Genome[100..2100]), ("none", "ACGT"), ("split", Chimera));
        _bench.Try(flags, "-o", _bench.PathOf("out.bam"), _reference, reads).ExitCode.Should().Be(0);
        byte[] file = File.ReadAllBytes(_bench.PathOf("out.bam"));

        file.Should().EndWith(Compressing.BgzfEnd);
        Row[] rows = new Outcome(0, PlainBam.ToSam(Compressing.Gunzip(file)).Text, "", "").Rows;
        rows.Select(row => row[1]).Should().Equal("0", "4", "0", "2064");
        rows.Select(row => row.Fields).Should()
            .BeEquivalentTo(_bench.Run("-a", _reference, reads).Rows.Select(row => row.Fields), o => o.WithStrictOrdering());
    }

    [Fact]
    public void Tags_and_read_groups_pass_from_BAM_to_SAM_and_to_PAF_only_on_request()
    {
        string first = Bam("1.bam", "@RG\tID:g\tSM:x\r\n@RG\tno ID\n@PG\tID:old\n", "RGZg\0npC\u0005NMC\u0063");
        string second = Bam("2.bam", "@RG\tID:g\tSM:x\n@RG\tID:h\tjunk\tDS:a\u0001b\0\0", "RGZh\0");

        Outcome sam = _bench.Run("-a", _reference, first, _bench.Fasta("r.fa", ("plain", "ACGT")), second);

        Groups(sam).Should().Equal("@RG\tID:g\tSM:x", "@RG\tID:h\tDS:a%01b");
        sam.Rows.Select(row => (row.Tag("RG"), row.Tag("np"), row.Tag("NM")))
            .Should().Equal(("g", "5", "0"), (null, null, null), ("h", null, "0"));
        _bench.Run("", _reference, first).Rows.Single().Tag("np").Should().BeNull();
        _bench.Run("-y", _reference, first).Rows.Single().Tag("np").Should().Be("5");

        Outcome regrouped = _bench.Run(@"-a -R @RG\tID:new", _reference, first);
        Groups(regrouped).Should().Equal("@RG\tID:new");
        regrouped.Rows.Single().Fields.Should().ContainSingle(field => field.StartsWith("RG:")).Which.Should().Be("RG:Z:new");
    }

    [Fact]
    public void The_programs_and_comments_of_BAM_files_stay_and_Blend_follows_them()
    {
        const string History = "@PG\tID:blend\tPP:call\n@PG\tID:call\tCL:a\tPP:lost\n@CO\tfree\ttext\n";
        string first = Bam("1.bam", $"@RG\tID:g\tPG:call\n{History}"), same = Bam("2.bam", History);
        string other = Bam("3.bam", "@RG\tID:h\tPG:call\n@PG\tID:trim\tPP:call\n@PG\tID:call\tCL:b\n@PG\tno ID\n");

        string[] Header(string flags) => [.. _bench.Run(flags, _reference, first, same, other).Output!.Split('\n')
            .Where(line => line is ['@', 'R' or 'P' or 'C', ..]).Select(line => line.Split("\tVN:")[0])];

        Header("-a").Should().Equal(
            "@RG\tID:g\tPG:call", "@RG\tID:h\tPG:call.1", "@PG\tID:blend\tPP:call", "@PG\tID:call\tCL:a", "@PG\tID:trim\tPP:call.1",
            "@PG\tID:call.1\tCL:b", "@PG\tID:blend.1\tPN:blend\tPP:trim", "@CO\tfree\ttext");
        Header(@"-a -R @RG\tID:new").Should().Equal(["@RG\tID:new", .. Header("-a")[2..]]);
    }

    [Fact]
    public void The_strand_that_Dorado_found_is_kept() =>
        _bench.Run("-ay", _reference, Bam("1.bam", "", "TSA-"), _bench.Fasta("r.fa", ("r TS:A:+", Genome[..900]))).Rows
            .Select(row => row.Tag("TS")).Should().Equal("-", "+");

    [Theory]
    [InlineData(@"@RG\tID:x\tSM:y\t", false)]
    [InlineData(@"@RG\t\tID:x\t\tSM:y", false)]
    [InlineData(@"@RG\tID:x\tLB:\tSM:y", true)]
    public void Empty_fields_of_a_typed_read_group_are_left_out(string line, bool warns)
    {
        Outcome sam = _bench.Run("-a", "-R", line, _reference, _bench.Fasta("r.fa", ("r", "ACGT")));

        Groups(sam).Should().Equal("@RG\tID:x\tSM:y");
        sam.Errors.Contains("warning: -R gives no value for LB").Should().Be(warns);
    }

    [Fact]
    public void The_given_read_group_is_the_first_tag_and_replaces_the_reads_own()
    {
        string reads = _bench.Fasta("reads.fa", ("split RG:Z:old\tBC:Z:A", Chimera), ("none RG:Z:old\tBC:Z:A", "ACGT"));

        Row[] rows = _bench.Run(@"-ay -R @RG\tID:new", _reference, reads).Rows;

        rows.Select(row => row[1]).Should().Equal("0", "2064", "4");
        rows.Should().AllSatisfy(row =>
        {
            row[11].Should().Be("RG:Z:new");
            row.Fields.Should().ContainSingle(field => field.StartsWith("RG:"));
            row.Fields.TakeLast(2).Should().Equal("rl:i:0", "BC:Z:A");
        });
    }

    [Fact]
    public void One_read_group_cannot_stand_for_two_samples()
    {
        string first = Bam("1.bam", "@RG\tID:g\tSM:x\n");
        _bench.Refusal("-a", _reference, first, Bam("2.bam", "@RG\tID:g\tSM:y\n"))
            .Should().Match("*2.bam: read group g names another sample*1.bam*");
        _bench.Run("-a", _reference, first, Bam("3.bam", "@RG\tID:g\tSM:x\tLB:b\n")).Errors
            .Should().Contain("read group g is described otherwise");
    }

    [Fact]
    public async Task Named_pipes_that_are_fed_in_turn_do_not_block_the_header()
    {
        string[] pipes = [_bench.PathOf("p1"), _bench.PathOf("p2")];
        await Process.Start("mkfifo", pipes).WaitForExitAsync();
        byte[] bam = File.ReadAllBytes(Bam("1.bam", "@RG\tID:g\n", "RGZg\0npC\u0005"));

        Outcome both = await RunFeeding(pipes), alone = await RunFeeding(pipes[..1]);

        both.Rows.Select(row => (row.Tag("RG"), row.Tag("np"))).Should().Equal((null, "5"), (null, "5"));
        both.Errors.Should().Contain("read groups are left out");
        Groups(alone).Should().Equal("@RG\tID:g");
        alone.Rows.Single().Tag("RG").Should().Be("g");

        async Task<Outcome> RunFeeding(string[] queries)
        {
            Task writer = Task.Run(() => Array.ForEach(queries, pipe =>
            {
                using var stream = new FileStream(pipe, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
                stream.Write(bam);
            }));
            Outcome outcome = _bench.Run("-a", [_reference, .. queries]);
            await writer;
            return outcome;
        }
    }

    [Fact]
    public void A_supplementary_record_has_the_modifications_of_its_own_bases()
    {
        string tags = $"MMZN+n,10,4000;\0MLBC{PlainBam.Int(2)}\u0001\u0002";
        File.WriteAllBytes(_bench.PathOf("r.bam"), PlainBam.File("", new BamRead("split", 4, Chimera, Tags: tags)));

        Row[] rows = _bench.Run("-a", _reference, _bench.PathOf("r.bam")).Rows;

        (rows[0].Tag("MM"), rows[0].Tag("ML")).Should().Be(("N+n,10,4000;", "C,1,2"));
        int kept = rows[1][9].Length;
        (rows[1].Tag("MM"), rows[1].Tag("ML"), rows[1].Tag("MN")).Should().Be(($"N+n,{4011 - (Chimera.Length - kept)};", "C,2", $"{kept}"));
    }

    [Fact]
    public void A_secondary_record_keeps_only_the_tags_that_need_no_bases()
    {
        string twice = _bench.Fasta("twice.fa", ("a", Genome), ("b", Genome));
        string reads = Bam("r.bam", "", $"npC\u0005MMZN+n,1;\0ipBC{PlainBam.Int(1)}\u0001");

        _bench.Run("-a", twice, reads).Rows.Select(row => (row[1], row.Tag("np"), row.Tag("MM"), row.Tag("ip")))
            .Should().Equal(("0", "5", "N+n,1;", "C,1"), ("256", "5", null, null));
    }

    [Fact]
    public void An_ambiguous_column_is_a_difference_in_NM_and_de_alike()
    {
        string read = Genome[1000..2000] + new string('N', 20) + Genome[2020..3000];

        Row hit = _bench.Run("-c", _reference, _bench.Fasta("r.fa", ("r", read))).Rows.Single();

        (hit[9], hit[10], hit.Tag("NM"), hit.Tag("nn"), hit.Tag("de")).Should().Be(("1980", "1980", "20", "20", "0.0100"));
    }

    [Fact]
    public void A_query_file_without_reads_draws_a_warning() =>
        _bench.Run("", _reference, _bench.Write("none.fq", "")).Errors.Should().Contain("none.fq: there are no reads in it");

    [Fact]
    public void A_query_name_cannot_pass_for_a_header_line()
    {
        string reads = _bench.Write("r.fq", "@ok\nA\n+\nI\n@@SQ\nA\n+\nI\n");
        File.WriteAllBytes(_bench.PathOf("r.bam"), PlainBam.File("", new BamRead("@CO", 4, "A")));

        Outcome sam = _bench.Run("-a", _reference, reads, _bench.PathOf("r.bam"));

        sam.Rows.Select(row => row[0]).Should().Equal("ok", "%40SQ", "%40CO");
        sam.Errors.Should().Contain("r.fq: record 2 (%40SQ)");
        _bench.Run("--paf-no-hit", _reference, reads).Output.Should().Contain("\n@SQ\t1\t");
    }

    [Theory]
    [InlineData("a@b")]
    [InlineData("caf\u00E9")]
    public void Other_forbidden_query_names_draw_a_warning_in_SAM(string name)
    {
        string reads = _bench.Write("r.fq", $"@ok\nA\n+\nI\n@{name}\nA\n+\nI\n"), bam = _bench.PathOf("r.bam");
        _bench.Try("", "-o", bam, _reference, reads).ExitCode.Should().Be(0);

        Outcome sam = _bench.Run("-a", _reference, reads, bam);

        sam.Rows.Select(row => row[0]).Should().Equal("ok", name, "ok", name);
        sam.Errors.Should().Match($"*r.fq: record 2 ({name})*SAM forbids*r.bam: record 2 ({name})*SAM forbids*");
        _bench.Run("", _reference, reads, bam).Errors.Should().NotContain("SAM forbids");
    }

    [Theory]
    [InlineData("*")]
    [InlineData("=x")]
    public void A_reference_name_that_means_something_else_in_SAM_is_refused_there(string name)
    {
        string reference = _bench.Fasta("odd.fa", (name, Genome));
        _bench.Refusal("-a", reference, reference).Should().Contain($"reference sequence 1 ({name}): SAM forbids");
        _bench.Run("", reference, _reference).Rows.Single()[5].Should().Be(name);
    }

    [Fact]
    public void Other_forbidden_reference_names_draw_one_warning()
    {
        Outcome sam = _bench.Run("-a", _bench.Fasta("odd.fa", ("ok|1:2", "ACGT"), ("chr(+)", Genome), ("a,b", "ACGT")), _reference);
        sam.Errors.Should().Contain("reference sequence 2 (chr(+)) and 1 more: SAM forbids");
        sam.Rows[^1][2].Should().Be("chr(+)");
    }

    [Theory]
    [InlineData(@"@RG\tSM:x", "it has no ID")]
    [InlineData("@RG\\tID:caf\u00E9", "only ASCII characters in its ID")]
    [InlineData(@"@RG\tID:a\tID:b", "it has ID twice")]
    [InlineData("@RG\\tID:a\n@SQ", "is not of the form XX:value")]
    public void A_typed_read_group_must_be_sound(string line, string cause) =>
        _bench.Refusal("-a", "-R", line, _reference, _reference).Should().Contain(cause);

    private static string Chimera => Genome[1000..4000] + Dna.ReverseComplement(Genome[12_000..14_000]);

    private static IEnumerable<string> Groups(Outcome sam) =>
        sam.Output!.Split('\n').Where(line => line.StartsWith("@RG", StringComparison.Ordinal));

    private string Bam(string name, string header, string tags = "")
    {
        File.WriteAllBytes(_bench.PathOf(name), PlainBam.File(header, new BamRead("r", 4, Genome[100..2100], Tags: tags)));
        return _bench.PathOf(name);
    }
}
