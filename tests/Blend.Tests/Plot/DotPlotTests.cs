using Blend.Plot;
using Blend.Simulation;
using static Blend.Tests.Plot.Picture;

namespace Blend.Tests.Plot;

public class DotPlotTests
{
    [Fact]
    public void Forward_hits_rise_and_reverse_hits_fall()
    {
        Of(Hit("q", 0, '+', "t", 100, 400) + Hit("q", 600, '-', "t", 700, 200)).Lines
            .Should().Equal((Forward, 10, 0, 50, 40), (Reverse, 70, 80, 90, 60));
    }

    [Fact]
    public void Targets_stand_by_name_and_queries_where_most_of_them_lies()
    {
        Picture picture = Of(
            Hit("a", 0, '+', "chr10", 0, 500) + Hit("a", 500, '+', "chr2", 0, 100)
            + Hit("b", 0, '+', "chr2", 600, 300) + Hit("b", 0, '+', "chrX", 0, 900, "tp:A:S")
            + Hit("c", 0, '+', "chr2", 100, 400) + Hit("c", 400, '+', "chr2", 900, 100));
        picture.Texts("targets").Should().Equal("chr2", "chr10", "chrX");
        picture.Texts("queries").Should().Equal("c", "b", "a");
    }

    [Fact]
    public void Orient_turns_over_a_query_that_is_mostly_reversed()
    {
        Picture picture = Of(Hit("q", 200, '-', "t", 0, 800) + Hit("q", 0, '+', "t", 900, 100), "--orient");
        picture.Lines.Should().Equal((Forward, 90, 100, 100, 90), (Reverse, 0, 0, 80, 80));
        picture.Texts("queries").Should().Equal("q (−)");
    }

    [Fact]
    public void Identity_comes_from_de_then_dv_then_the_columns()
    {
        Picture picture = Of(
            Hit("q", 0, '+', "t", 0, 100)
                + Hit("q", 0, '+', "t", 200, 100, "dv:f:0.25")
                + Hit("q", 0, '+', "t", 400, 100, "de:f:0.1\tdv:f:0.4"),
            "--color identity");
        picture.Texts("legend").Should().Equal("Identity, %", "< 60", "≥ 60", "≥ 70", "≥ 80", "≥ 90");
        picture.Lines.Select(line => (line.X1, line.Colour)).Should().Equal((0, "#f0b030"), (20, "#c23a5c"), (40, "#1c1c5c"));
    }

    [Theory]
    [InlineData("id:f:0.996")]
    [InlineData("id:f:99.6")]
    public void An_estimated_identity_comes_before_the_columns(string tag) =>
        Of(Hit("q", 0, '+', "t", 0, 100, tag), "--color identity").Texts("legend").Should().Contain("≥ 99.6");

    [Fact]
    public void The_identity_scale_narrows_to_the_data() => Of(Hit("q", 0, '+', "t", 0, 100, "de:f:0.004"), "--color identity")
        .Texts("legend").Should().Equal("Identity, %", "< 99.5", "≥ 99.5", "≥ 99.6", "≥ 99.7", "≥ 99.8");

    [Fact]
    public void The_long_hits_of_two_strains_get_every_colour_whatever_scraps_lie_around()
    {
        string strains = string.Concat(Enumerable.Range(0, 5).Select(i => Hit("q", 0, '+', "t", 10 * i, 900, $"de:f:0.0{75 - (10 * i)}")));
        string scraps = Hit("q", 0, '+', "t", 500, 20, "de:f:0.3") + Hit("q", 0, '+', "t", 600, 20, "de:f:0");
        Picture picture = Of(strains + scraps, "--color identity");
        picture.Texts("legend").Should().Equal("Identity, %", "< 93", "≥ 93", "≥ 94", "≥ 95", "≥ 96");
        picture.Lines.Select(line => line.Colour).Distinct().Should().HaveCount(5);
    }

    [Theory]
    [InlineData("", "t1 t2 t3")]
    [InlineData("--min-length 200", "t2 t3")]
    [InlineData("--min-mapq 6", "t1 t3")]
    [InlineData("--secondary no", "t1 t2")]
    [InlineData("--targets t3,t1", "t3 t1")]
    public void Filters_choose_the_hits(string flags, string targets)
    {
        string paf = Hit("q", 0, '+', "t1", 0, 199) + Hit("q", 0, '+', "t2", 0, 200, quality: 5) + Hit("q", 0, '+', "t3", 0, 300, "tp:A:S");
        Of(paf, flags).Texts("targets").Should().Equal(targets.Split(' '));
    }

    [Fact]
    public void Size_widens_the_picture()
    {
        int Width(int size) => (int)Of(Hit("q", 0, '+', "t", 0, 100), $"--size {size}").Root.Attribute("width")!;
        (Width(900) - Width(800)).Should().Be(100);
    }

    [Fact]
    public void Names_and_the_title_stay_text()
    {
        Picture picture = Of(Hit("</text><script>&\"'", 0, '+', "a\u0001b\uFFFF]]>é𝔸", 0, 100), "", "--title", "<b> & co");
        picture.Texts("queries").Should().Equal("</text><script>&\"'");
        picture.Texts("targets").Should().Equal("a\uFFFDb\uFFFD]]>é𝔸");
        picture.AllTexts.Should().Contain("<b> & co");
    }

    [Fact]
    public void Long_names_keep_both_ends() => Of(Hit($"start{new string('x', 300)}end", 0, '+', "t", 0, 100))
        .Texts("queries").Should().Equal("startxxxxxxxxx…xxxxxxxxxxend");

    [Fact]
    public void Positions_past_32_bits_are_drawn_and_labelled()
    {
        Picture picture = Of("q\t5000000000\t0\t2500000000\t+\tt\t10000000000\t5000000000\t7500000000\t1\t1\t60\n");
        picture.Lines.Should().Equal((Forward, 50, 0, 75, 50));
        picture.AllTexts.Should().Contain(["Position in the target (Gb)", "10", "4.5"]);
    }

    [Fact]
    public void An_empty_sequence_gives_no_bad_number() => Of("q\t0\t0\t0\t+\tt\t0\t0\t0\t0\t0\t0\n", "--color identity")
        .Root.ToString().Should().NotContainAny("NaN", "Infinity", "∞");

    [Fact]
    public void Crowded_names_are_thinned_and_positions_run_on()
    {
        Picture picture = Of(string.Concat(Enumerable.Range(0, 200).Select(i => Hit($"q{i}", 0, '+', "t", i, 500))));
        picture.Texts("queries").Length.Should().BeInRange(25, 720 / 14);
        picture.AllTexts.Should().Contain(["200 queries, end to end (kb)", "200"]);
    }

    [Fact]
    public void A_million_hits_make_a_small_file_in_which_a_diagonal_of_short_hits_shows()
    {
        const int Length = 100_000_000;
        var random = new SeededRandom(1);
        PlotSequence query = new("q", Length), target = new("t", Length);
        PlotHit At(int x, int y, int span) => new(new(query, y, y + span), new(target, x, x + span), random.NextBool(), false, 60, 1);
        PlotHit[] hits =
        [
            .. Enumerable.Range(0, 900_000).Select(_ => At(random.Next(Length - 2000), random.Next(Length - 2000), 2000)),
            .. Enumerable.Range(0, 100_000).Select(i => At(i * 1000, i * 1000, 1000)),
        ];

        string svg = new DotPlot(hits, new PlotOptions()).ToSvg();
        svg.Length.Should().BeLessThan(700_000);
        var picture = new Picture(svg);
        picture.Lines.Should().HaveCount(HitLayer.MostLines);
        int[][] deepest =
            [.. picture.Moves("shading").Where(move => (double)move.Path.Attribute("stroke-opacity")! == 1).Select(move => move.Numbers)];
        deepest.Should().HaveCount(200).And.OnlyContain(cell => cell[0] + cell[1] == 199 && cell[2] == 1);
    }
}
