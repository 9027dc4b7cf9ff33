using Blend.Simulation;

namespace Blend.Tests.Mapping;

/// <summary>Reads from sequence that the reference lacks get no sure record and no variant; poor reads that belong keep theirs.</summary>
public class ForeignReadTests : MappingBench
{
    private const int Sure = 20, Count = 16;

    private readonly string _family;
    private readonly (string Name, string Bases) _reference;

    // Thirty copies of an element, each 6 % from their ancestor.
    public ForeignReadTests()
    {
        _family = Unrelated(300);
        _reference = ("chr", string.Concat(Genome.Chunk(2000).Select(spacer => new string(spacer) + Diverged(_family, 0.06))));
    }

    [Theory]
    [InlineData("-cx map-ont", 0.05)]
    [InlineData("-x map-ont", 0.05)]
    [InlineData("-cx map-hifi", 0.003)]
    [InlineData("-x map-hifi", 0.003)]
    [InlineData("-cx splice", 0.05)]
    public void A_read_that_shares_only_a_diverged_repeat_is_never_sure(string flags, double errorRate)
    {
        string[] reads = Many(() => ErrorModel.Ont.WithRate(errorRate).Apply(Random, Unrelated(700) + Relative() + Unrelated(700)));

        MapEach(flags, reads, _reference).SelectMany(rows => rows).Should().NotContain(row => row.Number(11) >= Sure);
    }

    [Theory]
    [InlineData("-cx map-ont")]
    [InlineData("-cx map-hifi")]
    public void Two_repeats_of_a_foreign_read_are_not_joined_by_an_indel(string flags)
    {
        string[] reads = Many(() => Unrelated(500) + Relative() + Unrelated(Random.Next(20, 1500)) + Relative() + Unrelated(500));

        MapEach(flags, reads, _reference).SelectMany(rows => rows).Should()
            .NotContain(row => row.Number(11) >= Sure || Indels(row, 50).Length > 0);
    }

    [Fact]
    public void A_pair_from_a_diverged_repeat_is_neither_sure_nor_proper()
    {
        string[] fragments = Many(() => Unrelated(40) + Diverged(_family, 0.1) + Unrelated(40));

        Row[] rows = MapPairs("-ax sr", fragments);

        rows.Should().NotContain(row => row.Number(4) >= Sure).And.NotContain(row => (row.Number(1) & 2) != 0);
        MapPairs("-ax sr --sensitive", fragments).Count(IsMapped).Should().BeGreaterThan(rows.Count(IsMapped));

        static bool IsMapped(Row row) => (row.Number(1) & 4) == 0;
    }

    [Fact]
    public void A_pair_from_one_of_the_references_own_copies_is_sure_and_proper() =>
        MapPairs("-ax sr", [.. Enumerable.Range(0, 20).Select(copy => _reference.Bases.Substring(1960 + (2300 * copy), 380))])
            .Should().HaveCount(40).And.OnlyContain(row => row.Number(4) >= Sure && (row.Number(1) & 2) != 0);

    [Theory]
    [InlineData("-cx map-ont")]
    [InlineData("-x map-ont")]
    [InlineData("-cx splice -G2k")]
    public void Sensitive_maps_the_relatives_that_are_otherwise_turned_away(string flags)
    {
        string[] reads = Many(() => Unrelated(700) + Diverged(_family, 0.15) + Unrelated(700));

        int usual = MapEach(flags, reads, _reference).Count(rows => rows.Length > 0);
        int sensitive = MapEach($"{flags} --sensitive", reads, _reference).Count(rows => rows.Length > 0);

        sensitive.Should().BeGreaterThan(Count / 2).And.BeGreaterThan(2 * usual);
    }

    [Fact]
    public void The_log_suggests_sensitive_when_many_reads_are_turned_away()
    {
        string reference = Bench.Fasta("reference.fa", _reference);
        string foreign = Reads("foreign.fa", _ => Unrelated(300) + Diverged(_family, 0.15) + Unrelated(300));

        Bench.Run("", reference, foreign).Errors.Should().Contain("--sensitive");
        Bench.Run("--sensitive", reference, foreign).Errors.Should().NotContain("--sensitive");
        Bench.Run("", reference, Reads("own.fa", i => _reference.Bases.Substring(200 * i, 900))).Errors.Should().NotContain("--sensitive");
        Bench.Run("", reference, Reads("random.fa", _ => Unrelated(900))).Errors.Should().NotContain("--sensitive");

        string Reads(string file, Func<int, string> read) => Bench.Fasta(file, Enumerable.Range(0, 200).Select(i => ($"r{i}", read(i))));
    }

    [Theory]
    [InlineData("-cx map-ont", "CA")]
    [InlineData("-x map-ont", "CA")]
    [InlineData("-cx map-ont", "A")]
    [InlineData("-cx splice", "CAG")]
    public void A_microsatellite_does_not_place_a_foreign_read(string flags, string unit)
    {
        // A perfect one would have only seeds that are too frequent to use.
        string run = Mutate(Repeated(unit, 120 / unit.Length), 17, 44, 70, 101);
        string read = Unrelated(1500) + run + Unrelated(1500), reference = Genome.Insert(30_000, run);

        Map(flags, read, reference).Should().BeEmpty();
        Map($"{flags} --sensitive", read, reference).Should().NotBeEmpty();
    }

    [Theory]
    [InlineData("-cx map-ont", 1200)]
    [InlineData("-x map-ont", 1200)]
    [InlineData("-cx map-hifi", 1200)]
    [InlineData("-cx sr", 150)]
    public void A_read_that_is_all_telomere_is_mapped(string flags, int length)
    {
        string telomere = Diverged(Repeated("TTAGGG", 300), 0.02);

        Row[] rows = Map(flags, telomere[..length], Genome + telomere);

        rows.Should().NotBeEmpty().And.OnlyContain(row => row.Number(7) >= Genome.Length - 6);
    }

    [Theory]
    [InlineData("-cx map-ont")]
    [InlineData("-x map-ont")]
    public void A_noisy_read_that_matches_from_end_to_end_is_sure(string flags)
    {
        int[] starts = [.. Enumerable.Range(0, Count).Select(i => 2000 * i)];
        IEnumerable<string> reads = starts.Select(at => ErrorModel.Ont.WithRate(0.13).Apply(Random, _reference.Bases.Substring(at, 2000)));

        foreach ((Row[] rows, int start) in MapEach(flags, reads, _reference).Zip(starts))
            rows.Should().Contain(row => row.Number(11) >= Sure && Math.Abs(row.Number(7) - start) < 1000);
    }

    [Theory]
    [InlineData("-cx map-ont")]
    [InlineData("-x map-ont")]
    public void An_amplicon_of_another_strain_is_sure_between_its_adapters(string flags)
    {
        string[] reads = Many(() => ErrorModel.Q20.Apply(Random, Unrelated(60) + Diverged(Genome[20_500..21_500], 0.08) + Unrelated(60)));

        MapEach(flags, reads, _reference).Should().OnlyContain(rows => rows.Length == 1 && rows[0].Number(11) >= Sure);
    }

    [Theory]
    [InlineData("-cx map-ont")]
    [InlineData("-x map-ont")]
    public void Each_fragment_of_a_Pore_C_read_is_sure(string flags)
    {
        (string, string)[] chromosomes = [.. Enumerable.Range(0, 6).Select(i => ($"c{i}", Genome.Substring(10_000 * i, 10_000)))];
        string[] reads = Many(() => ErrorModel.Ont.WithRate(0.03).Apply(Random,
            string.Concat(chromosomes.Select(chromosome => EitherStrand(chromosome.Item2.Substring(Random.Next(9500), 500))))));

        foreach (Row[] rows in MapEach(flags, reads, chromosomes))
            rows.Where(row => row.Number(11) >= Sure).Select(row => row[5]).Should().BeEquivalentTo("c0", "c1", "c2", "c3", "c4", "c5");
    }

    [Theory]
    [InlineData(26)]
    [InlineData(30)]
    public void Another_primer_at_an_amplicons_end_is_no_deletion(int primer)
    {
        IEnumerable<string> reads = Enumerable.Range(0, Count).Select(i => ErrorModel.Q20.Apply(Random,
            Unrelated(50) + Genome[(1500 * i)..][..400] + Genome[(600 + (1530 * i))..][..primer] + Unrelated(50)));

        MapEach("-c", reads, ("chr", Genome)).Should()
            .OnlyContain(rows => rows[0].Number(11) >= Sure && Indels(rows[0], 50).Length == 0);
    }

    [Fact]
    public void A_flank_that_is_longer_than_any_primer_does_show_a_deletion() =>
        Indels(Map("-c", Unrelated(50) + Genome[3000..3400] + Genome[4100..4200] + Unrelated(50)).Single(), 50).Should().Equal((700, 'D'));

    private static string Repeated(string unit, int times) => string.Concat(Enumerable.Repeat(unit, times));

    private string Relative() => Diverged(_family, 0.1);

    private string[] Many(Func<string> read) => [.. Enumerable.Range(0, Count).Select(_ => EitherStrand(read()))];

    private Row[] MapPairs(string flags, string[] fragments) => Bench.Run(flags, Bench.Fasta("reference.fa", _reference),
        Bench.Fasta("1.fa", fragments.Select((fragment, i) => ($"r{i}/1", fragment[..150]))),
        Bench.Fasta("2.fa", fragments.Select((fragment, i) => ($"r{i}/2", Reverse(fragment[^150..]))))).Rows;
}
