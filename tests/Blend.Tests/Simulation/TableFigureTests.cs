using System.Text;
using Blend.Compare;
using Blend.Compare.Inputs;
using Blend.Compare.Scoring;

namespace Blend.Tests.Simulation;

public class TableFigureTests
{
    [Fact]
    public void What_each_program_misses_is_pooled_as_a_share_of_what_either_finds() => SummaryTable.Missed(
        [
            new() { ["Findings"] = "1,490 / 1,400", ["Only Blend"] = "100", ["Only minimap2"] = "10" },
            new() { ["Findings"] = "490 / 500", ["Only Blend"] = "0", ["Only minimap2"] = "10" },
        ]).Should().Equal("1.00 %", "5.00 %");

    [Fact]
    public void What_is_made_up_leaves_out_the_sensitive_mode() =>
        SummaryTable.MadeUp([new() { ["Foreign reads"] = "4,000", ["Foreign at MAPQ 20+"] = "40 / 2,000 / 100" }])
            .Should().Equal("1.00 %", "2.50 %");

    // Reads of 12 kb share 2 kb if they start at most 10 kb apart.
    [Fact]
    public void An_even_cover_counts_only_true_pairs_as_found() =>
        CoverScorer.Score(["0_10000", "1_0", "2_20000", "3_30001"], [("0_10000", "1_0"), ("1_0", "1_0"), ("2_20000", "3_30001")])
            .Should().Be((3, "50.00"));

    [Fact]
    public void Identity_is_weighted_by_the_columns_with_two_bases() =>
        AniTable.AlignedIdentity([Aligned("de:f:0.1\tcg:Z:50M900D50M"), Aligned("de:f:0.02\tcg:Z:300M")])
            .Should().BeApproximately(96, 1e-9);

    [Fact]
    public void A_spread_names_each_end_once_and_any_missing_value()
    {
        AniTable.Spread([2.5, null, 1], "F1").Should().Be("1.0 to 2.5 to NA");
        AniTable.Spread([1.01, 1.02], "F1").Should().Be("1.0");
        AniTable.Spread([null], "F1").Should().Be("NA");
    }

    [Theory]
    [InlineData(">a one\nAC\ngt\n>b\nT\n")]
    [InlineData("@a one\nACGT\n+\n>@+I\n@b\nT\n+b\n@\n")]
    public void Sequences_are_read_from_either_format(string text) =>
        SequenceText.Read(() => new MemoryStream(Encoding.ASCII.GetBytes(text))).Should().Equal(("a", "ACGT"), ("b", "T"));

    private static PafLine Aligned(string tags) => PafLine.Parse($"q\t9\t0\t9\t+\tt\t9\t0\t9\t9\t9\t60\t{tags}");
}
