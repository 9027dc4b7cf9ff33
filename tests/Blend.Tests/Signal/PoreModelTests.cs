using System.IO.Compression;
using System.Text;
using Blend.Signal.Formats;
using Blend.Signal.Models;
using Blend.Simulation;

namespace Blend.Tests.Signal;

public sealed class PoreModelTests : IDisposable
{
    private static readonly Pore Pore = new(new SeededRandom(1), 3);
    private static readonly string Table = Pore.Table();

    private readonly Workbench _bench = new();

    [Fact]
    public void Every_layout_gives_the_same_standard_scores()
    {
        float[] expected = PoreModel.Standardise([.. Pore.Currents]).Scores.ToArray();
        string[] layouts =
        [
            Table,
            "\"kmer\",\"level_mean\"\n" + Table.Replace('\t', ','),
            "#model\tx\nkmer\tlevel_mean\tlevel_stdv\n" + Table.Replace("\n", "\t1.5\n"),
            "kmer\tweight\tlevel_mean\n" + Table.Replace("\t", "\t7\t"),
            "kmer\tweight\tlevel_mean\n" + Table.Replace("\t", "\t\t"),
            "kmer\tcurrent\n" + Table,
            "weight  kmer  level_mean\n" + string.Concat(Table.TrimEnd().Split('\n').Select(row => $"7  {row.Replace('\t', ' ')}\n")),
            "\uFEFF" + Table.Replace("\n", "\r\n\r\n").Replace('\t', ',').ToLowerInvariant(),
            string.Join('\n', Enumerable.Reverse(Table.Split('\n'))),
        ];
        foreach (string layout in layouts)
            PoreModelReader.Read(_bench.Write("model", layout)).Scores.ToArray().Should().Equal(expected, (a, b) => Math.Abs(a - b) < 1e-5);

        using (var zip = new GZipStream(File.Create(_bench.PathOf("model.gz")), CompressionLevel.Fastest))
            zip.Write(Encoding.ASCII.GetBytes(Table));
        PoreModelReader.Read(_bench.PathOf("model.gz")).Scores[7].Should().BeApproximately(expected[7], 1e-5f);
    }

    [Theory]
    [InlineData("", "the pore model holds no k-mers")]
    [InlineData(">chr\nACGT\n", "line 1: a pore model's rows start with a k-mer*")]
    [InlineData("AAA\t1\nAAC\t2\n", "the pore model lacks 62 of 64 k-mers, such as AAG")]
    [InlineData("AAA\t1\r\nAAA\t2\r\n", "line 2: AAA is listed twice")]
    [InlineData("AAA\t1\nNAC\t2\n", "line 2: 'NAC' is not a k-mer of 3 letters*")]
    [InlineData("AAA\t1\nAACC\t2\n", "line 2: 'AACC' is not a k-mer of 3 letters*")]
    [InlineData("AAA\t80,5\n", "line 1: the level '80,5' is not a number")]
    [InlineData("AAA\tNaN\n", "line 1: the level 'NaN' is not a number")]
    [InlineData("AAA\n", "line 1: AAA has no level")]
    [InlineData("kmer\tlevel_mean\tlevel_stdv\nAAA\t\t1.5\n", "line 2: AAA has no level")]
    [InlineData("kmer\tsd\tlevel\nAAA\t1.5\t80\n", "line 1: the header must name the column of currents level_mean")]
    [InlineData("AAA 1\n\"\" \"1\"\n", "line 2: '' is not a k-mer of 3 letters*")]
    [InlineData("A\0A\0A\0", "line 1: this is not a table*")]
    public void A_bad_model_is_refused_by_name(string text, string message) =>
        FluentActions.Invoking(() => PoreModelReader.Read(_bench.Write("bad.tsv", text)))
            .Should().Throw<BlendException>().WithMessage($"*bad.tsv: {message}");

    [Theory]
    [InlineData("FLO-MIN106D", "", 4000, "R9.4")]
    [InlineData("flo-pro114m", "", 4000, "R10.4.1")]
    [InlineData("", "sqk-lsk109", 4000, "R9.4")]
    [InlineData("", "SQK-NBD114-24", 4000, "R10.4.1")]
    [InlineData("", "", 5000, "R10.4.1")]
    [InlineData("", "", 4000, null)]
    [InlineData("FLO-MIN106", "sqk-rna002", 3012, null)]
    public void A_run_names_its_pore(string flowCell, string kit, double rate, string? expected) =>
        (Chemistry.OfRun(new RunInfo(flowCell, kit, "reads"), rate)?.Name).Should().Be(expected);

    public void Dispose() => _bench.Dispose();
}
