using Blend.Tests.Mapping;

namespace Blend.Tests.Cli;

/// <summary>What callers of minimap2 rely on.</summary>
public class DropInTests : MappingBench
{
    [Fact]
    public void The_version_is_one_word_that_compares_as_minimap2s_under_its_name()
    {
        Bench.Run("--version").Console.Should().Be($"{Product.Version}\n");
        Bench.Program = "/usr/local/bin/minimap2";
        Bench.Run("--version").Console.Should().Be($"2.30-r1287-blend{Product.Version}\n");
    }

    [Theory]
    [InlineData("blend", "-x sr", "a a b/1 b/2 single")]
    [InlineData("minimap2", "-x sr", "a/1 a/2 b/1 b/2 single")]
    [InlineData("minimap2", "-cx sr", "a/1 a/2 b/1 b/2 single")]
    [InlineData("minimap2", "-ax sr", "a a b b single")]
    [InlineData("minimap2", "-x sr --frag=no", "a a b/1 b/2 single")]
    public void Mates_are_numbered_in_PAF_under_minimap2s_name(string program, string flags, string names)
    {
        string first = Genome[1000..1150], second = Reverse(Genome[1300..1450]);
        string reads = Bench.Fasta("reads.fa", ("a", first), ("a", second), ("b/1", first), ("b/2", second), ("single", first));
        Bench.Program = program;

        Bench.Run(flags, Bench.Fasta("reference.fa", ("chr", Genome)), reads).Rows.Select(row => row[0]).Should().Equal(names.Split(' '));
    }

    [Fact]
    public void Without_secondaries_a_rival_still_lowers_MAPQ_and_may_win()
    {
        string read = Genome[..3000];
        (string, string)[] copies = [("near", Mutate(read, 2, 2997)), ("same", read), ("twin", read)];

        Row row = MapTo("-c -N0", read, copies).Should().ContainSingle().Subject;

        (row[11], row.Tag("NM")).Should().Be(("0", "0"));
        row.Fields.Should().Equal(MapTo("-c", read, copies)[0].Fields);
        MapTo("-P -N0", read, copies).Should().HaveCount(3);
    }

    [Theory]
    [InlineData("-x asm20", 54, 100)]
    [InlineData("-x map-ont", 1, 1)]
    [InlineData("-x asm5", 5000, 9000)]
    [InlineData("-x splice", 30, 30)]
    public void Free_Ns_at_the_ends_are_clipped_and_inner_ones_crossed(string preset, int before, int after)
    {
        string inner = Genome[10_000..15_000] + new string('N', 250) + Genome[15_250..20_000];
        string read = new string('N', before) + inner + new string('N', after);

        Map($"-a --score-N=0 {preset}", read).Single()[5].Should().Be($"{before}S10000M{after}S");
        Map($"-a --score-N=0 {preset}", Reverse(read)).Single()[5].Should().Be($"{before}S10000M{after}S");
    }

    [Fact]
    public void An_end_bonus_carries_an_alignment_over_free_Ns() =>
        Map("-a --score-N=0 --end-bonus 5", "NNN" + Genome[1000..2000] + "NN").Single()[5].Should().Be("1005M");

    [Fact]
    public void A_strand_for_splice_signals_turns_splicing_on()
    {
        string exon = Genome[..600], next = Genome[900..1500];

        Map("-a -uf", exon + next, $"{exon}GTAAGT{Unrelated(288)}TTTCAG{next}").Single()[5].Should().Be("600M300N600M");
    }

    [Fact]
    public void The_second_bandwidth_may_pass_a_million()
    {
        string left = Unrelated(150_000), right = Unrelated(150_000), reference = left + Unrelated(1_100_000) + right;

        Map("-x asm5 -r 50000,1000000", left + right, reference).Should().HaveCount(2);
        Map("-x asm5 -r 50000,2000000", left + right, reference).Should().ContainSingle();
    }

    [Fact]
    public void Short_reads_that_are_chained_on_request_draw_no_advice()
    {
        string reads = Bench.Fasta("reads.fa", Enumerable.Range(0, 30).Select(i => ($"r{i}", Genome.Substring(200 * i, 150))));

        Bench.Run("-ax sr --sr=no --max-chain-iter 50", Bench.Fasta("reference.fa", ("chr", Genome)), reads).Errors.Should()
            .NotContain("warning");
    }

    [Fact]
    public void An_empty_list_of_alternative_haplotypes_draws_a_warning()
    {
        string path = Bench.Fasta("a.fa", ("a", Genome[..500]));

        Bench.Run($"--alt {Bench.Write("alt.txt", "\n")}", path, path).Errors.Should().Contain("alt.txt holds no names");
    }

    [Theory]
    [InlineData("\uFEFFalt\r\n", "")]
    [InlineData("\"alt\"\t\"a haplotype\"\n\t\n", "")]
    [InlineData("# names\n>alt of main\n", "")]
    [InlineData("@SQ\tSN:main\tLN:3000\nalt\t0\tmain\t1\t60\t3000M\t*\t0\t0\t*\t*\n", "")]
    [InlineData("alt\natl\nother\n", "--alt names 'atl' and 1 more, which the reference lacks")]
    public void A_list_of_alternative_haplotypes_loses_no_name(string list, string warning)
    {
        string reference = Bench.Fasta("reference.fa", ("main", Mutate(Genome[..3000], 1500)), ("alt", Genome[..3000]));

        Outcome outcome = Bench.Run($"-c -v2 --alt {Bench.Write("alt.txt", list)}", reference, Bench.Fasta("r.fa", ("r", Genome[..3000])));

        outcome.Rows[0][5].Should().Be("main");
        outcome.Errors.Split("warning: ")[^1].Trim().Should().Be(warning);
    }
}
