using Blend.Simulation;
using static Blend.Tests.ShortReads.PairBench;

namespace Blend.Tests.ShortReads;

/// <summary>Short reads to PAF without <c>-c</c>: they are placed as with it, and only the alignment is left out.</summary>
public sealed class UnalignedPafTests : IDisposable
{
    private readonly PairBench _bench = new();
    private readonly SeededRandom _random = new(30);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Places_and_MAPQ_are_those_of_an_aligned_run(int mates)
    {
        string genome = Genomes.WithRepeats(_random, 200_000) + Genomes.Satellite(_random, 10_000, 171, 0.01);
        string reference = _bench.Files.Fasta("repeats.fa", ("chr", genome), ("twin", genome[50_000..60_000]));
        string[] fragments = [.. Enumerable.Range(0, 500).Select(i => genome.Substring(415 * i, 400))];
        string[] files = [reference, Mates(1, fragments), Mates(2, fragments.Select(Dna.ReverseComplement))];

        Row[] rows = RowsHeldAgainstAligned(files[..(1 + mates)]);

        rows.Length.Should().BeGreaterThan(490 * mates);
        rows.Select(row => row[11]).Should().Contain(["0", "60"]);
    }

    [Fact]
    public void The_divergence_is_that_of_the_reads_bases()
    {
        string reads = _bench.Files.Fasta("reads.fa", ("same", Forward(500)), ("three", Substituted(Forward(500), 40, 80, 120)));

        Row[] rows = RowsHeldAgainstAligned(_bench.Reference, reads);

        rows[0].NumericTag("dv").Should().Be(0);
        rows[1].NumericTag("dv").Should().BeApproximately(0.02, 0.002);
    }

    [Fact]
    public void A_read_across_a_circles_origin_is_cut_there()
    {
        string ring = One[..3000], reference = _bench.Files.Fasta("ring.fa", ("ring circular=true", ring));

        Row[] rows = RowsHeldAgainstAligned(reference, _bench.Files.Fasta("read.fa", ("r", ring[^60..] + ring[..90])));

        rows.Select(row => (row[2], row[3], row[7], row[8])).Should().Equal(("60", "150", "0", "90"), ("0", "60", "2940", "3000"));
    }

    [Fact]
    public void An_index_without_bases_still_places_pairs()
    {
        string index = _bench.Files.PathOf("bare.idx");
        string first = _bench.Files.Fasta("1.fa", ("r/1", Forward(2000))), second = _bench.Files.Fasta("2.fa", ("r/2", Reverse(2300)));
        _bench.Files.Run("-x sr --idx-no-seq", "-d", index, _bench.Reference, first);

        Row[] rows = _bench.Files.Run("-x sr", index, first, second).Rows;

        rows.Select(row => (row[4], row[5], row[11], row.Tag("NM"))).Should().Equal(("+", "one", "60", null), ("-", "one", "60", null));
        rows[0].Number(7).Should().BeInRange(2000, 2020);
        rows[1].Number(8).Should().BeInRange(2430, 2450);
    }

    public void Dispose() => _bench.Dispose();

    private static string Place(Row row) => string.Join(' ', [.. row.Fields[..9], row[11]]);

    private string Mates(int mate, IEnumerable<string> strands) => _bench.Files.Fasta($"{mate}.fa",
        strands.Select((strand, i) => ($"r{i}/{mate}", ErrorModel.Q20.Apply(_random, strand[..150]))));

    private Row[] RowsHeldAgainstAligned(params string[] files)
    {
        Row[] rows = _bench.Files.Run("-x sr", files).Rows;
        rows.Select(Place).Should().Equal(_bench.Files.Run("-cx sr", files).Rows.Select(Place));
        rows.Should().OnlyContain(row => row.Tag("dv") != null && row.Tag("NM") == null && row.Tag("cg") == null);
        return rows;
    }
}
