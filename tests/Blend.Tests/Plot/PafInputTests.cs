using System.Text;
using Blend.Simulation;
using Blend.Tests.Compression;
using static Blend.Tests.Plot.Picture;

namespace Blend.Tests.Plot;

public sealed class PafInputTests : IDisposable
{
    private static readonly string Clean = Hit("#q", 0, '+', "t", 100, 400, "de:f:0.01") + Hit("@r", 600, '-', "t", 700, 200);

    private readonly Workbench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Fact]
    public void Untidy_files_give_the_same_picture()
    {
        string expected = Plot(Encoding.UTF8.GetBytes(Clean));
        new Picture(expected).Lines.Should().HaveCount(2);
        string[] forms =
        [
            Clean.ReplaceLineEndings("\r\n"), Clean.ReplaceLineEndings(
                "\r"), Clean.TrimEnd(), $"\uFEFF{Clean}", $"# made by hand\n\n{Clean} \t\n",
            $"{Clean}unmapped\t50\t0\t0\t*\t*\t0\t0\t0\t0\t0\t0\trl:i:0\n",
            Clean.Replace("de:f:", $"cg:Z:{new string('1', 1 << 20)}M\tde:f:", StringComparison.Ordinal),
        ];
        foreach (string form in forms)
            Plot(Encoding.UTF8.GetBytes(form)).Should().Be(expected);
        Plot(Compressing.Gzip(Encoding.UTF8.GetBytes(Clean))).Should().Be(expected);
    }

    [Theory]
    [InlineData("q 9 0 5 + u 9 0 5 5 5", "PAF has at least 12 columns with tabs between them, and this line has 11")]
    [InlineData("q 9 0 5 x u 9 0 5 5 5 0", "the strand is 'x', not + or -")]
    [InlineData("q 9 -1 5 + u 9 0 5 5 5 0", "the query start is '-1', not a whole number*")]
    [InlineData("q 9 0 5 + u 99999999999999999999 0 5 5 5 0", "the target length is '99999999999999999999', not a whole number*")]
    [InlineData("q 9 6 5 + u 9 0 5 5 5 0", "the query start, 6, is past the end, 5")]
    [InlineData("q 9 0 5 + u 9 0 10 5 5 0", "the target end, 10, is past the length, 9")]
    [InlineData("q 9 0 5 + t 9 0 5 5 5 0", "the target length of t is 9, but an earlier line gave 1000")]
    [InlineData("q 9 0 5 +  9 0 5 5 5 0", "the target name is empty")]
    [InlineData("q 9 0 5 + u 9 0 5 5 5 256", "the mapping quality is 256, above 255")]
    [InlineData("q 9 0 5 + u 9 0 5 5 5 0 de:f:high", "the tag 'de:f:high' does not hold a number")]
    [InlineData(">chr1", "this looks like FASTA*")]
    public void A_malformed_line_is_refused_by_file_line_and_cause(string line, string cause)
    {
        string path = _bench.Write("bad.paf", $"{Clean}\n{line.Replace(' ', '\t')}\n".ReplaceLineEndings("\r\n"));
        _bench.Refusal("plot", path).Should().Match($"blend: {path}, line 4: {cause}");
    }

    [Fact]
    public void What_cannot_give_a_picture_is_refused()
    {
        string path = _bench.Write("hits.paf", Clean);
        _bench.Refusal("plot", _bench.Write("empty.paf", "")).Should().EndWith("empty.paf: there is no hit to draw");
        _bench.Refusal("plot", _bench.Write("long.paf", new string('x', 70_000))).Should().Contain("line 1: the query name is longer than");
        _bench.Refusal("plot", _bench.Write("a.sam", "@HD\tVN:1.6\n")).Should().Contain("not PAF");
        _bench.Refusal("plot --min-length 1k", path).Should().EndWith("the filters leave none of its 2 hits");
        _bench.Refusal("plot --targets t,chrZ", path).Should().EndWith("no hit has the target 'chrZ'");
        _bench.Refusal("plot", path, path).Should().Contain("one PAF file");
        _bench.Refusal("plot", path, "-o", _bench.PathOf("dots.png")).Should().Contain("plots are SVG");
        _bench.Refusal("plot", path, "-o", path).Should().Contain("would overwrite the input");
        File.ReadAllText(path).Should().Be(Clean);

        File.WriteAllBytes(path, Compressing.Gzip(Encoding.UTF8.GetBytes(Clean))[..^6]);
        _bench.Refusal("plot", path).Should().Contain("hits.paf");
    }

    [Fact]
    public void Damage_gives_valid_XML_or_one_clean_line()
    {
        var random = new SeededRandom(5);
        for (int i = 0; i < 200; i++)
        {
            byte[] bytes = Encoding.UTF8.GetBytes(Clean);
            bytes[random.Next(bytes.Length)] = random.NextBool() ? (byte)random.Next(256) : "\t\n09<&"u8[random.Next(6)];
            File.WriteAllBytes(_bench.PathOf("damaged.paf"), bytes);
            Outcome outcome = _bench.Try("plot", _bench.PathOf("damaged.paf"));
            if (outcome.ExitCode == 0)
                new Picture(outcome.Output!).Lines.Should().NotBeEmpty();
            else
                outcome.Errors.Should().MatchRegex(@"^blend: \S+damaged.paf, line \d: [^\n]+\n$");
        }
    }

    [Fact]
    public void Blends_own_hits_are_drawn()
    {
        string genome = Genomes.Random(new SeededRandom(6), 20_000);
        string paf = _bench.Run("-x asm5", _bench.Fasta("t.fa", ("t", genome)),
            _bench.Fasta("q.fa", ("q", Dna.ReverseComplement(genome[..10_000])))).Output!;
        Of(paf).Lines.Should().Equal((Reverse, 0, 100, 50, 0));
    }

    [Fact]
    public void The_log_says_what_was_drawn_unless_it_is_turned_down()
    {
        string path = _bench.Write("hits.paf", Clean);
        _bench.Run("plot", path).Errors.Should().Contain("drew 2 hits");
        _bench.Run("plot -v 1", path).Errors.Should().BeEmpty();
    }

    private string Plot(byte[] paf)
    {
        File.WriteAllBytes(_bench.PathOf("hits.paf"), paf);
        return _bench.Run("plot --color identity", _bench.PathOf("hits.paf")).Output!;
    }
}
