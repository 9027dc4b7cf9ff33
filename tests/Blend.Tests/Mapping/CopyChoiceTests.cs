using Blend.Simulation;

namespace Blend.Tests.Mapping;

/// <summary>Indels inside duplications, satellites and long runs: the read goes to its own copy, and the indel stays one.</summary>
public class CopyChoiceTests : MappingBench
{
    [Theory]
    [InlineData("map-hifi", 0.003, 300)]
    [InlineData("map-hifi", 0.003, 3000)]
    [InlineData("map-ont", 0.04, 300)]
    [InlineData("map-ont", 0.04, 3000)]
    public void A_read_goes_to_the_copy_whose_bases_it_has_whichever_has_its_indel(string preset, double errorRate, int size)
    {
        // The copies differ at every 400th base, and only the first has the element.
        string one = Genome[..16_000], other = Mutate(one, Enumerable.Range(0, 40).Select(i => 200 + (400 * i)));
        string element = Unrelated(size);
        (string Sample, string Copy, char? Indel)[] cases =
        [
            (one, "long", 'D'), (other.Insert(8000, element), "short", 'I'),
            (one.Insert(8000, element), "long", null), (other, "short", null),
        ];
        foreach ((string sample, string copy, char? indel) in cases)
        {
            Row[][] reads = MapEach($"-cx {preset}", Reads(sample[2000..^2000], errorRate),
                ("long", one.Insert(8000, element)), ("short", other));

            foreach (Row primary in reads.Select(rows => rows[0]))
            {
                (primary[5], primary.Number(11) >= 20).Should().Be((copy, true), primary.ToString());
                ShouldHaveOnly(primary, indel, size);
            }
        }
    }

    [Fact]
    public void Among_many_dispersed_copies_the_own_one_keeps_a_short_flank_beyond_its_indel()
    {
        string[] copies = [.. Enumerable.Range(0, 20).Select(_ => Diverged(Genome[..30_000], 0.003))];
        string read = copies[1][2000..12_000] + copies[1][15_000..17_500];
        copies[0] = copies[0][..12_000] + copies[0][15_000..];

        Row primary = MapTo("-cx map-hifi", read, [.. copies.Select((copy, i) => ($"copy{i}", copy))])[0];

        primary[5].Should().Be("copy1");
        ShouldHaveOnly(primary, 'D', 3000);
    }

    [Fact]
    public void Where_only_the_indel_tells_two_copies_apart_the_read_gains_no_variant()
    {
        string copy = Genome[..16_000];

        Row primary = MapTo("-cx map-hifi", copy[2000..^2000], ("long", copy.Insert(8000, Unrelated(300))), ("short", copy))[0];

        (primary[5], primary.Tag("cg")).Should().Be(("short", "12000M"));
    }

    [Theory]
    [InlineData("map-hifi", 0.003, 1)]
    [InlineData("map-hifi", 0.003, 6)]
    [InlineData("map-ont", 0.04, 1)]
    [InlineData("map-ont", 0.04, 6)]
    public void A_deletion_or_a_duplication_of_whole_units_in_a_satellite_is_one_indel(string preset, double errorRate, int units)
    {
        const int Unit = 178, At = 100 * Unit;
        string consensus = Unrelated(Unit);
        string array = string.Concat(Enumerable.Range(0, 200).Select(_ => Mutate(consensus, Random.Next(Unit), Random.Next(Unit))));
        int size = units * Unit;
        foreach ((string sample, char kind) in new[] { (array.Remove(At, size), 'D'), (array.Insert(At, array.Substring(At, size)), 'I') })
        {
            Row[][] reads = MapEach($"-cx {preset} --secondary=no", Reads(sample.Substring(At - 5000, 11_000), errorRate),
                ("chr", Genome.Insert(30_000, array)));

            foreach (Row record in reads.Select(rows => rows.Should().ContainSingle().Subject))
            {
                record.Number(7).Should().BeCloseTo(30_000 + At - 5000, 20);
                ShouldHaveOnly(record, kind, size);
            }
        }
    }

    [Theory]
    [InlineData(30)]
    [InlineData(60)]
    [InlineData(500)]
    public void A_shortened_run_near_a_reads_end_is_a_plain_deletion(int flank)
    {
        foreach (int at in Enumerable.Range(0, 2).Select(i => 2000 * i))
        {
            string before = Genome[at..(at + 400)] + "G", after = "C" + Genome[(at + 1000)..(at + 999 + flank)];
            string read = before + new string('A', 90) + after;

            MapEach("-c", [read, Reverse(read)], ("amplicon", before + new string('A', 120) + after))
                .Select(rows => rows.Single().Tag("cg")).Should().AllBe($"401M30D{90 + flank}M");
        }
    }

    [Theory]
    [InlineData(30)]
    [InlineData(60)]
    public void A_shortened_run_gains_no_insertion_from_the_errors_beside_it(int flank)
    {
        string before = Genome[..400] + "G", after = "C" + Genome[1000..(999 + flank)];
        ErrorModel errors = ErrorModel.Ont.WithRate(0.02);
        IEnumerable<string> reads = Enumerable.Range(0, 40).Select(_ =>
            EitherStrand(Unrelated(40) + errors.Apply(Random, before + new string('A', 90) + after) + Unrelated(40)));

        foreach (Row[] rows in MapEach("-c", reads, ("amplicon", before + new string('A', 120) + after)))
        {
            (int Length, char Kind)[] indels = Indels(rows.Should().ContainSingle().Subject, 5);
            indels.Should().OnlyContain(indel => indel.Kind == 'D');
            indels.Sum(indel => indel.Length).Should().BeInRange(20, 40);
        }
    }

    // A read's own errors may add to an indel, or take from it.
    private static void ShouldHaveOnly(Row record, char? kind, int size)
    {
        (int Length, char Kind)[] indels = Indels(record, 30);
        indels.Select(indel => indel.Kind).Should().Equal(kind is { } one ? [one] : [], record.ToString());
        indels.Should().NotContain(indel => Math.Abs(indel.Length - size) > 10 + (size / 20));
    }

    private string[] Reads(string bases, double errorRate) =>
        [.. Enumerable.Range(0, 2).Select(i => ErrorModel.Ont.WithRate(errorRate).Apply(Random, i % 2 == 0 ? bases : Reverse(bases)))];
}
