using Blend.Simulation;
using static Blend.Tests.ShortReads.PairBench;

namespace Blend.Tests.ShortReads;

/// <summary>A circle, and a linear copy of the stretch about its origin with a difference every 70 bases.</summary>
public sealed class CircleTests : IDisposable
{
    private const int Length = 3000;

    private static readonly string Turns = One[..Length] + One[..Length];

    private readonly PairBench _bench = new();

    public CircleTests() => _bench.Reference = _bench.Files.Fasta("ring.fa",
        ("ring circular=true", One[..Length]),
        ("copy", Substituted(Turns.Substring(Length - 700, 1400), Enumerable.Range(0, 20).Select(i => 35 + (70 * i)))));

    [Theory]
    [InlineData(3, "2048 ring 2998 3M147H", "0 ring 1 3S147M")]
    [InlineData(60, "2048 ring 2941 60M90H", "0 ring 1 60S90M")]
    [InlineData(149, "0 ring 2852 149M1S", "2048 ring 1 149H1M")]
    public void A_read_across_the_origin_is_two_sure_records_and_beats_a_copy_elsewhere(int before, string end, string start)
    {
        Row[] rows = _bench.Single(Turns.Substring(Length - before, 150));
        rows.Select(row => $"{row[1]} {row[2]} {row[3]} {row[5]}").Should().BeEquivalentTo(end, start);
        rows.Select(row => row.Number(4)).Distinct().Should().ContainSingle().Which.Should().BeGreaterThan(40);
    }

    [Theory]
    [InlineData(300, 500, "")]
    [InlineData(300, 500, "--sr=no")]
    [InlineData(100, 400, "")]
    [InlineData(40, 400, "")]
    [InlineData(380, 400, "")]
    [InlineData(70, 160, "")]
    public void A_pair_across_the_origin_is_proper_and_has_its_fragments_length(int before, int fragment, string flags)
    {
        string bases = Turns.Substring(Length - before, fragment);
        Row[] rows = [.. _bench.Pair(bases[..150], Dna.ReverseComplement(bases[^150..]), $"-a {flags}").Where(row => row.Number(1) < 256)];
        rows.Select(row => (row[1], row[2], row.Number(8))).Should().Equal(("99", "ring", fragment), ("147", "ring", -fragment));
    }

    [Fact]
    public void A_mate_without_seeds_is_rescued_beyond_the_origin() =>
        _bench.Pair(Forward(Length - 400), Substituted(Reverse(50), Enumerable.Range(0, 9).Select(i => 10 + (16 * i))))
            .Select(row => (row[1], row[2], row[3])).Should().Equal(("99", "ring", "2601"), ("147", "ring", "51"));

    [Fact]
    public void Depth_is_even_across_the_origin()
    {
        string reads =
            _bench.Files.Fasta("reads.fa", Enumerable.Range(Length - 300, 450).Select(at => ($"{at}", Turns.Substring(at, 150))));
        Row[] rows = _bench.Files.Run("-cx sr", _bench.Reference, reads).Rows;
        foreach (int at in (int[])[Length - 100, Length - 1, 0, 100])
            rows.Count(row => row[5] == "ring" && row.Number(7) <= at && at < row.Number(8)).Should().Be(150);
    }

    public void Dispose() => _bench.Dispose();
}
