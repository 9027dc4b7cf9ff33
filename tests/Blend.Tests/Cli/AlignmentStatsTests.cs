using System.Text.Json;
using Blend.Simulation;
using Blend.Tests.ShortReads;

namespace Blend.Tests.Cli;

public sealed class AlignmentStatsTests : IDisposable
{
    private readonly PairBench _bench = new();

    [Fact]
    public void The_figures_are_those_of_a_second_pass_over_the_records()
    {
        var random = new SeededRandom(5);
        string reads = _bench.Files.Fasta("reads.fa",
        [
            .. ReadSimulator.Sample(random, "one", PairBench.One, ErrorModel.Ont, 1500, 5).Select(read => (read.Name, read.Bases)),
            ("split", PairBench.Forward(1000, 900) + PairBench.Two[..800]),
            ("repeat", PairBench.Forward(PairBench.Original, 400)),
            ("foreign", PairBench.Foreign(900)),
        ]);

        (JsonElement stats, Row[] all) = Run("-c -x map-ont -t3 -K 20k", reads);

        Row[] rows = [.. all.Where(row => row.Tag("tp") == "P")];
        rows.Length.Should().BeLessThan(all.Length);
        double matches = rows.Sum(row => row.Number(9));
        stats.GetProperty("aligned_bases").GetInt32().Should().Be(rows.Sum(row => row.Number(3) - row.Number(2)));
        stats.GetProperty("identity").GetDouble().Should().BeApproximately(matches / rows.Sum(row => row.Number(10)), 1e-6);
        stats.GetProperty("gap_compressed_identity").GetDouble().Should()
            .BeApproximately(matches / rows.Sum(row => row.Number(9) / (1 - row.NumericTag("de"))), 1e-4);
        stats.GetProperty("split_reads").GetInt32().Should().Be(1);
        Counts(stats.GetProperty("mapq")).Should().Equal(rows.DistinctBy(row => row[0]).CountBy(row => row[11]).ToDictionary())
            .And.ContainKeys("0", "60");
        stats.GetProperty("pairs").GetInt32().Should().Be(0);
        stats.GetProperty("fragment_length").ValueKind.Should().Be(JsonValueKind.Null);
    }

    [Fact]
    public void Without_alignment_there_is_no_identity()
    {
        (JsonElement stats, Row[] rows) = Run("-x map-ont", _bench.Files.Fasta("read.fa", ("r", PairBench.Forward(0, 2000))));

        stats.GetProperty("aligned_bases").GetInt32().Should().Be(rows[0].Number(3) - rows[0].Number(2));
        stats.GetProperty("identity").ValueKind.Should().Be(JsonValueKind.Null);
    }

    [Fact]
    public void Only_proper_pairs_have_a_fragment_length()
    {
        int[] lengths = [300, 400, 400, 500, 7000];
        string first = _bench.Files.Fasta("1.fa", lengths.Select((_, pair) => ($"r{pair}/1", PairBench.Forward(1000))));
        string second = _bench.Files.Fasta("2.fa", lengths.Select((length, pair) => ($"r{pair}/2", PairBench.Reverse(850 + length))));

        JsonElement stats = Run("-ax sr -t2 -K 1k", second, first).Stats;

        stats.GetProperty("pairs").GetInt32().Should().Be(5);
        stats.GetProperty("proper_pairs").GetInt32().Should().Be(4);
        JsonElement fragments = stats.GetProperty("fragment_length");
        fragments.GetProperty("mean").GetDouble().Should().Be(400);
        fragments.GetProperty("standard_deviation").GetDouble().Should().Be(70.7);
        Counts(fragments.GetProperty("percentiles")).Select(entry => $"{entry.Key}:{entry.Value}").Should()
            .Equal("1:300", "5:300", "25:300", "50:400", "75:400", "95:500", "99:500");
    }

    public void Dispose() => _bench.Dispose();

    private static Dictionary<string, int> Counts(JsonElement json) =>
        json.EnumerateObject().ToDictionary(entry => entry.Name, entry => entry.Value.GetInt32());

    private (JsonElement Stats, Row[] Rows) Run(string flags, params string[] reads)
    {
        string path = _bench.Files.PathOf("run.json");
        Row[] rows = _bench.Files.Run($"{flags} --stats {path}", [_bench.Reference, .. reads]).Rows;
        return (JsonElement.Parse(File.ReadAllText(path)), rows);
    }
}
