namespace Blend.Tests.Signal;

/// <summary>Which reads are turned away, and how soon.</summary>
public sealed class OffTargetTests : IDisposable
{
    private readonly Sample _sample = new();

    [Fact]
    public void A_read_of_a_relative_is_unmapped_unless_a_least_score_is_given_and_one_of_a_strain_maps()
    {
        string reads = _sample.Reads(6, 3000);
        string relative = _sample.Bench.Fasta("relative.fa", ("chr", Sample.Diverged(_sample.Genome, 1380, 1500)));
        _sample.Map("", reads, relative).Rows.Should().HaveCount(6).And.OnlyContain(row => row[5] == "*");
        _sample.Map("-s 600", reads, relative).Rows.Should().OnlyContain(row => Sample.IsRight(row));

        string strain = _sample.Bench.Fasta("strain.fa", ("chr", Sample.Diverged(_sample.Genome, 1, 33)));
        _sample.Map("", reads, strain).Rows.Should().OnlyContain(row => Sample.IsRight(row));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2000)]
    public void Signal_beyond_a_short_target_or_over_masked_bases_does_not_count_against_it(int masked)
    {
        string mask = new('N', masked), reference = _sample.Bench.Fasta("gene.fa", ("gene", mask + _sample.Genome[1500..1650] + mask));
        _sample.Map("", _sample.Write([_sample.Read(0, 3000)]), reference).Rows.Single()[5].Should().Be("gene");
    }

    [Theory]
    [InlineData("--reject-after 2", 8000)]
    [InlineData("--reject-after 1.5", 8000)]
    [InlineData("--reject-after 1.5 --chunk-size 2000", 6000)]
    public void A_read_without_a_place_is_rejected_and_one_in_a_repeat_is_followed(string flags, int samples)
    {
        string repeat = _sample.Genome[..1500], reference = _sample.Bench.Fasta("two.fa", ("chr", _sample.Genome), ("copy", repeat));
        string reads = _sample.Write([("foreign", _sample.Signal(_sample.Bases(3000))), _sample.Read(0, 3000)]);
        Outcome outcome = _sample.Map(flags, reads, reference);
        (outcome.Rows[0][5], outcome.Rows[0].NumericTag("su")).Should().Be(("*", samples));
        outcome.Rows[1].Should().Match<Row>(row => Sample.IsRight(row) && row.Number(11) > 20 && row.NumericTag("su") > 12_000);
        outcome.Errors.Should().Contain("1 mapped, 1 rejected");
    }

    [SkippableFact]
    public void Real_reads_map_to_a_strain_of_their_genome_but_not_to_a_distant_one()
    {
        string folder = SharedData.Require("signal/r9-sarscov2"), model = SharedData.Require("pore-models/r9.4-6mer.tsv");
        string genome = string.Concat(File.ReadLines($"{folder}/ref.fa").Skip(1));
        Mapped(period: 50).Should().BeGreaterThan(90);
        Mapped(period: 6).Should().Be(0);

        int Mapped(int period) => _sample.Bench
            .Run("signal map", "-p", model, _sample.Bench.Fasta("r.fa", ("r", Sample.Diverged(genome, 1, period))), $"{folder}/reads.blow5")
            .Rows.Count(row => row[5] != "*");
    }

    public void Dispose() => _sample.Dispose();
}
