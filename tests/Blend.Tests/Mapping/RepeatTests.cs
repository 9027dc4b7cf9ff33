using Blend.Simulation;

namespace Blend.Tests.Mapping;

public class RepeatTests : MappingBench
{
    [Theory]
    [InlineData("map-hifi")]
    [InlineData("asm5")]
    public void Copies_gained_in_a_tandem_repeat_are_one_insertion(string preset)
    {
        string unit = Unrelated(300);
        string[] units = [.. Enumerable.Range(0, 40).Select(_ => Mutate(unit, Enumerable.Range(0, 6).Select(_ => Random.Next(300))))];
        string gained = string.Concat(Enumerable.Range(0, 30).Select(_ => units[Random.Next(40)]));
        string before = Genome[..3000] + string.Concat(units[..5]), after = string.Concat(units[5..]) + Genome[3000..6000];

        foreach (string read in new[] { before + gained + after, Reverse(before + gained + after) })
        {
            Row hit = Map($"-cx {preset} --secondary=no", read, before + after).Should().ContainSingle().Subject;
            Operations(hit.Tag("cg")!).Where(op => op.Kind != 'M').Should().Equal((9000, 'I'));
        }
    }

    [Theory]
    [InlineData("map-hifi", 1500, 60)]
    [InlineData("map-ont", 300, 30)]
    public void Each_copy_in_a_concatemer_has_a_record(string preset, int length, int copies) =>
        Map($"-cx {preset}", string.Concat(Enumerable.Repeat(Genome[..length], copies)))
            .Should().HaveCount(copies).And.OnlyContain(row => row.Number(9) == length && row.Tag("tp") == "P");

    [Fact]
    public void A_telomere_does_not_make_a_unique_read_unsure()
    {
        string telomere = string.Concat(Enumerable.Repeat("TTAGGG", 1500));
        (string, string)[] ends = [.. Enumerable.Range(0, 20).Select(i => ($"chr{i}", Genome[(3000 * i)..][..3000] + telomere))];

        Row hit = MapTo("-cx map-hifi", Genome[2700..3000] + telomere[..8000], ends)[0];

        (hit[5], hit[11]).Should().Be(("chr0", "60"));
    }

    [Fact]
    public void A_copy_with_one_mismatch_outranks_one_with_twenty_ns()
    {
        string read = Genome[..1500], masked = read[..690] + new string('N', 20) + read[710..];

        MapTo("-c", read, ("masked", masked), ("clean", Mutate(read, 700)))[0][5].Should().Be("clean");
    }

    [Fact]
    public void Among_alleles_that_tie_on_their_seeds_the_bases_decide()
    {
        (string Name, string Bases)[] alleles = [.. Enumerable.Range(0, 200).Select(i => ($"a{i}", Mutate(Genome[..2000], 5 + (9 * i))))];

        Row[] best = Bench.Run("-cx map-hifi --secondary=no", Bench.Fasta("alleles.fa", alleles), Bench.PathOf("alleles.fa")).Rows;

        best.Should().HaveCount(200).And.OnlyContain(row => row[0] == row[5]);
    }

    [Fact]
    public void Scattered_repeats_are_not_joined_into_one_long_hit()
    {
        string[] repeats = [.. Enumerable.Range(0, 5).Select(_ => Unrelated(400))];
        string Scattered() => string.Concat(repeats.Select(repeat => repeat + Unrelated(20_000)));

        Map("-x asm5", Scattered(), Scattered()).Should().HaveCount(5).And.OnlyContain(row => row.Number(10) < 500);
    }

    [Fact]
    public void A_contig_of_a_tandem_array_is_aligned_from_end_to_end()
    {
        string array = Genomes.Satellite(Random, 300_000, 10_000, 0.002);

        Map("-cx asm5 --secondary=no", array, array).Single().Tag("cg").Should().Be("300000M");
    }
}
