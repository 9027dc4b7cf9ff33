using System.Text;
using Blend.Plot;
using CsCheck;
using static Blend.Tests.Plot.Picture;

namespace Blend.Tests.Plot;

public class CigarTests
{
    [Theory]
    [InlineData("200M400D400M")]
    [InlineData("200M400D400M  ")]
    [InlineData("5S150=1X49=400N400M7H")]
    [InlineData("100M2I98M2D400D400M")]
    public void A_deletion_is_a_step_along_the_target(string cigar) => Of(Aligned('+', 600, 1000, cigar)).Lines
        .Should().BeEquivalentTo([(Forward, 0, 0, 20, 20), (Forward, 60, 20, 100, 60)]);

    [Fact]
    public void An_insertion_on_the_reverse_strand_is_counted_from_the_querys_end()
    {
        string paf = Aligned('-', 1000, 700, "200M300I500M");
        Of(paf).Lines.Should().BeEquivalentTo([(Reverse, 0, 100, 20, 80), (Reverse, 20, 50, 70, 0)]);
        Of(paf, "--orient").Lines.Should().BeEquivalentTo([(Reverse, 0, 0, 20, 20), (Reverse, 20, 50, 70, 100)]);
        Of(paf).AllTexts.Should().Contain("1 hit");
    }

    [Fact]
    public void Equal_gaps_on_both_sequences_leave_a_hole() => Of(Aligned('+', 1000, 1000, "300M400I400D300M")).Lines
        .Should().Equal((Forward, 0, 0, 30, 30), (Forward, 70, 70, 100, 100));

    [Fact]
    public void Small_gaps_bend_the_line_when_they_add_up()
    {
        var lines = Of(Aligned('+', 800, 1000, $"{string.Concat(Enumerable.Repeat("10M10D", 20))}600M")).Lines;
        lines.Should().HaveCount(11).And.Contain((Forward, 40, 20, 100, 80));
    }

    [Theory]
    [InlineData("200M400D399M")]
    [InlineData("200M400D400M5")]
    [InlineData("200M400DM400M")]
    [InlineData("200M400Q400M")]
    [InlineData("99999999999999999999999M")]
    [InlineData("")]
    public void A_hit_that_its_CIGAR_does_not_fit_is_drawn_straight_with_one_warning(string cigar)
    {
        using var bench = new Workbench();
        string bad = Aligned('+', 600, 1000, cigar);
        Outcome outcome = bench.Run("plot", bench.Write("hits.paf", $"# comment\n{bad}{bad}"));
        new Picture(outcome.Output!).Lines.Should().Equal((Forward, 0, 0, 100, 60));
        outcome.Errors.Split('\n').Should().ContainSingle(line => line.Contains("CIGAR")).Which.Should().Contain("hits.paf, line 2");
    }

    [Fact]
    public void A_CIGAR_of_megabytes_is_followed_and_the_tags_after_it_are_read()
    {
        string half = string.Concat(Enumerable.Repeat("4M1I4M1D1M", 100_000));
        Picture picture = Of(
            $"q\t2000000\t0\t2000000\t+\tt\t4000000\t0\t4000000\t1\t1\t60\tcg:Z:{half}2000000D{half}\tde:f:0.004\n", "--color identity");
        picture.Lines.Select(line => (line.X1, line.Y1, line.X2, line.Y2)).Should().Equal((0, 0, 25, 50), (75, 50, 100, 100));
        picture.Texts("legend").Should().Contain("≥ 99.6");
    }

    [Fact]
    public void Every_aligned_base_lies_near_a_piece() =>
        Gen.Select(Gen.Select(Gen.Int[1, 50], Gen.Char["MMID"]).Array[0, 40], Gen.Bool).Check(200, sample =>
        {
            ((int Length, char Kind)[] drawn, bool isReverse) = sample;
            (int Length, char Kind)[] operations = [(1, 'M'), .. drawn, (1, 'M')];
            List<(int Query, int Target)> columns = [];
            (int query, int target) = (0, 0);
            foreach (char kind in operations.SelectMany(operation => Enumerable.Repeat(operation.Kind, operation.Length)))
            {
                if (kind == 'M')
                    columns.Add((query, target));
                (query, target) = (query + (kind == 'D' ? 0 : 1), target + (kind == 'I' ? 0 : 1));
            }

            byte[] cigar = Encoding.ASCII.GetBytes(string.Concat(operations.Select(op => $"{op.Length}{op.Kind}")));
            Assert.True(new CigarTracer().TryTrace(
                cigar, new(new("q", 5000), 7, 7 + query), new(new("t", 5000), 11, 11 + target), isReverse, out HitPiece[]? pieces));
            pieces ??= [new HitPiece(7, 7 + query, 11, 11 + target)];
            foreach ((int along, int across) in columns)
            {
                int onQuery = 7 + (isReverse ? query - 1 - along : along), onTarget = 11 + across;
                HitPiece piece = Assert.Single(pieces, piece => piece.TargetStart <= onTarget && onTarget < piece.TargetEnd);
                Assert.InRange(onQuery, piece.QueryStart, piece.QueryEnd - 1);
                long intoQuery = isReverse ? piece.QueryEnd - 1 - onQuery : onQuery - piece.QueryStart;
                Assert.InRange(intoQuery - (onTarget - piece.TargetStart), -19, 19);
            }
        });

    private static string Aligned(char strand, int queryEnd, int targetEnd, string cigar) =>
        $"q\t1000\t0\t{queryEnd}\t{strand}\tt\t1000\t0\t{targetEnd}\t1\t1\t60\tcg:Z:{cigar}\n";
}
