using Blend.Compare.Scoring;

namespace Blend.Tests.Simulation;

public class VariantScoreTests
{
    [Theory]
    [InlineData(1, 0, "50 T DP=9")]
    [InlineData(0, 2, "51 T DP=9", "50 G DP=9")]
    [InlineData(1, 1, "1100 <DEL> PRECISE;SVTYPE=DEL;SVLEN=-550", "1000 <DEL> SVTYPE=DEL;SVLEN=-500")]
    [InlineData(0, 2, "1101 <DEL> SVTYPE=DEL;SVLEN=-500", "1000 <DEL> SVTYPE=DEL;SVLEN=-551")]
    [InlineData(0, 2, "1000 <INS> SVTYPE=INS;SVLEN=500", "1000 N[chr1:9[ SVTYPE=BND")]
    public void A_call_needs_the_place_kind_and_length_of_a_variant_and_finds_it_once(int right, int wrong, params string[] calls) =>
        Variant.Score(Vcf("50 T .", "1000 . SVTYPE=DEL;SVLEN=500"), Vcf(calls)).Should().Be((right, wrong));

    private static Variant[] Vcf(params string[] records) => Variant.Parse(
        ["#CHROM", .. records.Select(record => record.Split(' ')).Select(cell => $"chr1\t{cell[0]}\t.\tA\t{cell[1]}\t.\t.\t{cell[2]}")]);
}
