using Blend.Compare;
using Blend.Compare.Running;
using Blend.Compare.Scoring;

namespace Blend.Tests.Simulation;

public class ComparisonTests
{
    // First and Second share 6000 bases, Second and Third 2000, and Third and Fourth only 500.
    private const string First = "r0!chr!0!10000!+";
    private const string Second = "r1!chr!4000!14000!-";
    private const string Third = "r2!chr!12000!22000!-";
    private const string Fourth = "r3!chr!21500!31500!+";

    private static readonly string[] Reads = [Third, First, Fourth, Second];

    [Fact]
    public void Every_true_overlap_at_full_length_is_a_full_score() =>
        ScoreOverlaps(Paf(First, '-', Second, 0, 6000), Paf(Third, '+', Second, 0, 2000), Paf(Third, '-', Fourth, 0, 500))
            .Should().Equal("100.00", "100.00", "100.00");

    [Fact]
    public void A_pair_counts_once_by_its_longest_record_and_a_self_hit_not_at_all() =>
        ScoreOverlaps(Paf(First, '-', Second, 0, 4000), Paf(Second, '-', First, 0, 3000), Paf(First, '+', First, 0, 9000))
            .Should().Equal("50.00", "100.00", "50.00");

    [Fact]
    public void Overlaps_on_the_wrong_strand_or_between_distant_reads_are_false() =>
        ScoreOverlaps(Paf(First, '+', Second, 0, 6000), Paf(First, '+', Fourth, 0, 3000), Paf(Second, '+', Third, 0, 2000))
            .Should().Equal("50.00", "33.33", "25.00");

    [Fact]
    public void A_read_is_judged_by_its_primary_record() => ScoreMappings(
            Paf(First, '+', "chr", 50_000, 60_000, "tp:A:S\tAS:i:9000"),
            Paf(First, '+', "chr", 0, 8_000, "tp:A:P\tAS:i:300"),
            Paf(First, '-', "chr", 70_000, 72_000, "tp:A:P\tAS:i:100"))
        .Should().Equal("25.00", "25.00", "0", "100");

    [Fact]
    public void The_wrong_contig_strand_or_place_is_a_confident_error_unless_MAPQ_is_low() => ScoreMappings(
            Paf(First, '+', "other", 0, 10_000),
            Paf(Second, '+', "chr", 4_000, 14_000),
            Paf(Third, '-', "chr", 20_000, 30_000),
            Paf(Fourth, '+', "chr", 0, 10_000, quality: 29))
        .Should().Equal("100.00", "0.00", "3", "0");

    [Fact]
    public void Output_that_is_not_PAF_is_refused() =>
        FluentActions.Invoking(() => PafLine.Parse("@SQ\tSN:chr\tLN:100")).Should().Throw<CompareException>();

    [Fact]
    public void Each_case_can_be_chosen_alone() =>
        Cases.All.Should().AllSatisfy(each => Cases.StartingWith([each.Name]).Should().Equal(each));

    [Fact]
    public void A_prefix_that_matches_no_case_is_refused() =>
        FluentActions.Invoking(() => Cases.StartingWith(["map-", "mop-"]))
            .Should().Throw<CompareException>().WithMessage("*mop-*");

    private static IReadOnlyList<string> ScoreOverlaps(params PafLine[] records) => new OverlapScorer(Reads).Score(records);

    private static IReadOnlyList<string> ScoreMappings(params PafLine[] records) => new MappingScorer(Reads).Score(records);

    private static PafLine Paf(string query, char strand, string target, int start, int end, string tags = "", int quality = 60) =>
        PafLine.Parse(string.Join('\t', query, 10_000, 0, end - start, strand, target, 100_000, start, end, 0, 0, quality, tags));
}
