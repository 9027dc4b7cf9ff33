using System.Text.Json.Nodes;
using Blend.Compare.Inputs;
using Blend.Simulation;

namespace Blend.Compare;

internal sealed record ScalingTable() : GridTable("scaling", "The serial share from gzip to sorted BAM, and the cost of one shard of 16")
{
    private const int Shards = 16;

    // A file's first writes can wait for fresh memory, so each figure is that of the cheapest of some runs.
    private const int Runs = 3;

    private static readonly string[] Stages = ["inflating", "reading", "writing", "other"];
    private static readonly HumanReference Genome = HumanReference.WholeGenome with { Siblings = 0 };
    private static readonly LongReads Hifi = new(Genome, 13_000, ErrorModel.Hifi.InBursts(), QualityModel.Hifi, LibraryModel.Hifi, 15_000);
    private static readonly (string Preset, Dataset Reads)[] Jobs =
    [
        ("map-hifi", Hifi),
        ("map-ont", new LongReads(Genome, 8_000, ErrorModel.Ont.InBursts(), QualityModel.Ont, LibraryModel.Ont, 10_000)),
        ("sr", new ShortReadSet(Genome, 400_000, ErrorModel.Illumina, Length: 150, ArePaired: true)),
    ];

    protected override IEnumerable<Dataset> Inputs => Jobs.Select(job => job.Reads);

    protected override IEnumerable<Grid> Grids(Comparison comparison, string scratch) =>
    [
        new(1, ["Preset", "CPU s", .. Stages.Select(stage => $"`{stage}` ms"), "Serial share"],
            Jobs.Select(job => SerialRow(comparison, job.Preset, comparison.Prepare(job.Reads), scratch))),
        new(1, ["Step", "CPU s", "Of the whole job"], ShardRows(comparison, comparison.Prepare(Hifi), scratch)),
    ];

    private static object[] SerialRow(Comparison comparison, string preset, InputFiles files, string scratch)
    {
        string output = $"{scratch}/sorted.bam", statsFile = $"{scratch}/stats.json";
        (double total, double[] serial) = Enumerable.Range(0, Runs).Select(_ => Measure()).MinBy(run => run.Total);
        return [$"`{preset}`", $"{total:F2}", .. serial.Select(seconds => $"{1000 * seconds:F0}"), Percent(serial.Sum(), total)];

        (double Total, double[] Serial) Measure()
        {
            comparison.Map([comparison.Blend, "--sort", "--stats", statsFile], $"-x {preset}", files, output);
            File.Delete(output);
            JsonNode stats = JsonNode.Parse(File.ReadAllText(statsFile))!;
            return ((double)stats["cpu_seconds"]!, [.. Stages.Select(stage => (double)stats["serial_cpu_seconds"]![stage]!)]);
        }
    }

    private static IEnumerable<object[]> ShardRows(Comparison comparison, InputFiles files, string scratch)
    {
        string index = $"{scratch}/reference.idx";
        string[] blend = [comparison.Blend, comparison.ThreadFlag, "-x", "map-hifi"];
        string[] shard = ["--shard", $"{Shards / 2}/{Shards}"], cuts = ["--cuts", $"{scratch}/reads.cuts"];
        (string Name, string[] Flags)[] steps =
        [
            ("The whole job", []),
            ("One shard without cuts", shard),
            ("Making the cuts, once", ["--cut-into", $"{Shards}", .. cuts]),
            ("One shard with cuts", [.. shard, .. cuts]),
        ];

        comparison.Execute([.. blend, "-d", index, files.Genome], "/dev/null");
        double? whole = null;
        foreach ((string name, string[] flags) in steps)
        {
            double seconds = comparison.Time([.. blend, "--sort", .. flags, index, files.Reads[0]], "/dev/null", Runs)[0].Total.Cpu;
            whole ??= seconds;
            yield return [name, $"{seconds:F2}", $"{100 * seconds / whole:F0} %"];
        }
    }
}
