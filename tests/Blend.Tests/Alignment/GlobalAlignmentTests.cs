using Blend.Alignment;
using Blend.Sequences;

namespace Blend.Tests.Alignment;

public class GlobalAlignmentTests
{
    [Theory]
    [InlineData("", "", "", 0)]
    [InlineData("ACG", "", "3I", -10)]
    [InlineData("", "ACG", "3D", -10)]
    [InlineData("ACGT", "ACGT", "4M", 8)]
    [InlineData("ACNT", "ACNT", "4M", 5)]
    [InlineData("ACGTACGT", "AGGTACCT", "8M", 4)]
    [InlineData("ACGTCA", "ACGGGTCA", "3M2D3M", 4)]
    [InlineData("ATCGTACGATGCA", "ACGTACGATGTCA", "1M1I9M1D2M", 12)]
    public void Small_cases_have_their_known_alignment(string query, string target, string expected, int score)
    {
        var cigar = new Cigar();
        new PairAligner(new Scoring()).AlignGlobal(Pairs.Codes(query), Pairs.Codes(target), 100, cigar).Should().Be(score);
        cigar.ToString().Should().Be(expected);
    }

    [Fact]
    public void The_ladder_finds_the_best_score() => Pairs.ForMany(500, random =>
    {
        Scoring scoring = random.NextScoring();
        var aligner = new PairAligner(scoring);
        for (int i = 0; i < 4; i++)
        {
            var (query, target) = random.NextPair(260);
            CheckedScore(aligner, query, target, scoring, int.MaxValue).Should().Be(PlainAligner.Global(query, target, scoring));
        }
    });

    [Fact]
    public void No_path_within_the_slack_scores_more() => Pairs.ForMany(400, random =>
    {
        Scoring scoring = random.NextScoring();
        var (query, target) = random.NextPair(400);
        int slack = random.Pick(0, 1, 5, 20, 70);
        CheckedScore(new PairAligner(scoring), query, target, scoring, slack)
            .Should().BeGreaterThanOrEqualTo(PlainAligner.Global(query, target, scoring, slack));
    });

    [Fact]
    public void Long_tiles_find_the_best_score() => Pairs.ForMany(30, random =>
    {
        Scoring scoring = random.NextScoring();
        var (query, target) = random.NextPair(1500);
        CheckedScore(new PairAligner(scoring), query, target, scoring, 5000)
            .Should().Be(PlainAligner.Global(query, target, scoring));
    });

    [Fact]
    public void Long_indels_find_the_best_score() => Pairs.ForMany(30, random =>
    {
        Scoring scoring = random.NextScoring();
        byte[] flanks = random.NextBases(random.Next(2, 200));
        int cut = random.Next(flanks.Length);
        byte[] longer = [.. flanks[..cut], .. random.NextBases(random.Pick(100, 700, 4000)), .. flanks[cut..]];
        byte[] shorter = random.Mutate(flanks, 0.1);
        var (query, target) = random.Pick((shorter, longer), (longer, shorter));
        CheckedScore(new PairAligner(scoring), query, target, scoring, 500)
            .Should().Be(PlainAligner.Global(query, target, scoring));
    });

    [Fact]
    public void Penalties_beyond_sixteen_bits_do_not_overflow()
    {
        var random = new Random(1);
        var scoring = new Scoring(127, 127, 127, 127, 127, 127, 127);
        byte[] query = random.NextBases(900), target = random.NextBases(950);
        CheckedScore(new PairAligner(scoring), query, target, scoring, 1000)
            .Should().Be(PlainAligner.Global(query, target, scoring));
    }

    [Theory]
    [InlineData(10_000, 0)]
    [InlineData(500, 20_000)]
    public void Memory_is_bounded_and_reused(int length, int deleted)
    {
        var random = new Random(2);
        byte[] target = random.NextBases(length + deleted);
        byte[] query = random.Mutate([.. target[..(length / 2)], .. target[^(length / 2)..]], 0.15);
        var aligner = new PairAligner(new Scoring());
        var cigar = new Cigar();

        void Align()
        {
            cigar.Clear();
            aligner.AlignGlobal(query, target, 750, cigar);
        }

        Allocations.Of(Align).Should().BeLessThan(50 << 20);
        Allocations.OnceWarm(Align).Should().Be(0);
    }

    [Fact]
    public void Earlier_calls_do_not_change_an_answer()
    {
        var used = new PairAligner(new Scoring());
        Pairs.ForMany(200, random =>
        {
            var (query, target) = random.NextPair(500);
            Cigar first = new(), second = new();
            foreach (var (aligner, cigar) in new[] { (used, first), (new PairAligner(new Scoring()), second) })
            {
                aligner.AlignGlobal(query, target, 200, cigar);
                aligner.Extend(query, target, new ExtensionLimits(100, 60, 5), cigar);
            }
            first.ToString().Should().Be(second.ToString());
        });
    }

    private static int CheckedScore(PairAligner aligner, byte[] query, byte[] target, Scoring scoring, int slack)
    {
        var cigar = new Cigar();
        int score = aligner.AlignGlobal(query, target, slack, cigar);
        PlainAligner.Rescore(cigar, query, target, scoring).Should().Be((score, query.Length, target.Length));
        return score;
    }
}
