using Blend.Hits;
using Blend.Simulation;

namespace Blend.Tests.Mapping;

/// <summary>The thinning of a read's repeats, held against the search that chains every match.</summary>
public class RepeatThinningTests : MappingBench
{
    private static readonly Shortcuts Unthinned = new() { ThinsRepeats = false };

    private readonly string _element, _genome;

    public RepeatThinningTests()
    {
        _element = Unrelated(800);
        _genome = string.Concat(Enumerable.Range(0, 20).Select(copy => Genome[(3000 * copy)..(3000 * (copy + 1))] + _element));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_other_copies_of_a_repeat_are_not_chained_and_the_hit_is_the_same(bool isReverse)
    {
        string read = ErrorModel.Hifi.Apply(Random, isReverse ? Reverse(_genome[5000..20_000]) : _genome[5000..20_000]);

        Row thinned = Map("-x map-hifi", read, _genome).Single();
        Row whole = MapWith(Unthinned, "-x map-hifi", read, ("chr", _genome)).Single();

        thinned.Tag("s2").Should().Be("0");
        whole.NumericTag("s2").Should().BeGreaterThan(400);
        WithoutRivalScore(thinned).Should().Equal(WithoutRivalScore(whole));
    }

    [Fact]
    public void A_duplication_that_holds_repeats_is_still_a_rival()
    {
        string copy = Mutate(_genome[..25_000], Enumerable.Range(1, 49).Select(i => 500 * i));
        (string, string)[] copies = [("original", _genome), ("copy", copy)];

        Row[] thinned = MapTo("-cx map-hifi", _genome[5000..20_000], copies);

        thinned.Select(row => row[5]).Should().Equal("original", "copy");
        thinned.Select(row => row.ToString()).Should()
            .Equal(MapWith(Unthinned, "-cx map-hifi", _genome[5000..20_000], copies).Select(row => row.ToString()));
    }

    [Fact]
    public void A_repeat_that_the_hit_does_not_explain_keeps_all_its_copies()
    {
        string unique = Unrelated(12_000);

        Row[] hits = MapTo("-cx map-hifi -N30", unique + _element, ("repeats", _genome), ("unique", unique));

        hits.Where(row => row[5] == "repeats").Should().HaveCount(20).And.OnlyContain(row => row[11] == "0");
    }

    private static IEnumerable<string> WithoutRivalScore(Row row) => row.Fields.Where(field => field is not ['s', '2', ':', ..]);
}
