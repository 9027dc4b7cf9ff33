using Blend.Compare;
using Blend.Simulation;

namespace Blend.Tests.Mapping;

public class CircleTests : MappingBench
{
    private string Circle => Genome[..8000];

    [Theory]
    [InlineData("map-hifi", 3000, 1)]
    [InlineData("map-hifi", 5, 3000)]
    [InlineData("map-hifi", 150, 140)]
    [InlineData("map-ont", 3000, 60)]
    [InlineData("map-ont", 2000, 3000)]
    public void The_two_records_of_a_read_meet_at_the_origin(string preset, int before, int after)
    {
        string read = Circle[^before..] + Circle[..after];
        foreach (string strand in new[] { read, Reverse(read) })
        {
            Row[] records = Map($"-cx {preset} --circular chr", strand, Circle);

            records.Select(row => (row.Number(7), row.Number(8), row.Tag("tp"), row[11])).Should()
                .BeEquivalentTo([(8000 - before, 8000, "P", "60"), (0, after, "P", "60")]);
            records[0].Number(9).Should().Be(Math.Max(before, after));
        }
    }

    [Fact]
    public void A_noisy_read_that_goes_round_twice_leaves_no_base_out()
    {
        string read = ErrorModel.Ont.Apply(Random, Circle[5000..] + Circle + Circle[..40]);

        Row[] records = [.. Map("-c --circular all", read, Circle).OrderBy(row => row.Number(2))];

        records.Should().HaveCount(3);
        (records[0].Number(8), records[1].Number(7), records[1].Number(8), records[2].Number(7)).Should().Be((8000, 0, 8000, 0));
        (records[0][3], records[1][3]).Should().Be((records[1][2], records[2][2]));
    }

    [Theory]
    [InlineData("map-hifi")]
    [InlineData("map-ont")]
    public void A_linear_copy_of_the_bases_about_the_origin_does_not_outrank_the_two_halves(string preset)
    {
        string read = Circle[^3000..] + Circle[..3000];
        string copy = Genome[20_000..30_000].Insert(5000, Mutate(read, Enumerable.Range(0, 30).Select(i => 100 + (200 * i))));
        foreach (string strand in new[] { read, Reverse(read) })
        {
            Row[] records = MapTo($"-cx {preset} --circular ring", strand, ("linear", copy), ("ring", Circle));

            records.Where(row => row.Tag("tp") == "P").Select(row => (row[5], row.Number(7), row.Number(8), row.Number(11) >= 20)).Should()
                .BeEquivalentTo([("ring", 5000, 8000, true), ("ring", 0, 3000, true)]);
        }
    }

    [Theory]
    [InlineData("chr length=8000 circular=true", true)]
    [InlineData("chr [topology=circular] [gcode=11]", true)]
    [InlineData("chr circular=false", false)]
    [InlineData("chr noncircular=true", false)]
    public void A_header_marks_a_circle_also_in_a_saved_index(string header, bool isCircular)
    {
        string reference = Bench.Fasta("reference.fa", (header, Circle));
        string read = Bench.Fasta("read.fa", ("read", Circle[^900..] + Circle[..9]));
        Bench.Run("", "-d", Bench.PathOf("saved.idx"), reference, read);

        foreach (string target in new[] { reference, Bench.PathOf("saved.idx") })
        {
            Outcome outcome = Bench.Run("-a", target, read);
            outcome.Output.Should().Contain(isCircular ? "LN:8000\tTP:circular\n" : "LN:8000\n");
            outcome.Rows.Select(row => row[5]).Should().Equal(isCircular ? ["900M9S", "900H9M"] : ["900M9S"]);
        }
    }

    [Theory]
    [InlineData("map-hifi")]
    [InlineData("map-pb")]
    public void Reads_with_any_events_on_circles_of_any_size_give_records_within_their_targets(string preset)
    {
        (string Name, string Bases)[] circles = [.. new[] { 40, 300, 2000, 16_000 }.Select(length => ($"c{length}", Unrelated(length)))];
        string reads = Bench.Fasta("reads.fa", Enumerable.Range(0, 200).Select(number => ($"r{number}", Read(circles[number % 4].Bases))));

        Row[] records = Bench.Run($"-cx {preset} --circular all", Bench.Fasta("circles.fa", circles), reads).Rows;

        records.Select(row => row[0]).Distinct().Should().HaveCountGreaterThan(150);
        records.Should().OnlyContain(row => 0 <= row.Number(7) && row.Number(7) < row.Number(8) && row.Number(8) <= row.Number(6));

        // A noisy start has no seeds, and is reached by an extension that goes back over the origin.
        string Read(string circle)
        {
            int start = Random.Next(circle.Length), length = Random.Next(1000, 9000), noisy = Random.Next(length);
            string bases = string.Concat(Enumerable.Repeat(circle, (length / circle.Length) + 2)).Substring(start, length);
            bases = Mutate(bases, Enumerable.Range(0, noisy / 12).Select(step => 12 * step)).Insert(Random.Next(length), Unrelated(200));
            return Unrelated(100) + bases + Unrelated(100);
        }
    }

    [Fact]
    public void A_name_that_is_no_target_is_refused() =>
        Bench.Refusal("--circular chr,chrM", Bench.Fasta("reference.fa", ("chr", Circle)), Bench.Fasta("read.fa", ("read", Circle)))
            .Should().ContainAll("reference.fa", "chrM");

    [Fact]
    public void An_index_of_version_2_still_maps()
    {
        // This file must never be made again: it stands for the indexes that users have saved.
        string fixture = Checkout.PathOf("tests/Blend.Tests/Indexing/Fixtures/version2.idx");
        string bases = File.ReadAllLines(Path.ChangeExtension(fixture, ".fa"))[3];

        Row[] records = Bench.Run("-c", fixture, Bench.Fasta("q.fa", ("q", bases[300..] + bases[..20]))).Rows;

        records.Select(row => (row[5], row[7], row[8], row.Tag("NM")))
            .Should().Equal(("second", "300", "803", "0"), ("second", "0", "20", "0"));
    }

    [SkippableFact]
    public void Depth_is_even_across_the_origin_of_a_real_mitogenome()
    {
        Row[] hits = Bench.Run(
            "-cx map-hifi --secondary=no --circular all", SharedData.Require("hifi/mito.ref.fa"),
                SharedData.Require("hifi/mito.reads.fa")).Rows;
        int length = hits[0].Number(6), inside = DepthAt(300);

        inside.Should().BeGreaterThan(20);
        new[] { length - 100, length - 1, 0, 100 }.Select(DepthAt).Should().OnlyContain(depth => Math.Abs(depth - inside) <= inside / 8);
        DepthAt(0).Should().BeCloseTo(DepthAt(length - 1), 1);

        int DepthAt(int at) => hits.Count(row => row.Number(7) <= at && at < row.Number(8));
    }
}
