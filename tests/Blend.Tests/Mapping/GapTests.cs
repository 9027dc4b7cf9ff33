using Blend.Simulation;

namespace Blend.Tests.Mapping;

/// <summary>What sparse seeds and wide tiles leave unexplained is searched again, and nothing is made up.</summary>
public class GapTests : MappingBench
{
    public static TheoryData<string> Presets => ["map-hifi", "map-ont", "asm5"];

    [Theory]
    [MemberData(nameof(Presets))]
    public void The_stretch_between_two_deletions_is_aligned(string preset) =>
        LongGapsOnBothStrands(preset, Genome[..10_000] + Genome[11_500..13_500] + Genome[15_000..23_000], (1500, 'D'), (1500, 'D'));

    [Theory]
    [MemberData(nameof(Presets))]
    public void The_stretch_between_an_insertion_and_a_deletion_is_aligned(string preset) =>
        LongGapsOnBothStrands(preset, Genome[..3000] + Unrelated(300) + Genome[3000..3350] + Genome[4000..7000], (300, 'I'), (650, 'D'));

    [Theory]
    [MemberData(nameof(Presets))]
    public void An_indel_sixty_bases_from_an_end_is_in_the_cigar(string preset)
    {
        LongGapsOnBothStrands(preset, Genome[2000..5000] + Genome[6000..6060], (1000, 'D'));
        LongGapsOnBothStrands(preset, Genome[1940..2000] + Unrelated(10_000) + Genome[2000..5000], (10_000, 'I'));
    }

    [Theory]
    [InlineData("map-ont", 100)]
    [InlineData("map-ont", 300)]
    [InlineData("map-pb", 200)]
    [InlineData("lr:hq", 200)]
    public void A_small_inversion_is_a_record_unless_the_second_z_drop_is_raised(string preset, int length)
    {
        string read = Genome[..4000] + Reverse(Genome[4000..(4000 + length)]) + Genome[(4000 + length)..8000];

        Row[] pieces = [.. Map($"-cx {preset}", read).OrderBy(row => row.Number(2))];

        pieces.Select(row => (row[4], row[11])).Should().Equal(("+", "60"), ("-", "60"), ("+", "60"));
        (pieces[1].Number(8) - pieces[1].Number(7)).Should().BeCloseTo(length, 10);
        Map($"-cx {preset} -z 1000,1000", read).Should().ContainSingle();
    }

    [Theory]
    [MemberData(nameof(Presets))]
    public void A_run_of_n_is_aligned_across(string preset)
    {
        string masked = Genome[..3000] + new string('N', 2000) + Genome[5000..5100];

        Map($"-cx {preset}", Genome[..5100], masked).Single().Tag("cg").Should().Be("5100M");
        Map($"-cx {preset}", masked).Single().Tag("cg").Should().Be("5100M");
    }

    [Theory]
    [InlineData("map-hifi", 0.002)]
    [InlineData("map-ont", 0.05)]
    public void A_tail_from_a_repeat_is_not_joined_to_a_copy_nearby(string preset, double errorRate)
    {
        // A family like Alu, with a copy every kilobase. The tails come from distant copies, from new ones, and from a poly-A tail.
        string consensus = Unrelated(280) + new string('A', 40);
        string reference = string.Concat(Genome.Chunk(700).Select(unique => new string(unique) + NewCopy()));
        (string, string)[] reads = [.. Enumerable.Range(0, 120).Select(number =>
        {
            string copy = number % 2 == 0 ? NewCopy() : reference.Substring(reference.Length - 3000 + Random.Next(2500), 320);
            int end = (1020 * Random.Next(3, 60)) + 350;
            string bases = reference[(end - 2500)..end] + copy[Random.Next(260)..];
            return ($"r{number}", ErrorModel.Ont.WithRate(errorRate).Apply(Random, bases));
        })];

        Row[] hits = Bench.Run($"-cx {preset}", Bench.Fasta("reference.fa", ("chr", reference)), Bench.Fasta("reads.fa", reads)).Rows;

        hits.Where(row => row.Number(9) > 2000).Should().HaveCount(120).And.OnlyContain(row => LongGaps(row).Length == 0);

        string NewCopy() => Mutate(consensus, Enumerable.Range(0, 25).Select(_ => Random.Next(280)));
    }

    [Theory]
    [InlineData(2200, 3700, 370)]
    [InlineData(540, 1040, 700)]
    public void A_copy_from_elsewhere_casts_no_doubt_on_its_flanks(int before, int copied, int after)
    {
        string read = Genome[..before] + Genome[50_000..(50_000 + copied)] + Genome[before..(before + after)];

        Row[] flanks = [.. Map("-c", read).Where(row => row.Number(7) < 10_000)];

        flanks.Should().OnlyContain(row => row.Tag("tp") == "P" && row.Number(11) == 60);
        flanks.Sum(row => row.Number(9)).Should().BeCloseTo(before + after, 15);
    }

    [Fact]
    public void A_short_stretch_replaced_by_a_long_one_is_not_scattered_over_chance_matches() =>
        Map("-c", Genome[..3000] + Unrelated(3400) + Genome[3170..3290]).Should().HaveCount(2)
            .And.OnlyContain(row => LongGaps(row).Length == 0);

    [Fact]
    public void A_short_flank_does_not_carry_a_very_long_deletion() =>
        Map("-c", Genome[..3000] + Genome[18_000..18_100]).Should().HaveCount(2).And.OnlyContain(row => LongGaps(row).Length == 0);

    [Fact]
    public void No_record_is_empty_however_low_the_thresholds() =>
        Map("-c -k7 -w3 -s0 -m0 -n1 -z20,10", ErrorModel.Clr.Apply(Random, Genome[..3000]) + Unrelated(1000), Genome[..6000])
            .Should().OnlyContain(row => row.Number(9) > 0);

    [Fact]
    public void A_tail_that_is_nowhere_stays_clipped()
    {
        foreach (int length in new[] { 35, 60, 120, 500 })
            Map("-c", Genome[..3000] + Unrelated(length)).Single().Number(3).Should().BeCloseTo(3000, 15);
    }

    [Theory]
    [InlineData("-cx map-ont", 50)]
    [InlineData("-cx lr:hq", 70)]
    [InlineData("-x map-hifi", 150)]
    public void A_short_exact_match_is_found(string flags, int length)
    {
        (string, string)[] reads = [.. Enumerable.Range(0, 100).Select(i => ($"{500 * i}", Genome.Substring(500 * i, length)))];

        Row[] hits = Bench.Run(flags, Bench.Fasta("reference.fa", ("chr", Genome)), Bench.Fasta("reads.fa", reads)).Rows;

        hits.Should().HaveCount(100).And.OnlyContain(row => row.Number(7) - row.Number(2) == row.Number(0) && row.Number(11) > 0);
    }

    [Fact]
    public void A_short_target_is_found_inside_a_read_without_alignment() =>
        Map("-x map-hifi", Genome[..1000], Genome[400..460]).Single().Number(9).Should().BeGreaterThan(50);

    [Fact]
    public void Matches_without_alignment_are_estimated_whatever_the_window() =>
        Map("-x map-hifi", Genome[..10_000]).Single().Number(9).Should().BeInRange(9500, 10_000);

    private static (int Length, char Kind)[] LongGaps(Row hit) =>
        [.. Operations(hit.Tag("cg")!).Where(op => op.Kind != 'M' && op.Length >= 20)];

    private void LongGapsOnBothStrands(string preset, string read, params (int Length, char Kind)[] expected)
    {
        foreach (string strand in new[] { read, Reverse(read) })
            LongGaps(Map($"-cx {preset}", strand).Should().ContainSingle().Subject).Should().Equal(expected);
    }
}
