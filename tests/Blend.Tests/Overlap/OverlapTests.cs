using Blend.Simulation;
using Blend.Tests.Mapping;

namespace Blend.Tests.Overlap;

public class OverlapTests : MappingBench
{
    [Theory]
    [InlineData("ava-hifi", 0.003)]
    [InlineData("ava-ont", 0.06)]
    [InlineData("ava-pb", 0.08)]
    public void Each_true_pair_is_reported_once_on_the_right_strand(string preset, double errorRate)
    {
        SimulatedRead[] reads = [.. ReadSimulator.Sample(Random, "chr", Genome, ErrorModel.Ont.WithRate(errorRate), 8000, 8)];
        string path = Bench.Fasta("reads.fa", reads.Select(read => (read.Name, read.Bases)));

        Row[] rows = Bench.Run($"-x {preset}", path, path).Rows;

        var found = rows.ToDictionary(row => (row[0], row[5]));
        for (int i = 0; i < reads.Length; i++)
        {
            for (int j = 0; j < reads.Length; j++)
            {
                int shared = Math.Min(reads[i].End, reads[j].End) - Math.Max(reads[i].Start, reads[j].Start);
                if (j <= i || shared <= 0)
                {
                    found.ContainsKey((reads[i].Name, reads[j].Name)).Should().BeFalse();
                }
                else if (shared >= 3000)
                {
                    Row row = found[(reads[i].Name, reads[j].Name)];
                    row[4].Should().Be(reads[i].IsReverse == reads[j].IsReverse ? "+" : "-");
                    (row.Number(3) - row.Number(2)).Should().BeCloseTo(shared, 1200);
                }
            }
        }
        rows[0].TagNames.Should().Equal("tp", "cm", "s1", "dv", "rl");
    }

    [Fact]
    public void Overlaps_can_be_aligned_and_reported_both_ways()
    {
        string path = Bench.Fasta("reads.fa", ("a", Genome[..6000]), ("b", Reverse(Genome[2000..9000])));

        Bench.Run("-cx ava-hifi", path, path).Rows.Select(row => row.Fields[..9].Append(row.Tag("cg")))
            .Single().Should().Equal("a", "6000", "2000", "6000", "-", "b", "7000", "3000", "7000", "4000M");
        Bench.Run("-x ava-hifi --dual=yes", path, path).Rows.Select(row => row[0]).Should().Equal("a", "b");
    }

    [Fact]
    public void Short_noisy_reads_of_one_molecule_overlap()
    {
        string path = Bench.Fasta("reads.fa", Enumerable.Range(0, 20).Select(i => ($"r{i}", ErrorModel.Ont.Apply(Random, Genome[..500]))));

        Bench.Run("-x ava-ont", path, path).Rows.Length.Should().BeGreaterThan(20 * 19 / 2 * 95 / 100);
    }

    [Theory]
    [InlineData("-g 500", 5400)]
    [InlineData("-g 500 -r 500", 2500)]
    public void The_longest_gap_is_at_least_the_bandwidth(string flags, int span)
    {
        string path = Bench.Fasta("reads.fa", ("a", Genome[..5400]), ("b", Genome[..2500] + Unrelated(900) + Genome[3400..5400]));

        Row row = Bench.Run($"-x ava-ont {flags}", path, path).Rows.Single();

        (row.Number(3) - row.Number(2)).Should().BeCloseTo(span, 20);
    }

    [Theory]
    [InlineData("ava-ont")]
    [InlineData("ava-hifi")]
    public void A_repeat_or_a_hairpin_within_a_read_gets_one_line(string preset)
    {
        (string, string)[] reads =
        [
            ("plain", Genome[..6000]),
            ("direct", Genome[10_000..14_000] + Genome[10_000..13_000]),
            ("hairpin", Genome[20_000..23_050] + Reverse(Genome[20_000..23_000])),
        ];
        (string path, string copy) = (Bench.Fasta("reads.fa", reads), Bench.Fasta("copy.fa", reads));

        Outcome outcome = Bench.Run($"-x {preset}", path, path);

        outcome.Rows.Select(row => (row[0], row[4], row[5])).Should().Equal(("direct", "+", "direct"), ("hairpin", "-", "hairpin"));
        (Row direct, Row hairpin) = (outcome.Rows[0], outcome.Rows[1]);
        (direct.Number(7) - direct.Number(2)).Should().Be(4000);
        (hairpin[2], hairpin[3]).Should().Be((hairpin[7], hairpin[8]));
        (hairpin.Number(3) - hairpin.Number(2)).Should().BeCloseTo(6050, 300);
        foreach ((string flags, string query) in ((string, string)[])[("", copy), ("-I 1k", path), ("-I 1k", copy)])
            Bench.Run($"-x {preset} {flags}", path, query).Output.Should().Be(outcome.Output);
        Bench.Run($"-cx {preset}", path, path).Rows.Select(row => row[0]).Distinct().Should().Equal("direct", "hairpin");
    }

    [Fact]
    public void A_deep_amplicon_is_capped_and_says_so()
    {
        string path = Bench.Fasta("reads.fa", Enumerable.Range(0, 560).Select(i => ($"r{i}", Genome[..500])));

        Outcome outcome = Bench.Run("-x ava-hifi", path, path);

        outcome.Errors.Should().Contain("cap");
        outcome.Output!.Split('\n').Count(line => line.StartsWith("r0\t", StringComparison.Ordinal)).Should().Be(500);
    }

    [Fact]
    public void A_sequence_against_itself_shows_its_repeats_without_the_diagonal()
    {
        string path =
            Bench.Fasta("self.fa", ("a", Genome[..9000] + Genome[1000..4000] + Genome[20_000..25_000]), ("b", Genome[21_000..24_000]));

        (string, string)[] Pairs(string flags) => [.. Bench.Run(flags, path, path).Rows.Select(row => (row[0], row[5])).Order()];

        Pairs("-cx asm5").Should().Equal(("a", "a"), ("b", "a"), ("b", "b"));
        Pairs("-cx asm5 -DP").Should().Equal(("a", "a"), ("a", "a"), ("a", "b"), ("b", "a"));
        Pairs("-cx asm5 -X").Should().Equal(("a", "a"), ("a", "a"), ("a", "b"));
        Bench.Run("-cx asm5 -DP", path, path).Rows.Should().OnlyContain(row => row.Tag("tp") == "S" && row.Number(9) < 3100);
    }
}
