using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using Blend.Compare.Running;
using Blend.Compare.Scoring;
using Blend.Simulation;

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
        .Should().Equal("25.00", "25.00", "25.00", "0", "100");

    [Fact]
    public void The_wrong_contig_strand_or_place_is_a_confident_error_unless_MAPQ_is_low() => ScoreMappings(
            Paf(First, '+', "other", 0, 10_000),
            Paf(Second, '+', "chr", 4_000, 14_000),
            Paf(Third, '-', "chr", 20_000, 30_000),
            Paf(Fourth, '+', "chr", 0, 10_000, quality: 29))
        .Should().Equal("100.00", "0.00", "0.00", "3", "0");

    [Fact]
    public void Output_that_is_not_PAF_is_refused() =>
        FluentActions.Invoking(() => PafLine.Parse("@SQ\tSN:chr\tLN:100")).Should().Throw<CompareException>();

    [Fact]
    public void In_sorted_SAM_each_mate_is_judged_by_its_primary_record_wherever_that_stands()
    {
        using var files = new Workbench();
        string path = files.Write("sorted.sam", string.Join('\n',
            Sam(First, flags: 0x841, position: 50_001, "50S100M"), Sam(First, flags: 0x41, position: 1, "50M100S"),
            Sam(First, flags: 0x91, position: 9_851, "100M10I40M", quality: 3),
            Sam(Second, flags: 0x91, position: 4_001, "150M"), Sam(Second, flags: 0x45, position: 4_001, "*", quality: 0)));

        new MappingScorer([First, First, Second, Second]).Score(PafLine.ReadSam(path)).Should().Equal("75.00", "50.00", "25.00", "1", "40");
    }

    // The second piece is inverted, and an insertion shifts the third.
    [Theory]
    [InlineData('+', 0, 1000, "300M", 60, "0-300")]
    [InlineData('+', 0, 1000, "200M", 60, "0-300")]
    [InlineData('+', 0, 1000, "199M", 60, "")]
    [InlineData('+', 0, 1000, "300M", 19, "")]
    [InlineData('+', 0, 1100, "300M", 60, "")]
    [InlineData('-', 300, 1300, "100M", 60, "300-400")]
    [InlineData('+', 0, 1000, "400M200I300M", 60, "0-300 600-900")]
    public void A_piece_is_found_if_most_of_it_is_surely_aligned_at_its_origin(
        char strand, int queryStart, int targetStart, string cigar, int quality, string expected)
    {
        TruePiece[] pieces =
            [new(0, 300, 1000, 1300, false, ""), new(300, 400, 1300, 1400, true, ""), new(600, 900, 1400, 1700, false, "")];

        new PieceScorer([$"read\t{JsonSerializer.Serialize(pieces)}"]).Findings([Aligned(strand, queryStart, targetStart, cigar, quality)])
            .Select(finding => finding.Split('\t')[1]).Should().Equal(expected.Split(' ', StringSplitOptions.RemoveEmptyEntries));
    }

    [Fact]
    public void A_window_is_found_if_most_of_it_is_surely_aligned_on_either_strand() =>
        new WindowScorer().Findings([Aligned('-', 24, 0, "75M50I26M"), Aligned('+', 200, 0, "100M", quality: 19)])
            .Should().BeEquivalentTo("read\t0-50", "read\t100-150");

    [Fact]
    public void An_intron_counts_if_it_is_exact_and_in_the_primary_record() =>
        new IntronScorer(["read\t110-210\t225-325\t400-500\t600-700", "other"])
            .Score([Aligned('-', 0, 100, "10M100N5M2I5M5D101N9M"), Aligned('-', 0, 390, "10M100N10M")])
            .Should().Equal("25.00", "50.00");

    private static IReadOnlyList<string> ScoreOverlaps(params PafLine[] records) => new OverlapScorer(Reads).Score(records);

    private static IReadOnlyList<string> ScoreMappings(params PafLine[] records) => new MappingScorer(Reads).Score(records);

    private static string Sam(string query, int flags, int position, string cigar, int quality = 60) =>
        string.Join('\t', query, flags, "chr", position, quality, cigar, "*", 0, 0, "*", "*", "AS:i:40");

    private static PafLine Aligned(char strand, int queryStart, int targetStart, string cigar, int quality = 60)
    {
        int querySpan = Regex.Matches(cigar, "([0-9]+)[MI]").Sum(match => int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture));
        return new("read", querySpan, strand == '-', "chr", targetStart, 100_000, quality, IsSecondary: false, Score: 0)
        {
            QueryStart = queryStart,
            Cigar = cigar,
        };
    }

    private static PafLine Paf(string query, char strand, string target, int start, int end, string tags = "", int quality = 60) =>
        PafLine.Parse(string.Join('\t', query, 10_000, 0, end - start, strand, target, 100_000, start, end, 0, 0, quality, tags));
}
