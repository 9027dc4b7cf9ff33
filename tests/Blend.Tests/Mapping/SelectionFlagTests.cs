using Blend.Simulation;

namespace Blend.Tests.Mapping;

/// <summary>The options that choose among hits mean what they do in minimap2, whichever search a read takes.</summary>
public class SelectionFlagTests : MappingBench
{
    [Theory]
    [InlineData("-cx map-hifi -p0.01", 500)]
    [InlineData("-cx map-ont -p0.01", 500)]
    [InlineData("-cx map-hifi -p0.15", 2000)]
    [InlineData("-cx map-ont -p0.15", 2000)]
    public void A_low_p_shows_a_copy_of_a_small_part_wherever_it_lies_in_the_read(string flags, int length)
    {
        string[] reads = [.. Enumerable.Range(0, 16).Select(_ => Unrelated(10_000))];
        (string, string)[] targets =
        [
            .. reads.Select((read, i) => ($"own{i}", read)),
            .. reads.Select((read, i) => ($"part{i}", Unrelated(300) + read[(490 * i)..][..length] + Unrelated(300))),
        ];

        foreach ((int i, Row[] rows) in MapEach(flags, reads, targets).Index())
            rows.Select(row => (row[5], row.Tag("tp"))).Should().Equal(($"own{i}", "P"), ($"part{i}", "S"));
    }

    [Theory]
    [InlineData("-c -p0 -N10", 18)]
    [InlineData("-p0 -N10", 18)]
    [InlineData("-c -p0.1 -N10", 11)]
    public void Only_p0_keeps_every_isoform_whatever_N_says(string flags, int expected)
    {
        string lastExon = Genome[..1000];

        MapTo(flags, lastExon, [.. Enumerable.Range(0, 18).Select(i => ($"isoform{i}", Unrelated(300) + lastExon))])
            .Select(row => row[5]).Should().OnlyHaveUniqueItems().And.HaveCount(expected);
    }

    [Theory]
    [InlineData("-cx map-hifi -m20000")]
    [InlineData("-cx map-hifi -n1500")]
    [InlineData("-x map-hifi -m20000")]
    [InlineData("-x map-hifi -n1500")]
    [InlineData("-cx map-ont -m20000")]
    public void A_large_m_or_n_is_held_against_all_that_a_read_matches(string flags) =>
        MapEach(flags, [Genome[..25_000], Reverse(Genome[30_000..55_000]), Genome[..10_000]], ("chr", Genome))
            .Select(rows => rows.Length).Should().Equal(1, 1, 0);

    [Theory]
    [InlineData("map-hifi", 0.003)]
    [InlineData("map-ont", 0.05)]
    public void The_chain_score_has_one_scale_with_and_without_alignment(string preset, double errorRate)
    {
        string read = ErrorModel.Ont.WithRate(errorRate).Apply(Random, Genome[10_000..35_000]);

        double unaligned = Map($"-x {preset}", read).Single().NumericTag("s1");

        Map($"-cx {preset}", read).Single().NumericTag("s1").Should().BeApproximately(unaligned, unaligned / 8);
    }

    [Theory]
    [InlineData("-P")]
    [InlineData("-D")]
    [InlineData("--dual=no")]
    public void Keeping_all_chains_or_skipping_oneself_loses_no_weak_read(string flag)
    {
        ErrorModel errors = ErrorModel.Ont.WithRate(0.16);
        string[] reads = [.. Enumerable.Range(0, 150).Select(i => errors.Apply(Random, Genome.Substring(390 * i, 220)))];

        int[] usual = Mapped("-c");

        usual.Length.Should().BeGreaterThan(120);
        Mapped($"-c {flag}").Should().Contain(usual);

        int[] Mapped(string flags) =>
            [.. MapEach(flags, reads, ("target", Genome)).Index().Where(read => read.Item.Length > 0).Select(read => read.Index)];
    }
}
