using System.Text.Json.Nodes;
using Blend.Simulation;
using Blend.Tests.Mapping;

namespace Blend.Tests.Cli;

/// <summary>How <c>--stats</c> counts the reads on each of the mapper's paths.</summary>
public class PathStatsTests : MappingBench
{
    [Theory]
    [InlineData("-cx map-ont", 8000, "sampled")]
    [InlineData("-cx map-hifi", 8000, "sampled")]
    [InlineData("-cx map-hifi", 1000, "full_search")]
    [InlineData("-x map-hifi", 8000, "full_search")]
    [InlineData("-cx splice", 1000, "full_search")]
    [InlineData("-cx sr", 150, "sampled")]
    public void Ordinary_reads_take_the_quickest_path_and_random_ones_have_no_hit(string flags, int length, string path)
    {
        string[] reads = [.. Enumerable.Range(0, 7).Select(i => i < 5 ? Genome.Substring(9000 * i, length) : Unrelated(length))];

        Paths(Stats(flags, Genome, reads)).Should().BeEquivalentTo(new Dictionary<string, int> { [path] = 5, ["no_hit"] = 2 });
    }

    [Theory]
    [InlineData("-c")]
    [InlineData("")]
    public void A_read_whose_only_hit_is_a_microsatellite_is_turned_away(string flags)
    {
        string repeat = Mutate(string.Concat(Enumerable.Repeat("CA", 60)), 17, 44, 70, 101);

        Paths(Stats(flags, Genome.Insert(5000, repeat), Unrelated(1000) + repeat + Unrelated(1000))).Keys.Should().Equal("turned_away");
    }

    [Theory]
    [InlineData("-cx map-ont -t1", 3000)]
    [InlineData("-cx map-ont -t3 -K20k", 3000)]
    [InlineData("-x map-ont", 3000)]
    [InlineData("-cx splice", 1000)]
    [InlineData("-cx sr", 150)]
    public void Each_read_counts_on_one_path(string flags, int length)
    {
        string genome = Genomes.WithRepeats(Random, 200_000);
        IEnumerable<string> reads = Enumerable.Range(0, 60).Select(i => ErrorModel.Ont.WithRate(0.005 * i).Apply(Random,
            genome[(3000 * i)..][..(length / 2)] + (i % 3 == 0 ? Unrelated(length / 2) : genome.Substring(2000 * i, length / 2))));

        JsonNode stats = Stats(flags, genome, [.. reads, Unrelated(length), "ACGT"]);

        Dictionary<string, int> paths = Paths(stats);
        (paths.Values.Sum(), (int)stats["reads"]!).Should().Be((62, 62));
        (paths["no_hit"] + paths.GetValueOrDefault("turned_away")).Should().Be(62 - (int)stats["reads_with_hits"]!);
    }

    [Fact]
    public void Mates_count_one_by_one()
    {
        string first = Bench.Fasta("1.fa", ("a/1", Genome[100..250]), ("b/1", Genome[3000..3150]));
        string second = Bench.Fasta("2.fa", ("a/2", Reverse(Genome[400..550])), ("b/2", Unrelated(150)));

        Dictionary<string, int> paths = Paths(StatsOf("-cx sr", Bench.Fasta("reference.fa", ("chr", Genome)), first, second));

        (paths.Values.Sum(), paths["no_hit"]).Should().Be((4, 1));
    }

    [Fact]
    public void Reads_whose_overlaps_are_aligned_count_too()
    {
        string reads = Bench.Fasta("reads.fa", Enumerable.Range(0, 6).Select(i => ($"r{i}", Genome.Substring(3000 * i, 8000))));

        Paths(StatsOf("-cx ava-ont", reads, reads)).Values.Sum().Should().Be(6);
    }

    [Fact]
    public void A_read_that_meets_the_cap_in_several_searches_is_capped_once()
    {
        string array = string.Concat(Enumerable.Repeat(Unrelated(50), 400));

        JsonNode stats =
            Stats("-c -f100000 --q-occ-frac 0", Genome + array, array[..3000] + Unrelated(500) + array[..3000], Genome[..8000]);

        ((int)stats["reads"]!, (int)stats["reads_capped"]!).Should().Be((2, 1));
    }

    private static Dictionary<string, int> Paths(JsonNode stats) => stats["paths"]!.AsObject()
        .Select(path => (path.Key, Reads: (int)path.Value!["reads"]!)).Where(path => path.Reads > 0).ToDictionary();

    private JsonNode Stats(string flags, string genome, params string[] reads) =>
        StatsOf(flags, Bench.Fasta("reference.fa", ("chr", genome)), Bench.Fasta("reads.fa", reads.Select((read, i) => ($"r{i}", read))));

    private JsonNode StatsOf(string flags, params string[] files)
    {
        Bench.Run(flags, ["--stats", Bench.PathOf("stats.json"), .. files]);
        return JsonNode.Parse(File.ReadAllText(Bench.PathOf("stats.json")))!;
    }
}
