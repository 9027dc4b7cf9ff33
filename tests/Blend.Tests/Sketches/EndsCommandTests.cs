using Blend.Compare.Inputs;
using Blend.Compare.Scoring;
using Blend.Simulation;

namespace Blend.Tests.Sketches;

public sealed class EndsCommandTests : IDisposable
{
    private static readonly string Genome = Genomes.Random(new SeededRandom(1), 20_000);

    // 300 bases lie between a and b, and 2000 between b and c. The assembler gave b on the other strand.
    private static readonly (string, string)[] Contigs =
        [("a", Genome[..5_000]), ("b", Dna.ReverseComplement(Genome[5_300..10_000])), ("c", Genome[12_000..])];

    private readonly Workbench _bench = new();

    private string LinksPath => _bench.PathOf("links.gfa");

    public void Dispose() => _bench.Dispose();

    [Fact]
    public void Each_end_gets_a_line_in_the_whole_reads_coordinates() =>
        Map("", Genome[2_000..8_000], Dna.ReverseComplement(Genome[2_000..8_000])).Rows.Select(Brief).Should().Equal(
            "r0 6000 0 1000 + a 5000 2000 3000 L", "r0 6000 5000 6000 - b 4700 2000 3000 R",
            "r1 6000 0 1000 + b 4700 2000 3000 L", "r1 6000 5000 6000 - a 5000 2000 3000 R");

    [Fact]
    public void An_end_is_cut_where_it_overhangs_its_contig_and_one_in_a_gap_gets_no_line() =>
        Map("", Genome[9_400..11_900]).Rows.Select(Brief).Should().Equal("r0 2500 0 600 - b 4700 0 600 L");

    [Fact]
    public void A_read_no_longer_than_an_end_gets_one_line_and_one_without_kmers_none() =>
        Map("", Genome[100..900], "", "ACGT", new string('N', 3_000)).Rows.Select(Brief).Should().Equal("r0 800 0 800 + a 5000 100 900 L");

    [Fact]
    public void Links_gather_both_strands_with_their_support_and_gap()
    {
        string[] reads = [Genome[2_000..8_000], Dna.ReverseComplement(Genome[1_000..9_000]), Genome[6_000..15_000], Genome[13_000..19_000]];
        Map($"--links {LinksPath}", reads);
        File.ReadAllLines(LinksPath).Select(line => line.Replace('\t', ' ')).Should().Equal(
            "H VN:Z:1.0", "S a * LN:i:5000", "S b * LN:i:4700", "S c * LN:i:8000",
            "L a + b - * RC:i:2 gp:i:300", "L b - c + * RC:i:1 gp:i:2000");
        Map($"--links {LinksPath} --min-support 2", reads);
        File.ReadLines(LinksPath).Where(line => line[0] == 'L').Should().ContainSingle().Which.Should().Contain("RC:i:2");
    }

    [Fact]
    public void An_end_in_two_equal_contigs_has_no_quality_and_makes_no_link()
    {
        (string, string)[] contigs = [.. Contigs, ("twin", Genome[..5_000])];
        Against($"--links {LinksPath}", contigs, Genome[2_000..8_000]).Rows.Select(row => (row[5], row.Number(11)))
            .Should().Equal(("a", 0), ("b", 60));
        File.ReadLines(LinksPath).Should().NotContain(line => line[0] == 'L');
        Against("--max-occ 1", contigs, Genome[2_000..8_000]).Rows.Select(row => row[5]).Should().Equal("b");
    }

    [Fact]
    public void The_end_length_and_the_trials_show_in_the_lines()
    {
        Map("-l 400", Genome[2_000..8_000]).Rows.Select(row => (row.Number(2), row.Number(3))).Should().Equal((0, 400), (5_600, 6_000));
        Map("", Genome[1_000..4_000]).Rows.Should().OnlyContain(row => row.NumericTag("nt") > 24 && row.NumericTag("nt") <= 30);
        Map("-T 64", Genome[1_000..4_000]).Rows.Should().OnlyContain(row => row.NumericTag("nt") > 50);
    }

    [Fact]
    public void Shorter_minimizers_and_a_lower_agreement_place_a_noisy_end()
    {
        string read =
            string.Concat(Genome[1_000..2_000].Select((letter, at) => at % 16 == 0 ? Dna.ReverseComplement($"{letter}")[0] : letter));
        Map("-w 5", read).Rows.Should().BeEmpty();
        Map("-w 5 -k 10", read).Rows.Select(row => row.Number(7)).Should().Equal(1_000);
        Map("-w 5 -k 10 --min-agreement 0.9", read).Rows.Should().BeEmpty();
    }

    [Fact]
    public void A_narrower_window_finds_contigs_that_hold_no_minimizer_of_the_read()
    {
        (string, string)[] crumbs = [.. Enumerable.Range(0, 20).Select(i => ($"c{i}", Genome.Substring((1_000 * i) + 500, 30)))];
        string[] reads = [.. Enumerable.Range(0, 20).Select(i => Genome.Substring((1_000 * i) + 400, 200))];
        Against("-l 200 -w 5 -T 64", crumbs, reads).Rows.Length.Should().BeGreaterThan(17);
        Against("-l 200 -T 64", crumbs, reads).Rows.Length.Should().BeLessThan(14);
    }

    [Fact]
    public void A_draft_is_mapped_well_and_alike_by_any_threads_and_shards()
    {
        var draft = new DraftAssembly(new Shotgun(GenomeLength: 200_000, ErrorModel.Hifi, MeanLength: 6_000, Depth: 6));
        (string genome, IEnumerable<SimulatedRead> drawn) = draft.Make(new SeededRandom(2));
        (string Name, string Bases)[] contigs = [.. draft.Targets(genome)], reads = [.. drawn.Select(read => (read.Name, read.Bases))];
        string[] files = [_bench.Fasta("contigs.fa", contigs), _bench.Fasta("1.fa", reads[..101]), _bench.Fasta("2.fa", reads[101..])];
        string[] Lines(string flags) => [.. _bench.Run($"ends {flags}", files).Rows.Select(row => string.Join('\t', row.Fields))];

        string[] expected = Lines("-t1");
        new EndScorer([.. reads.Select(read => read.Name)], contigs.Select(contig => contig.Name)).Score(expected.Select(PafLine.Parse))
            .Select(double.Parse).Should().OnlyContain(percent => percent > 98.5);
        Lines("-t4").Should().Equal(expected);
        string[][] shards = [Lines("--shard 1/3"), Lines("--shard 2/3"), Lines("--shard 3/3")];
        shards.SelectMany(lines => lines).Order().Should().Equal(expected.Order());
        shards.Should().OnlyContain(lines => lines.Length > expected.Length / 4);
    }

    [Fact]
    public void Bad_flags_and_files_are_refused_and_leave_no_links()
    {
        string contigs = _bench.Fasta("contigs.fa", Contigs), twins = _bench.Fasta("twins.fa", ("x", "ACGT"), ("x", "ACGT"));
        _bench.Refusal("ends -T 65", contigs, contigs).Should().Contain("-T");
        _bench.Refusal("ends --min-support 2", contigs, contigs).Should().Contain("without --links");
        _bench.Refusal($"ends --min-support 2 --shard 1/2 --links {LinksPath}", contigs, contigs).Should().Contain("with --shard");
        _bench.Refusal($"ends --links {contigs}", contigs, twins).Should().Contain("would overwrite");
        _bench.Refusal($"ends --links {_bench.PathOf("output")}", contigs, twins).Should().Contain("would go to the same place");
        _bench.Refusal($"ends --links {LinksPath}", twins, contigs).Should().Contain("record 2 (x)");
        _bench.Refusal($"ends --links {LinksPath}", contigs, _bench.Write("cut.fq", "@r\nACGT\n+\nII\n")).Should().Contain("cut.fq");
        File.Exists(LinksPath).Should().BeFalse();
    }

    [Fact]
    public void The_help_shows_the_papers_values() =>
        _bench.Run("ends -h").Console.Should().ContainAll("[1000]", "[16]", "[100]", "[30]");

    private static string Brief(Row row) => $"{string.Join(' ', row.Fields[..9])} {row.Tag("en")}";

    private Outcome Map(string flags, params string[] reads) => Against(flags, Contigs, reads);

    private Outcome Against(string flags, (string, string)[] contigs, params string[] reads) =>
        _bench.Run($"ends -t1 {flags}", _bench.Fasta("contigs.fa", contigs),
            _bench.Fasta("reads.fa", reads.Select((bases, i) => ($"r{i}", bases))));
}
