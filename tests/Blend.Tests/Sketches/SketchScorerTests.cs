using Blend.Compare.Scoring;

namespace Blend.Tests.Sketches;

public class SketchScorerTests
{
    private const string Forward = "r0!chr!0!10000!+", Reverse = "r1!chr!500!20000!-";
    private const string First = "r0!chr!0!2000!+", Second = "r1!chr!9900!12000!-";

    [Fact]
    public void Identity_is_judged_on_right_records_from_either_tag() =>
        new IdentityScorer([Forward, Reverse], expected: 0.97)
            .Score([Paf(Forward, "other", "id:f:0.5"), Paf(Forward, "chr", "id:f:0.98"), Paf(Reverse, "chr", "dv:f:0.06", '-')])
            .Should().Equal("100.00", "-1.00", "2.00");

    // The reverse read's left end lies in no contig, so three ends can be found.
    [Fact]
    public void An_end_is_known_by_its_tag_or_its_name_and_judged_by_its_first_record() =>
        new EndScorer([Forward, Reverse], [Second, First])
            .Score([Paf(Forward, First, "en:A:L"), Paf(Forward, First, "en:A:R"), Paf(Forward, Second, "en:A:R"),
                Paf(Reverse + "/R", First, ""), Paf(Reverse + "/L", First, "")])
            .Should().Equal("50.00", "66.67");

    private static PafLine Paf(string query, string target, string tag, char strand = '+') =>
        PafLine.Parse($"{query}\t10000\t0\t9000\t{strand}\t{target}\t30000\t1000\t10000\t0\t0\t60\t{tag}");
}
