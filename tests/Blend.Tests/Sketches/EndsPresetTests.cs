using Blend.Simulation;

namespace Blend.Tests.Sketches;

/// <summary>What <c>blend ends -x</c> places, and which links it draws from whole reads.</summary>
public sealed class EndsPresetTests : IDisposable
{
    private static readonly string Genome = Genomes.Random(new SeededRandom(3), 80_000);

    private static readonly (string, string)[] Contigs =
    [
        ("a", Genome[..20_000]), ("b", Dna.ReverseComplement(Genome[20_300..21_500])), ("c", Genome[22_000..40_000]),
        ("d", Genome[40_100..60_000]), ("e", Genome[60_100..]),
    ];

    private readonly Workbench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData("map-hifi")]
    [InlineData("map-ont")]
    [InlineData("map-pb")]
    public void Ends_are_in_the_whole_reads_coordinates_and_cut_to_their_contig(string preset) =>
        Map($"-x {preset}", Genome[2_000..21_700], Dna.ReverseComplement(Genome[2_000..21_700]), "", "ACGT", Genome[100..900]).Rows
            .Select(row => $"{string.Join(' ', row.Fields[..9])} {string.Join(' ', row.Fields[12..])}").Should().Equal(
                "r0 19700 0 1000 + a 20000 2000 3000 en:A:L", "r0 19700 18700 19500 - b 1200 0 800 en:A:R",
                "r1 19700 200 1000 + b 1200 0 800 en:A:L", "r1 19700 18700 19700 - a 20000 2000 3000 en:A:R",
                "r4 800 0 800 + a 20000 100 900 en:A:L");

    [Fact]
    public void A_preset_places_the_noisy_ends_that_a_sketch_loses_and_warns_of()
    {
        var random = new SeededRandom(4);
        ErrorModel errors = ErrorModel.Clr.WithRate(0.15);
        string[] reads = [.. Enumerable.Range(0, 50).Select(i => errors.Apply(random, Genome.Substring(300 * i, 4_000)))];
        Map("", reads).Errors.Should().Contain("% of the read ends were placed").And.Contain("-x map-pb");
        Outcome chained = Map("-x map-pb", reads);
        chained.Rows.Length.Should().BeGreaterThan(95);
        chained.Rows.Should().OnlyContain(row => row[5] == "a" && row[4] == "+");
        chained.Errors.Should().NotContain("warning");
    }

    [Fact]
    public void Reads_of_another_sample_get_a_warning_and_no_lines()
    {
        var random = new SeededRandom(5);
        Outcome outcome = Map("-x map-ont", [.. Enumerable.Range(0, 10).Select(_ => Genomes.Random(random, 3_000))]);
        outcome.Rows.Should().BeEmpty();
        outcome.Errors.Should().Contain("only 0 % of the read ends were placed");
    }

    [Fact]
    public void A_read_links_the_contigs_between_its_ends_too() => Links("-x map-hifi", Genome[15_000..27_000])
        .Should().Equal("a + b - 1 300", "a + c + 1 2000", "b - c + 1 500");

    [Fact]
    public void A_gap_is_in_bases_of_the_genome_when_reads_are_too_long()
    {
        string stretched = string.Concat(Genome[10_000..32_000].Chunk(40).Select(bases => $"{new string(bases)}GC"));
        int.Parse(Links("-x map-ont", stretched).Single(link => link.StartsWith("a + c")).Split(' ')[^1]).Should().BeCloseTo(2_000, 25);
    }

    [Theory]
    [InlineData("")]
    [InlineData("-x map-hifi")]
    public void A_chimera_of_two_contigs_middles_makes_no_link(string flags)
    {
        Links(flags, Genome[5_000..8_000] + Genome[50_000..53_000]).Should().BeEmpty();
        Links(flags, Genome[17_000..20_000] + Genome[50_000..53_000]).Should().BeEmpty();
    }

    [Fact]
    public void No_link_passes_over_the_joint_of_a_long_chimera() => Links("-x map-hifi", Genome[18_000..35_000] + Genome[48_000..63_000])
        .Should().Equal("a + b - 1 300");

    [Fact]
    public void A_contig_that_is_another_copy_of_a_repeat_on_the_read_gets_no_link()
    {
        string Read(string middle) => Genome[15_000..20_000] + middle + Genome[22_000..27_000];
        string diverged = new ErrorModel(0.04, 0, 0).Apply(new SeededRandom(6), Genome[20_300..21_500]);
        Links("-x map-hifi", Read(diverged)).Should().Equal("a + c + 1 1200");
        Links("-x map-hifi", Read(Genome[20_750..21_500])).Should().Equal("a + c + 1 750");
    }

    [Fact]
    public void Contigs_that_really_overlap_get_a_negative_gap()
    {
        string contigs = _bench.Fasta("overlapping.fa", ("a", Genome[..12_000]), ("b", Genome[10_000..25_000]));
        string read = _bench.Fasta("read.fa", ("r", Genome[4_000..18_000]));
        _bench.Run($"ends -x map-hifi --links {_bench.PathOf("links.gfa")}", contigs, read);
        File.ReadLines(_bench.PathOf("links.gfa")).Last().Should().Be("L\ta\t+\tb\t+\t*\tRC:i:1\tgp:i:-2000");
    }

    [Fact]
    public void A_saved_index_gives_the_same_lines()
    {
        string? expected = Map("-x map-ont", Genome[15_000..27_000]).Output, index = _bench.PathOf("contigs.idx");
        _bench.Run($"-x map-ont -d {index}", _bench.PathOf("contigs.fa"), _bench.PathOf("reads.fa"));
        _bench.Run("ends -x map-ont", index, _bench.PathOf("reads.fa")).Output.Should().Be(expected);
        _bench.Refusal($"ends --scaffolds {_bench.PathOf("out")}", index, _bench.PathOf("reads.fa")).Should().Contain("not a saved index");
    }

    [Theory]
    [InlineData("-x sr", "map-hifi")]
    [InlineData("-x map-pb -w 30", "-w does not apply")]
    [InlineData("--trials 5 -x map-pb", "-T does not apply")]
    public void Other_presets_and_a_sketchs_flags_are_refused(string flags, string cause) =>
        _bench.Refusal($"ends {flags}", "contigs.fa", "reads.fa").Should().Contain(cause);

    private Outcome Map(string flags, params string[] reads) => _bench.Run(
        $"ends -t1 {flags}", _bench.Fasta("contigs.fa", Contigs), _bench.Fasta("reads.fa", reads.Select((bases, i) => ($"r{i}", bases))));

    private string[] Links(string flags, params string[] reads)
    {
        Map($"{flags} --links {_bench.PathOf("links.gfa")}", reads);
        return [.. File.ReadLines(_bench.PathOf("links.gfa")).Where(line => line[0] == 'L').Select(line => line.Split('\t'))
            .Select(fields => $"{string.Join(' ', fields[1..5])} {fields[6][5..]} {fields[7][5..]}")];
    }
}
