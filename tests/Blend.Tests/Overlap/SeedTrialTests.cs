using Blend.Overlap;
using Blend.Runs;
using Blend.Simulation;
using Blend.Tests.Mapping;

namespace Blend.Tests.Overlap;

public class SeedTrialTests : MappingBench
{
    [Theory]
    [InlineData(0.005, 4000, "chose the seeds BLEND-I k=21 (3 items of 19) w=30")]
    [InlineData(0.13, 4000, "kept the dense seeds")]
    [InlineData(0.05, 400, "kept the dense seeds")]
    public void Only_good_long_reads_get_sparse_seeds(double errorRate, int length, string choice)
    {
        string path = Reads(errorRate, length);

        Outcome chosen = Bench.Run("-x ava-ont", path, path), dense = Bench.Run("-x ava-ont -w5", path, path);

        chosen.Errors.Should().Contain(choice);
        dense.Errors.Should().NotContain("sample");
        chosen.Rows.Length.Should().BeGreaterThan(dense.Rows.Length * 97 / 100);
    }

    [Fact]
    public void A_small_sample_is_enough_to_turn_sparse_seeds_down()
    {
        // The first sample is a tenth of the reads. The largest would be a quarter, and have six times the overlaps.
        string path = Bench.Fasta("reads.fa", ReadSimulator.Sample(Random, "chr", Unrelated(100_000), ErrorModel.Ont.WithRate(0.1), 800, 10)
            .Select(read => (read.Name, read.Bases)));

        Bench.Run("-x ava-ont", path, path).Errors.Should().MatchRegex(@"kept the dense seeds: a sample of \d\d overlaps");
    }

    [Fact]
    public void Every_way_to_run_makes_the_same_choice()
    {
        (string path, string copy, string index) = (Reads(0.01, 3000), Bench.PathOf("copy.fa"), Bench.PathOf("reads.idx"));
        File.Copy(path, copy);
        Outcome whole = Bench.Run("-x ava-ont -t1", path, path);
        whole.Errors.Should().Contain("chose the seeds");

        Bench.Run("-x ava-ont -t3 -I 300k", path, path).Output.Should().Be(whole.Output);
        Bench.Run("-x ava-ont", "-d", index, path, copy).Output.Should().Be(whole.Output);
        (Bench.Run("-x ava-ont --shard 1/2", path, path).Output + Bench.Run("-x ava-ont --shard 2/2", path, path).Output)
            .Should().Be(whole.Output);
        Outcome saved = Bench.Run("-x ava-ont", index, path);
        saved.Output.Should().Be(whole.Output);
        saved.Errors.Should().NotContain("in place of").And.MatchRegex(@"using the seeds of \S+reads.idx, BLEND-I k=.* w=(30|15|9) ");
    }

    [Theory]
    [InlineData(0.005, "chose the seeds BLEND-I k=21 (3 items of 19) w=30")]
    [InlineData(0.15, "kept the dense seeds")]
    public void Queries_that_are_no_targets_have_a_say(double errorRate, string choice)
    {
        string targets = Reads(0.005, 4000), queries = Reads(errorRate, 4000, "queries");

        Outcome chosen = Bench.Run("-x ava-ont", targets, queries);

        chosen.Errors.Should().Contain(choice).And.Contain("of queries");
        chosen.Rows.Length.Should().BeGreaterThan(Bench.Run("-x ava-ont -w5", targets, queries).Rows.Length * 97 / 100);
    }

    [Fact]
    public void Copies_of_a_repeat_do_not_pass_for_noisy_overlaps()
    {
        string unit = Unrelated(3000);
        IEnumerable<(string, string)> copies =
            Enumerable.Range(0, 100).Select(i => ($"copy{i}", ErrorModel.Divergence(0.12).Apply(Random, unit)));
        string path = Bench.Fasta("reads.fa", ReadSimulator.Sample(Random, "chr", Unrelated(400_000), ErrorModel.Hifi, 4000, 12)
            .Select(read => (read.Name, read.Bases)).Concat(copies));

        Bench.Run("-x ava-ont --max-qlen 1", path, path).Errors.Should().Contain("chose the seeds BLEND-I k=21 (3 items of 19) w=30");
    }

    [Theory]
    [InlineData(100e6, 15, 9)]
    [InlineData(90e9, 19, 5)]
    public void Long_seeds_are_worth_a_narrow_window_only_in_a_large_run(double bases, int length, int window) =>
        Presets.Find("ava-ont")!.Options.Seeds.Sparser.Where(seeds => (seeds.MatchedLength, seeds.Window) is (15, 9) or (19, 5))
            .OrderBy(seeds => SeedTrial.Cost(seeds, (long)bases)).Select(seeds => (seeds.MatchedLength, seeds.Window))
            .First().Should().Be((length, window));

    private string Reads(double errorRate, int length, string name = "reads") => Bench.Fasta($"{name}.fa",
        ReadSimulator.Sample(Random, "chr", Genome[..(10 * length)], ErrorModel.Ont.WithRate(errorRate), length, 35)
            .Select(read => (name + read.Name, read.Bases)));
}
