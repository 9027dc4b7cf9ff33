using System.Globalization;
using System.Text.RegularExpressions;
using Blend.Simulation;

namespace Blend.Tests.Sketches;

public sealed class AniCommandTests : IDisposable
{
    private static readonly string Genome = Genomes.Random(new SeededRandom(1), 60_000);

    private readonly Workbench _bench = new();
    private readonly SeededRandom _random = new(2);

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData(5000, 0.00, false)]
    [InlineData(5000, 0.05, true)]
    [InlineData(5100, 0.01, false)]
    [InlineData(3500, 0.02, true)]
    [InlineData(1200, 0.00, true)]
    [InlineData(32_000, 0.10, true)]
    [InlineData(32_000, 0.03, false)]
    public void A_query_gets_one_line_with_its_place_and_identity(int length, double divergence, bool isReverse)
    {
        string source = Genome.Substring(7_000, length), copy = Mutate(source, divergence);
        Row row = Map("", isReverse ? Dna.ReverseComplement(copy) : copy).Rows.Should().ContainSingle().Subject;
        row.Fields[..9].Should()
            .Equal("q0", $"{length}", "0", $"{length}", isReverse ? "-" : "+", "chr", "60000", "7000", $"{7_000 + length}");
        row.NumericTag("id").Should()
            .BeApproximately(source.Zip(copy).Average(pair => pair.First == pair.Second ? 1.0 : 0), divergence / 4);
        ((double)row.Number(9) / row.Number(10)).Should().BeApproximately(row.NumericTag("id"), 0.001);
    }

    [Fact]
    public void Ends_follow_the_drift_of_deletions()
    {
        Row row = Map("", new ErrorModel(0, 0, 0.03).Apply(_random, Genome[10_000..15_000])).Rows.Single();
        row.Number(7).Should().BeCloseTo(10_000, 30);
        row.Number(8).Should().BeCloseTo(15_000, 30);
    }

    [Fact]
    public void A_segment_is_cut_at_a_breakpoint_and_keeps_its_identity()
    {
        Row[] rows = Map("", Genome[1_000..4_000] + Dna.ReverseComplement(Genome[40_000..42_000])).Rows;
        rows.Select(row => row[4]).Should().Equal("+", "-");
        rows[0].Number(3).Should().BeCloseTo(3_000, 120);
        rows[1].Number(7).Should().Be(40_000);
        rows.Should().OnlyContain(row => row.NumericTag("id") > 0.997);
    }

    [Fact]
    public void A_contig_shorter_than_a_segment_is_found_within_it()
    {
        Row row = Against("", [("empty", ""), ("tiny", "ACGT"), ("short", Genome[2_000..4_000])], Genome[..5_000]).Rows.Single();
        (row[5], row.Tag("id")).Should().Be(("short", "1.0000"));
        row.Number(2).Should().BeCloseTo(2_000, 100);
        row.Number(8).Should().BeInRange(1_900, 2_000);
    }

    [Fact]
    public void Foreign_empty_and_ambiguous_queries_get_no_line_and_short_ones_a_warning()
    {
        Outcome outcome = Map("", Genomes.Random(_random, 12_000), "", new string('N', 6_000), Genome[..900]);
        outcome.Output.Should().BeEmpty();
        outcome.Errors.Should().Contain("2 queries under 1000 bases");
        Map("-s 1k", Genome[..900]).Rows.Should().ContainSingle();
    }

    [Fact]
    public void A_reference_of_nothing_but_N_maps_nothing() =>
        Against("", [("n", new string('N', 9_000))], Genome[..5_000]).Output.Should().BeEmpty();

    [Fact]
    public void A_perfect_tandem_array_maps_to_itself_whole()
    {
        string array = Genomes.Satellite(_random, 30_000, unitLength: 171, divergence: 0);
        Against("", [("array", array)], array[..5_000]).Rows[0].Tag("id").Should().Be("1.0000");
    }

    [Fact]
    public void The_least_identity_drops_segments_and_sizes_the_sketch()
    {
        string query = Mutate(Genome[..5_000], 0.05);
        Map("--pi 90", query).Rows.Should().ContainSingle();
        Map("--pi 98", query).Rows.Should().BeEmpty();
        Map("--pi 80", query).Errors.Should().Contain("k=16 segment=5000 sketch=427");
        Map("--pi 82", query).Errors.Should().Contain("k=18 ");
        Map("--pi 80 -k 19", query).Errors.Should().Contain("sketch=833");
        Map("--pi 90 --dense", query).Errors.Should().Contain("k=19 segment=5000 sketch=400");
        Map("--pi 70", query).Errors.Should().Contain("sketch is too small");
    }

    [Fact]
    public void Shorter_kmers_see_a_more_distant_query()
    {
        string query = string.Concat(Genome[..5_000].Select((letter, at) => at % 16 == 0 ? Dna.ReverseComplement($"{letter}")[0] : letter));
        Map("", query).Rows.Should().BeEmpty();
        Map("-k 12", query).Rows.Should().ContainSingle();
    }

    [Fact]
    public void The_sketch_size_sets_the_size_of_the_index() =>
        ((double)Logged(Map("-J 400", ""), "minmer intervals") / Logged(Map("-J 100", ""), "minmer intervals")).Should()
            .BeApproximately(4, 0.4);

    [Fact]
    public void Unmerged_segments_tile_the_query() =>
        Map("-M", Genome[..12_000]).Rows.Select(row => (row.Number(2), row.Number(3), row.Number(7)))
            .Should().Equal((0, 5_000, 0), (5_000, 10_000, 5_000), (10_000, 12_000, 10_000));

    [Fact]
    public void The_chain_gap_and_the_block_length_decide_what_is_merged_and_kept()
    {
        string query = Genome[..15_000] + Genome[23_000..28_000];
        Map("", query).Rows.Select(row => row.Number(8)).Should().Equal(15_000, 28_000);
        Map("-c 9k", query).Rows.Select(row => row.Number(8)).Should().Equal(28_000);
        Map("-l 6k", query).Rows.Select(row => row.Number(8)).Should().Equal(15_000);
    }

    [Theory]
    [InlineData("", "exact:P")]
    [InlineData("-n 2", "exact:P near:S")]
    [InlineData("-f none", "exact:P near:S far:S")]
    public void The_filter_keeps_the_best_places(string flags, string expected) =>
        string.Join(' ', Against(flags, Copies(), Genome[1_000..6_000]).Rows.Select(row => $"{row[5]}:{row.Tag("tp")}")).Should()
            .Be(expected);

    [Fact]
    public void Equal_places_are_all_written_except_one_to_one()
    {
        (string, string)[] twins = [("a", Genome[..9_000]), ("b", Genome[..9_000])];
        Against("", twins, Genome[..5_000]).Rows.Select(row => row[5] + row.Tag("tp")).Should().Equal("aP", "bS");
        Against("-f one-to-one", twins, Genome[..5_000]).Rows.Select(row => row[5]).Should().Equal("a");
    }

    [Fact]
    public void One_to_one_keeps_the_best_query_for_a_stretch_of_the_reference()
    {
        string[] queries = [Mutate(Genome[..10_000], 0.04), Genome[20_000..25_000], Genome[..10_000]];
        Map("", queries).Rows.Should().HaveCount(3);
        Map("-f one-to-one", queries).Rows.Select(row => row[0]).Should().Equal("q1", "q2");
    }

    [Fact]
    public void The_first_stage_filter_spares_scoring_and_leaves_the_answer()
    {
        // Its overlap with the second copy is clearly below that with the first, and yet above the first's numerator.
        (string, string)[] copies = [("best", Mutate(Genome[..5_000], 0.05)), ("next", Mutate(Genome[..5_000], 0.063))];
        Outcome Search(string flags) => Against($"-J 2000 {flags}", copies, Genome[..5_000]);
        Logged(Search(""), "candidates").Should().Be(1);
        foreach (string flags in new[] { "--noHgFilter", "--hgFilterAniDiff 3", "--hgFilterConf 100" })
        {
            Outcome outcome = Search(flags);
            Logged(outcome, "candidates").Should().Be(2, flags);
            outcome.Rows.Select(row => row[5]).Should().Equal("best");
        }
    }

    [Fact]
    public void Frequent_kmers_are_visited_when_nothing_else_tells_copies_apart()
    {
        (string, string)[] copies = [.. Enumerable.Range(0, 12).Select(i => ($"c{i}", Genome[..7_000]))];
        string query = Mutate(Genome[1_000..6_000], 0.02);
        Outcome outcome = Against("", copies, query);
        outcome.Rows.Should().HaveCount(12);
        outcome.Errors.Should().NotContain("a cap");
        Against("--max-visits 1", copies, query).Errors.Should().Contain("a cap on their search took effect");
    }

    [Fact]
    public void Noisy_reads_of_about_the_least_identity_are_kept_unless_it_is_strict()
    {
        string[] reads = [.. Enumerable.Range(0, 110).Select(i => Mutate(Genome.Substring(500 * i, 5_000), 0.15))];
        Map("", reads).Rows.Length.Should().BeGreaterThan(88);
        Map("-K", reads).Rows.Should().HaveCountLessThan(70).And.OnlyContain(row => row.NumericTag("id") >= 0.85);
    }

    [Theory]
    [InlineData("0", "array half plain")]
    [InlineData("0.4", "half plain")]
    [InlineData("0.6", "plain")]
    [InlineData("1", "plain")]
    public void Segments_of_little_complexity_are_skipped(string least, string expected)
    {
        (string Name, string Bases)[] targets =
        [
            ("array", Genomes.Satellite(_random, 5_000, unitLength: 171, divergence: 0)),
            ("half", Genome[..2_500] + new string('A', 2_500)),
            ("plain", Genome[10_000..15_000]),
        ];
        Row[] rows = Against($"--kmerComplexity {least}", targets, [.. targets.Select(target => target.Bases)]).Rows;
        string.Join(' ', rows.Select(row => row[5]).Distinct()).Should().Be(expected);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_query_that_may_not_be_split_gets_its_best_place_from_end_to_end(bool isReverse)
    {
        string query = Genome[10_000..20_000] + Genomes.Random(_random, 10_000) + Genome[30_000..35_000] + Genome[..5_000];
        query = isReverse ? Dna.ReverseComplement(query) : query;
        Map("", query).Rows.Should().HaveCount(3);
        Row row = Map("--noSplit", query).Rows.Should().ContainSingle().Subject;
        row.Fields[2..10].Should().Equal("0", "30000", isReverse ? "-" : "+", "chr", "60000", "10000", "40000", "15000");
    }

    [Fact]
    public void A_query_that_may_not_be_split_gets_one_of_two_contigs() =>
        Against("--noSplit", [("a", Genome[..5_000]), ("b", Genome[5_000..15_000])], Genome[..15_000]).Rows
            .Select(row => (row[5], row.Number(2), row.Number(3))).Should().Equal(("b", 5_000, 15_000));

    [Fact]
    public void Output_is_the_same_for_any_threads_shards_and_way_to_name_the_files()
    {
        string genome = Genomes.WithRepeats(_random, 280_000), reference = _bench.Fasta("ref.fa", ("chr", genome));
        string queries =
            _bench.Fasta("q.fa", ("read", genome[500..9_000]), ("whole", Mutate(genome, 0.01)), ("other", genome[90_000..99_000]));
        Outcome expected = _bench.Run("ani -t1", reference, queries);
        expected.Rows.Single(row => row[0] == "whole").Fields[7..9].Should().Equal("0", "280000");
        _bench.Run("ani -t4", "-q", queries, "-r", reference).Output.Should().Be(expected.Output);
        _bench.Run("ani --shard 2/2", reference, queries).Output.Should().Be(expected.Output!.Split('\n')[1] + "\n");
    }

    [Theory]
    [InlineData("--pi 0.9", "--pi")]
    [InlineData("-f best", "one-to-one")]
    [InlineData("-f none -n 2", "-n does not apply")]
    [InlineData("-f one-to-one --shard 1/2", "--shard does not apply")]
    [InlineData("--summary --shard 1/2", "--shard does not apply")]
    [InlineData("-M --chainGap 5", "-c does not apply")]
    [InlineData("--noHgFilter --hgFilterConf 90", "--hgFilterConf does not apply")]
    [InlineData("--dense -J 300", "--dense does not apply")]
    [InlineData("--noSplit -M", "-M does not apply")]
    [InlineData("--summary --noSplit", "--noSplit does not apply")]
    [InlineData("--summary -Y #", "-Y does not apply")]
    [InlineData("-Y ab", "one ASCII character")]
    [InlineData("--matrix m.tsv", "--matrix does not apply")]
    [InlineData("--minFraction 0.5", "--minFraction does not apply")]
    [InlineData("--summary --minFraction 15", "from 0 to 1")]
    public void Bad_flags_are_refused(string flags, string expected) =>
        _bench.Refusal($"ani {flags}", "ref.fa", "q.fa").Should().Contain(expected);

    [Fact]
    public void Bad_files_are_refused()
    {
        string good = _bench.Fasta("good.fa", ("chr", Genome[..6_000]));
        _bench.Refusal("ani", good).Should().Contain("no query file");
        _bench.Refusal("ani -s 100 -J 90", good, good).Should().Contain("exceeds the 82 k-mers");
        _bench.Refusal("ani", good, _bench.PathOf("missing.fa")).Should().Contain("missing.fa");
        _bench.Refusal("ani", _bench.Write("empty.fa", ""), good).Should().Contain("no bases");
        _bench.Refusal("ani", good, _bench.Write("cut.fq", "@r\nACGT\n+\nII\n")).Should().Contain("cut.fq");
        _bench.Refusal("ani", good, good, "-o", good).Should().Contain("would overwrite");
        _bench.Run("", "-d", _bench.PathOf("saved"), good);
        _bench.Refusal("ani", _bench.PathOf("saved"), good).Should().Contain("give the sequences");
    }

    [Fact]
    public void The_log_can_be_kept_to_warnings_or_errors()
    {
        Map("-v 2", Genome[..900]).Errors.Split('\n', StringSplitOptions.RemoveEmptyEntries).Should().ContainSingle()
            .Which.Should().Contain("warning");
        Map("-v 1", Genome[..900]).Errors.Should().BeEmpty();
    }

    [Fact]
    public void The_help_shows_the_defaults() =>
        _bench.Run("ani --help").Console.Should().Contain("in percent [85; 80 with --summary]").And.Contain("[99.9]");

    private static int Logged(Outcome outcome, string what) =>
        int.Parse(Regex.Match(outcome.Errors, $@"(\d+) {what}").Groups[1].Value, CultureInfo.InvariantCulture);

    private string Mutate(string bases, double rate) => new ErrorModel(rate, 0, 0).Apply(_random, bases);

    private (string, string)[] Copies() =>
        [("far", Mutate(Genome[..8_000], 0.08)), ("exact", Genome[..8_000]), ("near", Mutate(Genome[..8_000], 0.02))];

    private Outcome Map(string flags, params string[] queries) => Against(flags, [("chr", Genome)], queries);

    private Outcome Against(string flags, (string, string)[] targets, params string[] queries) =>
        _bench.Run($"ani -t1 {flags}", _bench.Fasta("ref.fa", targets),
            _bench.Fasta("q.fa", queries.Select((bases, i) => ($"q{i}", bases))));
}
