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

    [Theory]
    [InlineData(53, 0)]
    [InlineData(0, 300)]
    [InlineData(400, 700)]
    public void An_event_costs_a_search_of_its_interval_and_not_of_the_read(int deleted, int inserted)
    {
        string read = Genome[..20_000] + Unrelated(inserted) + Genome[(20_000 + deleted)..50_000];

        Row[] sampled = Map("-cx map-ont", read);
        Row[] whole = MapWith(new Shortcuts { SamplesSeeds = false }, "-cx map-ont", read, ("chr", Genome));

        sampled.Select(Outcome).Should().Equal(whole.Select(Outcome));
        sampled.Sum(row => row.NumericTag("cm")).Should().BeLessThan(whole.Sum(row => row.NumericTag("cm")) / 2);

        static string Outcome(Row row) => $"{string.Join(' ', row.Fields[..12])} {row.Tag("AS")}";
    }

    [Fact]
    public void An_end_from_elsewhere_is_found_by_its_own_search() =>
        Map("-cx map-ont", Genome[..35_000] + Reverse(Genome[52_000..55_000])).Select(row => (row[4], row[11]))
            .Should().Equal(("+", "60"), ("-", "60"));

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
