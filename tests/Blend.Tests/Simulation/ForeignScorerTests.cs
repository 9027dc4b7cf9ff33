using Blend.Compare.Scoring;

namespace Blend.Tests.Simulation;

public class ForeignScorerTests
{
    private static readonly string[] Own = [.. Enumerable.Range(0, 4).Select(serial => $"r{serial}!chr1!0!100!+")];
    private static readonly string[] Foreign = [.. Enumerable.Range(0, 3).Select(serial => $"r{serial}!absent!0!100!+")];

    [Fact]
    public void A_foreign_read_counts_once_by_its_primary_record_and_each_mate_apart() => Score(
            Hit(Foreign[0], 19), Hit(Foreign[0], 60), Hit(Foreign[1], 20), Hit(Foreign[1], 20) with { IsSecondMate = true },
            Hit(Foreign[2], 60) with { IsSecondary = true }, Hit(Foreign[2], 60) with { IsSupplementary = true })
        .Should().Equal("3", "2", "0.00");

    [Fact]
    public void An_own_read_must_be_both_right_and_sure() =>
        Score(Hit(Own[0], 20), Hit(Own[1], 19), Hit(Own[2], 60, start: 500)).Should().Equal("0", "0", "25.00");

    private static IReadOnlyList<string> Score(params PafLine[] records) => new ForeignScorer([.. Own, .. Foreign]).Score(records);

    private static PafLine Hit(string name, int quality, int start = 0) =>
        new(name, 100, IsReverse: false, "chr1", start, start + 100, quality, IsSecondary: false, Score: 0);
}
