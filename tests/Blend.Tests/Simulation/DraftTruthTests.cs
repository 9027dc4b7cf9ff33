using Blend.Compare.Running;
using Blend.Compare.Scoring;

namespace Blend.Tests.Simulation;

public class DraftTruthTests
{
    private static readonly string[] Agp = ["# header", "s\t1\t3\t1\tW\ta\t1\t3\t+", "s\t4\t5\t2\tN\t2\t\t\t", "s\t6\t8\t3\tW\tb\t1\t3\t-"];
    private static readonly Dictionary<string, string> Contigs = new() { ["a"] = "ACG", ["b"] = "AAC" };

    // Contigs of 10 kb on a circle of 100 kb: a at its start, b reversed 2 kb later, and c 5 kb before its end.
    private static readonly DraftTruth Truth = new(
        [Hit("a", 10_000, '+', "circle", 0), Hit("b", 10_000, '-', "circle", 12_000), Hit("c", 10_000, '+', "circle", 85_000)],
        [Hit("read", 10_000, '+', "circle", 5_000)]);

    [Theory]
    [InlineData("a", false, "b", false, 2_000, true)]
    [InlineData("b", false, "a", false, 2_000, true)]
    [InlineData("a", false, "b", true, 2_000, false)]
    [InlineData("a", false, "b", false, 4_000, false)]
    [InlineData("c", false, "a", true, 5_000, true)]
    public void A_link_holds_if_its_tips_face_each_other_at_that_distance_on_the_circle(
        string left, bool leftIsStart, string right, bool rightIsStart, int gap, bool holds) =>
        Truth.Holds(new(new(left, leftIsStart), new(right, rightIsStart), gap)).Should().Be(holds);

    [Fact]
    public void Neighbours_are_the_tips_that_follow_each_other() =>
        Truth.Neighbours().Should().Equal((new("a", false), new("b", false)), (new("b", true), new("c", true)));

    [Theory]
    [InlineData("read", 0, "a", 5_000, true)]
    [InlineData("read", 9_000, "b", 7_000, true)]
    [InlineData("read", 9_000, "b", 2_000, false)]
    [InlineData("unplaced", 0, "a", 5_000, null)]
    public void An_end_is_right_near_its_origin(string read, int offset, string contig, int start, bool? isRight) =>
        Truth.IsRight(read, offset, Hit("end", 1_000, '+', contig, start)).Should().Be(isRight);

    [Fact]
    public void An_AGP_that_spells_its_scaffolds_gives_their_joins() =>
        ScaffoldFiles.Joins(Agp, Contigs, new() { ["s"] = "ACGNNGTT" }).Should().Equal(new TipLink(new("a", false), new("b", false), 2));

    [Theory]
    [InlineData("ACGNNAAC")]
    [InlineData("ACGNNGT")]
    [InlineData("ACGNNGTTA")]
    public void An_AGP_that_does_not_is_refused(string scaffold) =>
        FluentActions.Invoking(() => ScaffoldFiles.Joins(Agp, Contigs, new() { ["s"] = scaffold })).Should().Throw<CompareException>();

    private static PafLine Hit(string query, int length, char strand, string target, int start) =>
        PafLine.Parse(string.Join('\t', query, length, 0, length, strand, target, 100_000, start, start + length, 0, 0, 60));
}
