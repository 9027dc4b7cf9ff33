using Blend.Simulation;

namespace Blend.Tests.Mapping;

/// <summary>What becomes of the part of a read that its best chain does not explain.</summary>
public class UnexplainedPartTests : MappingBench
{
    [Fact]
    public void A_new_copy_of_a_mobile_element_is_sure_of_no_old_one_although_their_diagonals_share_a_bin()
    {
        // The filter of diagonals repeats with this period. Each read's own diagonal meets that of one old copy, on either strand.
        const int Period = 4_194_304, Flank = 8000;
        string element = Unrelated(1500);
        char[] genome = Unrelated(Period + 60_000).ToCharArray();
        foreach (int at in Enumerable.Range(1, 10).Select(copy => 300_000 * copy).Append(Period + 10_000 + Flank))
            element.CopyTo(genome.AsSpan(at));
        Reverse(element).CopyTo(genome.AsSpan(40_000 - Flank - element.Length));
        string[] reads = [new string(genome, 10_000, Flank) + element, new string(genome, 40_000, Flank) + element];

        foreach (Row[] rows in MapEach("-cx map-hifi", [.. reads, .. reads.Select(Reverse)], ("chr", new string(genome))))
        {
            (rows[0].Number(9) >= Flank, rows[0][11]).Should().Be((true, "60"));
            rows[1..].Should().NotBeEmpty().And.OnlyContain(row => row.Number(11) <= 3);
        }
    }

    [Theory]
    [InlineData("-x map-hifi", 4000)]
    [InlineData("-x map-hifi", 50_000)]
    [InlineData("-cx map-hifi -s80", 50_000)]
    public void A_small_match_is_found_in_a_read_of_any_length(string flags, int length)
    {
        string foreign = Unrelated(length);
        IEnumerable<string> reads =
            Enumerable.Range(0, 20).Select(i => foreign.Insert(length / 22 * (i + 1), Mutate(Genome.Substring(2500 * i, 130), 65)));

        foreach ((int i, Row[] rows) in MapEach(flags, reads, ("chr", Genome)).Index())
            rows.Should().ContainSingle().Which.Number(7).Should().BeCloseTo(2500 * i, 70);
    }

    [Theory]
    [InlineData("-x map-hifi", 0.003)]
    [InlineData("-x map-ont", 0.05)]
    public void Without_alignment_a_read_in_a_satellite_gets_no_second_record_far_away(string flags, double errorRate)
    {
        // A higher-order repeat of six monomers, whose copies differ little. -f makes most of its seeds too frequent to use.
        string unit = Genomes.Satellite(Random, 6 * 171, 171, 0.15);
        string array = string.Concat(Enumerable.Range(0, 60).Select(_ => Diverged(unit, 0.001)));
        IEnumerable<string> reads = Enumerable.Range(0, 40).Select(i =>
            ErrorModel.Ont.WithRate(errorRate).Apply(Random, EitherStrand(array.Substring(1300 * i, 8000))));

        foreach ((int i, Row[] rows) in MapEach($"{flags} -f20 --secondary=no", reads, ("chr", array + Genome)).Index())
        {
            // Errors can hide the few bases that tell the copies apart, but then the read must not be sure.
            Row record = rows.Should().ContainSingle().Subject;
            (record.Number(11) < 20 || Math.Abs(record.Number(7) - (1300 * i)) < 8000).Should().BeTrue(record.ToString());
        }
    }
}
