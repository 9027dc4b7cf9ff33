using Blend.Hits;
using Blend.Simulation;
using CsCheck;

namespace Blend.Tests.Mapping;

/// <summary>The shortcut for ordinary long reads, held against the search that chains every seed.</summary>
public class SampledSearchTests : MappingBench
{
    [Theory]
    [InlineData("map-hifi", 0.003)]
    [InlineData("map-ont", 0.06)]
    public void A_sample_gives_the_alignment_that_all_seeds_do(string preset, double errorRate) =>
        Gen.Select(Gen.ULong, Gen.Int[0, 40_000], Gen.Int[8000, 20_000], Gen.Bool).Check(8, item =>
        {
            string read = ErrorModel.Ont.WithRate(errorRate).Apply(new SeededRandom(item.Item1), Genome.Substring(item.Item2, item.Item3));
            read = item.Item4 ? Reverse(read) : read;

            Row sampled = Map($"-cx {preset}", read).Single();
            Row whole = MapWith(new Shortcuts { SamplesSeeds = false }, $"-cx {preset}", read, ("chr", Genome)).Single();

            sampled.Fields[..9].Should().Equal(whole.Fields[..9]);
            sampled.NumericTag("AS").Should().BeApproximately(whole.NumericTag("AS"), 20);
            sampled.NumericTag("s1").Should().BeApproximately(whole.NumericTag("s1"), whole.NumericTag("s1") / 3);
            (sampled[11], sampled.NumericTag("cm") < whole.NumericTag("cm") / 2).Should().Be(("60", true));
        });

    [Fact]
    public void An_event_between_two_blocks_is_still_found()
    {
        foreach (int at in Enumerable.Range(0, 8).Select(step => 6000 + (130 * step)))
        {
            Operations(Map("-c", Genome[..at] + Genome[(at + 80)..15_000]).Single().Tag("cg")!).Should().Contain((80, 'D'));
            Map("-c", Genome[..at] + Reverse(Genome[at..(at + 150)]) + Genome[(at + 150)..15_000]).Should().HaveCount(3);
        }
    }

    [Fact]
    public void Copies_that_share_only_frequent_seeds_are_still_secondary()
    {
        (string, string)[] copies =
            [.. Enumerable.Range(0, 8).Select(i =>
                ($"c{i}", Mutate(Genome[..15_000], Enumerable.Range(0, 100).Select(n => (150 * n) + (17 * i)))))];

        Row[] hits = MapTo("-cx map-hifi -p0.7", copies[3].Item2, copies);

        hits[0][5].Should().Be("c3");
        hits.Where(row => row.Tag("tp") == "S").Should().NotBeEmpty();
    }
}
