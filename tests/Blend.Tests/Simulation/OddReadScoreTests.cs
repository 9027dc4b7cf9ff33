using Blend.Compare.Scoring;

namespace Blend.Tests.Simulation;

public class OddReadScoreTests
{
    private const string Plain = "r0!chr1!0!5000!+", Far = "r1!chr1!50000!55000!+";
    private const string Chimera = "r2!chr1!0!5000!+!chr1!50000!55000!-", Foreign = "r3!absent!0!0!+", OtherForeign = "r4!absent!0!0!+";

    [Theory]
    [InlineData(0, false, "100.00", "0")]
    [InlineData(50_000, true, "100.00", "0")]
    [InlineData(50_000, false, "0.00", "1")]
    [InlineData(20_000, false, "0.00", "1")]
    public void A_chimera_is_right_on_either_of_its_origins(int start, bool isReverse, string right, string wrong) =>
        new MappingScorer([Chimera]).Score([Hit(Chimera, "chr1", isReverse, start)]).Take(4).Should().Equal("100.00", right, right, wrong);

    [Fact]
    public void A_foreign_read_costs_nothing_unless_it_is_mapped() =>
        new MappingScorer([Plain, Foreign, OtherForeign]).Score([Hit(Plain, "chr1"), Hit(Foreign, "chr1")])
            .Take(4).Should().Equal("100.00", "100.00", "100.00", "1");

    [Fact]
    public void Both_parts_of_a_chimera_overlap_and_no_foreign_read_does()
    {
        var scorer = new OverlapScorer([Plain, Far, Chimera, Foreign, OtherForeign]);

        scorer.Score([Hit(Plain, Chimera), Hit(Chimera, Far, isReverse: true)]).Should().Equal("100.00", "100.00", "100.00");
        scorer.Score([Hit(Plain, Chimera), Hit(Foreign, OtherForeign)]).Should().Equal("50.00", "50.00", "50.00");
    }

    [Fact]
    public void Sureness_is_that_of_each_mates_primary_record() => new SurenessScorer(readCount: 4).Score(
        [
            Hit(Foreign, "chr1") with { MappingQuality = 19 }, Hit(Foreign, "chr1") with { IsSupplementary = true },
            Hit(Foreign, "chr1") with { MappingQuality = 20, IsSecondMate = true },
        ]).Should().Equal("50.00", "25.00");

    private static PafLine Hit(string query, string target, bool isReverse = false, int start = 0) =>
        new(query, 5000, isReverse, target, start, start + 5000, MappingQuality: 60, IsSecondary: false, Score: 0);
}
