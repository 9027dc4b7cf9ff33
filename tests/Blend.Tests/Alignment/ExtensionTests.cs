using Blend.Alignment;
using Blend.Sequences;

namespace Blend.Tests.Alignment;

public class ExtensionTests
{
    private static readonly ExtensionLimits Usual = new(Band: 750, ZDrop: 400, EndBonus: -1);

    [Fact]
    public void Without_a_drop_limit_the_best_cell_in_the_band_wins() => Pairs.ForMany(1200, random =>
    {
        Scoring scoring = random.NextScoring();
        var (query, target) = random.NextPair(random.Pick(60, 60, 300));
        target = [.. target, .. random.NextBases(random.Pick(0, 3, 60))];
        var limits = new ExtensionLimits(random.Pick(1, 2, 9, 1000), -1, random.Pick(-1, 0, 10, 100));

        int[,] scores = PlainAligner.Scores(query, target, scoring, -limits.Band, limits.Band);
        int best = PlainAligner.Highest(scores);
        int atEnd = Enumerable.Range(0, target.Length + 1).Max(j => scores[query.Length, j]);

        Extension extension = CheckedExtension(query, target, scoring, limits);
        extension.Dropped.Should().BeFalse();
        if (atEnd + limits.EndBonus >= best)
            (extension.Score, extension.QueryLength).Should().Be((atEnd, query.Length));
        else
            extension.Score.Should().Be(best);
    });

    [Theory]
    [InlineData(ByteExtender.NarrowBand)]
    [InlineData(ByteExtender.ModerateBand)]
    public void An_extension_in_bytes_finds_the_best_cell_in_its_band(int band) => Pairs.ForMany(1200, random =>
    {
        Scoring scoring = random.NextScoring();
        if (band == ByteExtender.NarrowBand)
            scoring = scoring with { LongGapOpen = scoring.GapOpen, LongGapExtend = scoring.GapExtend };
        var (query, target) = random.NextPair(random.Pick(60, 60, 200));
        target = [.. target, .. random.NextBases(random.Pick(0, 3, 60))];
        var limits = new ExtensionLimits(band, -1, random.Pick(-1, 0, 10, 100));
        int[,] scores = PlainAligner.Scores(query, target, scoring, -band, band);
        int atEnd = Enumerable.Range(0, target.Length + 1).Max(j => scores[query.Length, j]), bonus = Math.Max(0, limits.EndBonus);
        var cigar = new Cigar();

        Extension extension = new PairAligner(scoring).Extend(query, target, limits, cigar);

        PlainAligner.Rescore(cigar, query, target, scoring).Should().Be((extension.Score, extension.QueryLength, extension.TargetLength));
        (extension.Score + (extension.QueryLength == query.Length ? bonus : 0))
            .Should().BeGreaterThanOrEqualTo(Math.Max(PlainAligner.Highest(scores), atEnd + bonus));
    });

    [Fact]
    public void An_end_extends_across_indels_and_noise_as_far_as_the_whole_band_would() => Pairs.ForMany(150, random =>
    {
        var scoring = new Scoring();
        byte[] left = random.NextBases(random.Next(600)), right = random.NextBases(random.Pick(0, 400));
        double errorRate = random.Pick(0.002, 0.05);
        byte[] query = [.. random.Mutate(left, errorRate), .. Between(), .. random.Mutate(right, errorRate), .. random.NextBases(300)];
        byte[] target = [.. left, .. Between(), .. right, .. random.NextBases(900)];
        Extension whole = CheckedExtension(query, target, scoring, Usual);
        var cigar = new Cigar();

        Extension extension = new EndExtender(new PairAligner(scoring), scoring, Usual, 5000).Right(query, target, cigar);

        PlainAligner.Rescore(cigar, query, target, scoring).Should().Be((extension.Score, extension.QueryLength, extension.TargetLength));
        extension.Score.Should().BeGreaterThanOrEqualTo(whole.Score - 30);

        byte[] Between() => random.NextBases(random.Pick(0, 0, 20, 100, 200));
    });

    [Fact]
    public void Every_path_that_never_drops_too_far_is_considered() => Pairs.ForMany(700, random =>
    {
        Scoring scoring = random.NextScoring();
        var (query, target) = random.NextPair(150);
        var limits = new ExtensionLimits(1000, random.Pick(0, 5, 20, 60, 400), -1);
        CheckedExtension(query, target, scoring, limits).Score
            .Should().BeGreaterThanOrEqualTo(PlainAligner.BestWithinDrop(query, target, scoring, limits.ZDrop));
    });

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_gap_that_costs_less_than_the_drop_is_crossed(bool deletion)
    {
        var random = new Random(3);
        byte[] left = random.NextBases(100), right = random.NextBases(400);
        byte[] shorter = [.. left, .. right], longer = [.. left, .. random.NextBases(360), .. right];
        var (query, target) = deletion ? (shorter, longer) : (longer, shorter);
        CheckedExtension(query, target, new Scoring(), Usual)
            .Should().Be(new Extension(1000 - 384, query.Length, target.Length, false));
    }

    [Fact]
    public void Unrelated_sequence_ends_the_search_before_later_matches()
    {
        var random = new Random(4);
        byte[] left = random.NextBases(100), right = random.NextBases(5000);
        Extension extension = CheckedExtension(
            [.. left, .. random.NextBases(3000), .. right], [.. left, .. random.NextBases(3000), .. right], new Scoring(), Usual);
        extension.Dropped.Should().BeTrue();
        extension.QueryLength.Should().BeInRange(100, 130);
    }

    [Fact]
    public void Scores_beyond_sixteen_bits_do_not_overflow()
    {
        byte[] target = new Random(5).NextBases(40_000), query = [.. target[..5], .. target[6..]];
        CheckedExtension(query, target, new Scoring(), Usual with { ZDrop = 50 })
            .Should().Be(new Extension((2 * query.Length) - 6, query.Length, target.Length, false));
    }

    private static Extension CheckedExtension(byte[] query, byte[] target, Scoring scoring, ExtensionLimits limits)
    {
        var cigar = new Cigar();
        Extension extension = new PairAligner(scoring).Extend(query, target, limits, cigar);
        PlainAligner.Rescore(cigar, query, target, scoring)
            .Should().Be((extension.Score, extension.QueryLength, extension.TargetLength));
        return extension;
    }
}
