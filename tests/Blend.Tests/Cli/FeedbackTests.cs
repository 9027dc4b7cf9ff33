using System.Text.Json;
using Blend.Cli.Logging;
using Blend.Cli.Map;
using Blend.Hits;
using Blend.Simulation;
using Blend.Tests.Mapping;

namespace Blend.Tests.Cli;

public class FeedbackTests : MappingBench
{
    private string Reference => Bench.Fasta("reference.fa", ("chr", Genome));

    [Fact]
    public void The_summary_and_the_stats_file_count_the_reads()
    {
        string reads =
            Bench.Fasta("reads.fa", ("a", Genome[..1000]), ("b", Genome[..2000]), ("c", Genome[..500]), ("none", Unrelated(500)));

        Outcome outcome = Bench.Run($"-A 3 --stats {Bench.PathOf("run.json")}", Reference, reads);

        outcome.Errors.Should().MatchRegex(@"4 reads, 75.0 % with hits; [\d.]+ s, [\d.]+ s of CPU, \d+ MB at peak");
        JsonElement stats = JsonElement.Parse(File.ReadAllText(Bench.PathOf("run.json")));
        (stats.GetProperty("read_bases").GetInt32(), stats.GetProperty("reads_with_hits").GetInt32()).Should().Be((4000, 3));
        stats.GetProperty("settings").GetProperty("-A").GetString().Should().Be("3");
        stats.GetProperty("stage_seconds").EnumerateObject().Select(stage => stage.Name).Should()
            .Equal("indexing", "reading", "mapping", "writing");
        JsonProperty[] serial = [.. stats.GetProperty("serial_cpu_seconds").EnumerateObject()];
        serial.Select(stage => stage.Name).Should().Equal("inflating", "reading", "writing", "other");
        serial.Sum(stage => stage.Value.GetDouble()).Should().BePositive().And.BeLessThan(stats.GetProperty("cpu_seconds").GetDouble());
        Bench.Refusal($"--stats {reads}", Reference, reads).Should().Contain("would overwrite");
    }

    [Theory]
    [InlineData("-x sr", "-f", "1000,5000")]
    [InlineData("-x sr", "--sr", "dna")]
    [InlineData("-x splice:sr", "--pairing", "weak")]
    [InlineData("-K 20k", "-K", "20000")]
    [InlineData("-I 2G", "-I", "2000M")]
    [InlineData("--rmq", "--rmq", "yes")]
    [InlineData("--cap-sw-mem 0", "--cap-sw-mem", "0")]
    [InlineData("-x map-hifi", "seeds", "BLEND-I k=17 w=5 n=3 bits=38")]
    public void The_stats_file_gives_the_settings_that_held(string flags, string key, string value)
    {
        string index = Bench.PathOf("saved.idx"), stats = Bench.PathOf("run.json");
        Bench.Run($"-k19 -w5 -d {index}", Reference);

        Bench.Run($"{flags} --stats {stats}", index, Bench.Fasta("read.fa", ("a", Genome[..150])));

        JsonElement.Parse(File.ReadAllText(stats)).GetProperty("settings").GetProperty(key).GetString().Should().Be(value);
    }

    [Theory]
    [InlineData("map-hifi", 0.07, 3000, "try -x map-ont")]
    [InlineData("map-ont", 0.003, 150, "try -x sr")]
    [InlineData("map-ont -w 40", 0.07, 3000, "try a smaller -w")]
    [InlineData("splice:sr", 0.003, 3000, "try -x splice")]
    [InlineData("map-hifi -k 15 -w 10", 0.07, 3000, null)]
    [InlineData("map-ont --sr", 0.003, 150, null)]
    [InlineData("map-hifi", 0.003, 3000, null)]
    [InlineData("map-ont", 0.07, 3000, null)]
    public void Reads_that_do_not_fit_the_preset_get_one_warning(string preset, double errorRate, int length, string? fix)
    {
        string[] warnings = Warnings($"-x {preset}", Reference, Reads(errorRate, length, 2));

        if (fix is null)
            warnings.Should().BeEmpty();
        else
            warnings.Should().ContainSingle().Which.Should().Contain(fix);
    }

    [Fact]
    public void Noisy_overlaps_and_swapped_files_get_a_warning()
    {
        string noisy = Reads(0.08, 3000, 10);

        Warnings("-x ava-hifi", noisy, noisy).Should().ContainSingle().Which.Should().Contain("-x ava-ont");
        Warnings("-x ava-ont", noisy, noisy).Should().BeEmpty();
        Warnings("-x map-ont", noisy, Reference).Should().ContainSingle().Which.Should().Contain("swapped");
    }

    [Fact]
    public void Progress_gives_the_time_left_when_the_size_is_known()
    {
        var tally = new QueryTally(12_345, 50_000_000, 0, 0);

        RunMonitor.Progress(tally, 0.1, TimeSpan.FromSeconds(10)).Should().Be("12,345 reads, 5.0 Mb/s, 10 % done, 0:01:30 left");
        RunMonitor.Progress(tally, double.NaN, TimeSpan.FromSeconds(10)).Should().Be("12,345 reads, 5.0 Mb/s");
    }

    [Theory]
    [InlineData(true, "\r\e[Kfirst\r\e[Ksecond\r\e[K")]
    [InlineData(false, "")]
    public void Only_a_terminal_gets_a_status_line(bool isTerminal, string expected)
    {
        using var errors = new StringWriter();
        var log = new RunLog(errors, isTerminal);

        Array.ForEach(["first", "second", "", ""], log.ShowStatus);

        errors.ToString().Should().Be(expected);
    }

    [Theory]
    [InlineData(32, 60, 170, true)]
    [InlineData(32, 10, 29, false)]
    [InlineData(4, 60, 170, false)]
    [InlineData(32, 60, 50, false)]
    public void More_threads_are_suggested_only_where_they_would_help(int cores, int seconds, int cpuSeconds, bool hints) =>
        RunMonitor.ThreadHint(3, cores, TimeSpan.FromSeconds(cpuSeconds), TimeSpan.FromSeconds(seconds))
            .Should().Be(hints ? "this run uses 3 of 32 cores; if the others are free, -t 32 would be faster" : null);

    [Theory]
    [InlineData("-ax map-ont", 3000)]
    [InlineData("-ax sr", 150)]
    public void The_shards_of_a_mapping_together_are_the_whole(string flags, int length)
    {
        string reads = Reads(0.01, length, 1);
        string[] queries = flags.EndsWith("sr", StringComparison.Ordinal) ? [reads, reads] : [reads, reads, reads];

        string[] Records(string shard) =>
            [.. Bench.Run($"{flags} {shard}", [Reference, .. queries]).Rows.Select(row => string.Join('\t', row.Fields))];

        string[][] shards = [.. Enumerable.Range(1, 3).Select(shard => Records($"--shard {shard}/3 -K {shard}0k"))];
        shards.Should().OnlyContain(records => records.Length > 0);
        shards.SelectMany(records => records).Order().Should().Equal(Records("").Order());
    }

    private string[] Warnings(string flags, params string[] paths) =>
        [.. Bench.Run(flags, paths).Errors.Split('\n').Where(line => line.Contains("warning"))];

    private string Reads(double errorRate, int length, int depth) => Bench.Fasta(
        "reads.fa", ReadSimulator.Sample(Random, "chr", Genome, ErrorModel.Ont.WithRate(errorRate), length, depth)
            .Select(read => (read.Name, read.Bases)));
}
