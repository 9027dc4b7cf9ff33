using Blend.Simulation;

namespace Blend.Tests.Mapping;

public class StructuralVariantTests : MappingBench
{
    public static TheoryData<string, double> Technologies =>
        new() { { "map-hifi", 0.003 }, { "lr:hq", 0.01 }, { "map-ont", 0.07 }, { "map-pb", 0.1 } };

    [Theory]
    [MemberData(nameof(Technologies))]
    public void A_long_indel_is_one_gap_in_one_record(string preset, double errorRate)
    {
        string deleted = Genome[2000..9000] + Genome[14_000..21_000];
        string inserted = Genome[2000..9000] + Unrelated(4000) + Genome[9000..16_000];
        foreach ((string donor, char kind, int length) in new[] { (deleted, 'D', 5000), (inserted, 'I', 4000) })
        {
            Row hit = Map($"-cx {preset}", ErrorModel.Ont.WithRate(errorRate).Apply(Random, donor)).Should().ContainSingle().Subject;
            var gap = Operations(hit.Tag("cg")!).Where(op => op.Kind != 'M' && op.Length > 50).Should().ContainSingle().Subject;
            gap.Kind.Should().Be(kind);
            gap.Length.Should().BeCloseTo(length, 200);
        }
    }

    [Theory]
    [InlineData("-r 500,2k", 2)]
    [InlineData("--no-long-join -r 500,20k", 2)]
    [InlineData("-r 500,6k", 1)]
    public void The_second_bandwidth_bounds_the_gap(string flags, int records) =>
        Map($"-c {flags}", Genome[2000..9000] + Genome[14_000..21_000]).Should().HaveCount(records);

    [Theory]
    [InlineData(1000, 300, 3000)]
    [InlineData(3000, 6000, 300)]
    public void A_short_flank_carries_a_deletion_unless_long_joins_are_off(int deleted, int left, int right)
    {
        string read = Genome[..left] + Genome[(left + deleted)..(left + deleted + right)];

        Operations(Map("-c", read).Single().Tag("cg")!).Where(op => op.Kind != 'M').Should().Equal((deleted, 'D'));
        Row[] pieces = Map("-c --no-long-join", read);
        pieces.Should().HaveCount(2).And.OnlyContain(row => row.Tag("tp") == "P");
        pieces.Sum(row => row.Number(9)).Should().BeCloseTo(left + right, 20);
    }

    [Fact]
    public void Reads_of_both_strands_put_a_gap_at_the_left_of_a_repeat()
    {
        string repeat = string.Concat(Enumerable.Repeat("CAG", 20)), left = Genome[..2000] + "TT", right = "TT" + Genome[2000..4000];
        string read = left + repeat[9..] + right;
        foreach (string strand in new[] { read, Reverse(read) })
            Map("-c", strand, left + repeat + right).Single().Tag("cg").Should().Be("2002M9D2053M");
    }

    [Fact]
    public void A_replaced_stretch_splits_the_record_unless_the_z_drop_is_raised()
    {
        string read = Genome[..5000] + Unrelated(1500) + Genome[6500..11_000];

        Row[] pieces = [.. Map("-c", read).OrderBy(row => row.Number(2))];

        pieces.Select(row => row.Tag("zd")).Should().Equal("1", "2");
        pieces[0].Number(3).Should().BeCloseTo(5000, 25);
        pieces[1].Number(2).Should().BeCloseTo(6500, 25);
        Map("-c -z 5000", read).Should().ContainSingle();
        Map("-c -z 5000 --cap-sw-mem 100k", read).Should().HaveCount(2);
    }

    [Theory]
    [InlineData("map-ont", 600)]
    [InlineData("map-ont", 8000)]
    [InlineData("map-hifi", 400)]
    [InlineData("map-hifi", 3000)]
    public void An_inversion_is_a_record_of_its_own_between_two_others(string preset, int length)
    {
        string donor = Genome[..12_000] + Reverse(Genome[12_000..(12_000 + length)]) + Genome[(12_000 + length)..32_000];

        Row[] pieces = [.. Map($"-cx {preset}", ErrorModel.Hifi.Apply(Random, donor)).OrderBy(row => row.Number(2))];

        pieces.Select(row => row[4]).Should().Equal("+", "-", "+");
        pieces[1].Number(7).Should().BeCloseTo(12_000, 30);
        pieces[1].Number(8).Should().BeCloseTo(12_000 + length, 30);
        pieces.Should().OnlyContain(row => row.Number(11) == 60 && row.Tag("tp") != "S");
    }

    [Fact]
    public void An_inversion_is_left_out_with_its_strand() =>
        Map("-c --for-only", Genome[..6000] + Reverse(Genome[6000..6600]) + Genome[6600..12_000])
            .Select(row => row[4]).Should().Equal("+", "+");

    [Fact]
    public void Chains_that_lead_to_one_alignment_give_one_record()
    {
        // The chains on the other diagonals of a tandem repeat are extended to the same ends.
        string read = Genome[..500] + string.Concat(Enumerable.Repeat(Genome[500..540], 6)) + Genome[540..1040];

        Row[] hits = Map("-c -p0 -N50 -f1000", read, string.Concat(Enumerable.Range(0, 3).Select(_ => Unrelated(30_000) + read)));

        hits.Select(row => (row[2], row[3], row[7], row[8])).Should().HaveCountGreaterThan(2).And.OnlyHaveUniqueItems();
    }

    [Theory]
    [InlineData("map-hifi")]
    [InlineData("map-ont")]
    public void A_stray_match_beyond_an_insertion_does_not_keep_its_flanks_apart(string preset)
    {
        // The second flank has a repeat 3000 bases before its other copy, which is just where the first flank's diagonal leads.
        string reference = Genome[..9000] + Genome[6000..6080] + Genome[9000..20_000];
        string read = reference[2000..5000] + Genome[40_000..43_000] + reference[5000..18_000];
        foreach (string strand in new[] { read, Reverse(read) })
        {
            Row hit = Map($"-cx {preset}", strand, reference + Genome[20_000..]).Should().ContainSingle().Subject;
            Operations(hit.Tag("cg")!).Where(op => op.Kind != 'M').Should().Equal((3000, 'I'));
        }
    }

    [Theory]
    [InlineData("map-hifi", 300)]
    [InlineData("map-hifi", 600)]
    [InlineData("map-ont", 300)]
    public void An_insertion_of_copied_sequence_near_an_end_stays_in_one_record(string preset, int flank)
    {
        string read = Genome[2000..12_000] + Genome[40_000..41_200] + Genome[12_000..(12_000 + flank)];
        foreach (string strand in new[] { read, Reverse(read) })
            Operations(Map($"-cx {preset}", strand).Should().ContainSingle().Subject.Tag("cg")!).Should().Contain((1200, 'I'));
    }

    [Fact]
    public void An_end_beyond_a_deletion_within_the_bandwidth_is_not_lost()
    {
        Row hit = Map("-c", ErrorModel.Ont.WithRate(0.07).Apply(Random, Genome[2000..12_000] + Genome[12_450..13_100])).Single();

        hit.Number(8).Should().BeCloseTo(13_100, 20);
    }

    [Fact]
    public void A_chimera_has_a_supplementary_record_and_each_part_names_the_other()
    {
        string other = Unrelated(10_000), read = Genome[1000..6000] + Reverse(other[4000..7000]);
        // Flanks that cannot match by chance keep the parts' ends exact.
        (string, string)[] references = [("one", Genome[..6000]), ("two", other[..7000])];

        Row[] records = MapTo("-a", read, references), soft = MapTo("-a -Y", read, references);

        records.Select(row => (row[1], row[2], row[3], row[5])).Should()
            .Equal(("0", "one", "1001", "5000M3000S"), ("2064", "two", "4001", "3000M5000H"));
        records.Select(row => row.Tag("SA")).Should().Equal("two,4001,-,3000M5000S,60,0;", "one,1001,+,5000M3000S,60,0;");
        records.Select(row => row[9]).Should().Equal(read, other[4000..7000]);
        (soft[1][5], soft[1][9]).Should().Be(("3000M5000S", Reverse(read)));
    }

    [Fact]
    public void A_read_in_identical_copies_has_mapq_zero()
    {
        Row[] hits = Map("-c", Genome[1000..6000], Genome + Genome[..8000]);

        hits.Select(row => (row.Tag("tp"), row[11])).Should().Equal(("P", "0"), ("S", "0"));
        Map("-c -N0", Genome[1000..6000], Genome + Genome[..8000]).Single()[11].Should().Be("0");
    }

    [Theory]
    [InlineData("map-hifi")]
    [InlineData("map-ont")]
    public void A_read_in_a_segmental_duplication_goes_to_its_own_copy(string preset)
    {
        string copy = Mutate(Genome[..20_000], Enumerable.Range(1, 39).Select(i => 500 * i));
        foreach ((string source, string name) in new[] { (Genome, "original"), (copy, "copy") })
        {
            Row best = MapTo($"-cx {preset}", ErrorModel.Hifi.Apply(Random, source[3000..15_000]), ("original", Genome), ("copy", copy))[0];
            best[5].Should().Be(name);
            best.Number(11).Should().BeGreaterThan(20);
        }
    }

    [Fact]
    public void Frequent_seeds_are_rescued_where_a_read_has_no_others()
    {
        string unit = Genome[..4000], reference = string.Concat(Enumerable.Range(0, 12).Select(_ => unit + Unrelated(500)));

        Row rescued = Map("-c -f 5", unit, reference)[0];

        (rescued.Number(9), rescued.Number(11)).Should().Be((4000, 0));
        rescued.NumericTag("rl").Should().BeGreaterThan(3500);
        Map("-c -f 5 -e 0", unit, reference).Should().BeEmpty();
        Map("-c -f 5,20 -e 0", unit, reference)[0].Tag("rl").Should().Be("0");
        Map("-c -U 2,5 -e 0", unit, reference).Should().BeEmpty();
        Map("-c -U 2,5 --min-occ 20 -e 0", unit, reference).Should().NotBeEmpty();
    }

    [Fact]
    public void A_long_dinucleotide_array_against_itself_is_capped_and_says_so()
    {
        string path = Bench.Fasta("array.fa", ("array", string.Concat(Enumerable.Repeat("AT", 100_000))));

        Bench.Run("-c --q-occ-frac 0", path, path).Errors.Should().Contain("cap");
    }

    [Fact]
    public void A_contig_gives_the_same_records_on_any_number_of_threads()
    {
        string genome = Genomes.WithRepeats(Random, 700_000);
        string contig = ErrorModel.Divergence(0.02)
            .Apply(Random, genome[..150_000] + genome[190_000..400_000] + Reverse(genome[400_000..420_000]) + genome[420_000..]);

        Row[] alone = Map("-cx asm20 --secondary=no -t1", contig, genome), shared = Map("-cx asm20 --secondary=no -t4", contig, genome);

        shared.Select(row => row.Fields).Should().BeEquivalentTo(alone.Select(row => row.Fields), options => options.WithStrictOrdering());
        alone.OrderBy(row => row.Number(2)).Select(row => row[4]).Should().Equal("+", "-", "+");
        Operations(alone[0].Tag("cg")!).Should().ContainSingle(op => op.Kind == 'D' && op.Length > 39_000);
    }

    [Fact]
    public void A_piece_from_elsewhere_inside_a_contig_is_still_reported()
    {
        string genome = Genomes.WithRepeats(Random, 300_000), contig = genome[..150_000] + Genome[..3000] + genome[153_000..];

        Row[] pieces = MapTo("-cx asm5 --secondary=no", contig, ("main", genome), ("other", Genome));

        pieces.OrderBy(row => row.Number(2)).Select(row => row[5]).Should().Equal("main", "other", "main");
    }
}
