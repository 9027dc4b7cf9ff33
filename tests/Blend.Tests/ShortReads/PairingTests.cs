using Blend.Signal.Mapping;
using Blend.Simulation;
using static Blend.Tests.ShortReads.PairBench;

namespace Blend.Tests.ShortReads;

public sealed class PairingTests : IDisposable
{
    private readonly PairBench _bench = new();

    [Theory]
    [InlineData("-a")]
    [InlineData("-a --pairing=weak")]
    [InlineData("-a --sr=no")]
    public void Mates_that_face_each_other_are_proper(string flags)
    {
        Row[] rows = _bench.Pair(Reverse(1300), Forward(1000), flags);
        rows.Select(Placement).Should().Equal("83 one 1301 150M = 1001 -450", "163 one 1001 150M = 1301 450");
        rows.Should().OnlyContain(row => row[0] == "r" && row[4] == "60");
    }

    [Fact]
    public void Other_arrangements_are_not()
    {
        _bench.Pair(Forward(1000), Forward(1300)).Select(Placement).Should()
            .Equal("65 one 1001 150M = 1301 300", "129 one 1301 150M = 1001 -300");
        _bench.Pair(Reverse(1000), Forward(1300)).Select(Placement).Should()
            .Equal("81 one 1001 150M = 1301 150", "161 one 1301 150M = 1001 -150");
        _bench.Pair(Forward(1000), Dna.ReverseComplement(Two[1200..1350])).Select(Placement)
            .Should().Equal("97 one 1001 150M two 1201 0", "145 two 1201 150M one 1001 0");
    }

    [Theory]
    [InlineData(800, "-a", "99")]
    [InlineData(801, "-a", "97")]
    [InlineData(3000, "-a -F 3k", "99")]
    [InlineData(500, "-a -F 499", "97")]
    [InlineData(3000, "-a -g 3k", "99")]
    [InlineData(500, "-a --pairing=no", "97")]
    [InlineData(500, "-a --no-pairing --sr=no", "97")]
    public void The_fragment_has_a_limit(int fragment, string flags, string flag) =>
        _bench.Pair(Forward(1000), Reverse(850 + fragment), flags)[0][1].Should().Be(flag);

    [Fact]
    public void An_unmapped_mate_sits_at_its_partner()
    {
        _bench.Pair(Foreign(), Reverse(1000)).Select(Placement).Should().Equal("101 one 1001 * = 1001 0", "153 one 1001 150M = 1001 0");
        _bench.Pair(Foreign(), "").Select(Placement).Should().Equal("77 * 0 * * 0 0", "141 * 0 * * 0 0");
        _bench.Pair(Foreign(), Reverse(1000), "-a --sam-hit-only").Should().ContainSingle();
    }

    [Theory]
    [InlineData("-a")]
    [InlineData("-a --pairing=weak")]
    [InlineData("-a --sr=no")]
    public void A_unique_mate_places_one_in_a_repeat(string flags)
    {
        Row inOne = _bench.Pair(Forward(Original - 300), Reverse(Original + 50), flags)[1];
        Row inTwo = _bench.Pair(Two.Substring(Copy - 300, 150), Reverse(Original + 50), flags)[1];
        (inOne[2], inOne.Number(3), inTwo[2], inTwo.Number(3)).Should().Be(("one", Original + 51, "two", Copy + 51));
        Math.Min(inOne.Number(4), inTwo.Number(4)).Should().BeGreaterThan(50);
    }

    [Fact]
    public void Without_pairing_it_stays_ambiguous() =>
        _bench.Pair(Forward(Original - 300), Reverse(Original + 50), "-a --pairing=no").Select(row => row[4]).Should().Equal("60", "0");

    [Fact]
    public void A_pair_inside_a_repeat_stays_together_and_unsure()
    {
        Row[] rows = _bench.Pair(Forward(Original), Reverse(Original + 250));
        rows.Select(row => (row[1], row[4], row[6])).Should().Equal(("99", "0", "="), ("147", "0", "="));
    }

    [Fact]
    public void A_mate_without_seeds_is_rescued_only_by_strong_pairing()
    {
        string noisy = Substituted(Reverse(1300), Enumerable.Range(0, 10).Select(i => 8 + (15 * i)));
        Placement(_bench.Pair(Forward(1000), noisy)[1]).Should().Be("147 one 1301 150M = 1001 -450");
        _bench.Pair(Forward(1000), noisy, "-a --pairing=weak")[1][1].Should().Be("133");
    }

    [Fact]
    public void A_mate_rescued_in_a_microsatellite_is_whole_and_unsure()
    {
        string repeat = string.Concat(Enumerable.Repeat("ACAGT", 80));
        _bench.Reference = _bench.Files.Fasta("repeat.fa", ("t", One[..1200] + repeat + One[1200..2000]));
        _bench.Pair(Forward(1000), Dna.ReverseComplement(repeat[..150]), "-a -f 5,0").Select(row => (row[1], row[4], row[5]))
            .Should().Equal(("99", "60", "150M"), ("147", "0", "150M"));
    }

    [Theory]
    [InlineData(0, "22")]
    [InlineData(4, "11")]
    public void A_mismatch_of_lead_counts_for_less_in_a_pair_with_mismatches_of_its_own(int own, string quality)
    {
        _bench.Reference = _bench.Files.Fasta("copies.fa", ("near", One[..2000]), ("far", Substituted(One[..2000], 1075)));
        string mate = Substituted(Reverse(1300), Enumerable.Range(1, own).Select(i => 30 * i));
        _bench.Pair(Forward(1000), mate).Select(row => (row[2], row[4])).Should().Equal(("near", quality), ("near", quality));
    }

    [Fact]
    public void A_tie_among_many_copies_does_not_hide_the_one_that_is_better()
    {
        string copy = Substituted(One[..600], 175);
        _bench.Reference = _bench.Files.Fasta("copies.fa", Enumerable.Range(0, 40).Select(i => ($"c{i}", i == 23 ? One[..600] : copy)));
        _bench.Pair(Forward(100), Reverse(400)).Select(row => row[2]).Should().Equal("c23", "c23");
    }

    [Fact]
    public void Adapters_are_clipped_from_a_short_fragment()
    {
        string adapter = new('N', 60);
        Row[] rows = _bench.Pair(Forward(1000, 90) + adapter, Reverse(1000, 90) + adapter);
        rows.Select(Placement).Should().Equal("99 one 1001 90M60S = 1001 90", "147 one 1001 60S90M = 1001 -90");
        rows.Should().OnlyContain(row => row[4] == "60");
    }

    [Fact]
    public void Poly_A_tails_with_many_places_cast_no_doubt_on_the_rest()
    {
        string genome = string.Join(new string('A', 40), One.Chunk(2000).Select(part => new string(part)));
        _bench.Reference = _bench.Files.Fasta("runs.fa", ("t", genome));
        string first = Forward(1000, 55) + new string('A', 95), second = new string('T', 95) + Reverse(1300, 55);
        _bench.Pair(first, second).Where(row => row.Number(1) < 256).Select(row => (row[1], row[4]))
            .Should().Equal(("99", "60"), ("147", "60"));
        _bench.Single(first)[0].Number(4).Should().BeGreaterThan(30);
    }

    [Fact]
    public void Overlapping_and_dovetailed_mates_are_proper()
    {
        _bench.Pair(Forward(1000), Reverse(1100, 75)).Select(Placement)
            .Should().Equal("99 one 1001 150M = 1101 175", "147 one 1101 75M = 1001 -175");
        _bench.Pair(Forward(1040), Reverse(1000)).Select(Placement)
            .Should().Equal("99 one 1041 150M = 1001 110", "147 one 1001 150M = 1041 -110");
    }

    [Fact]
    public void A_supplementary_record_points_at_the_mate()
    {
        Row[] rows = _bench.Pair(Forward(1000, 90) + Two[500..560], Reverse(1300));
        rows.Select(row => (row.Number(1) & ~2, row[2], row[6], row[7])).Should()
            .Equal((97, "one", "=", "1301"), (2145, "two", "one", "1301"), (145, "one", "=", "1001"));
    }

    [Theory]
    [InlineData("-a --for-only", "99", "77")]
    [InlineData("-a --rev-only", "77", "83")]
    [InlineData("-a --for-only --sr=no", "99", "77")]
    public void A_choice_of_strand_is_of_the_fragment(string flags, string forwardFlag, string reverseFlag)
    {
        _bench.Pair(Forward(1000), Reverse(1300), flags)[0][1].Should().Be(forwardFlag);
        _bench.Pair(Reverse(1300), Forward(1000), flags)[0][1].Should().Be(reverseFlag);
    }

    [Theory]
    [InlineData("", null)]
    [InlineData("-c", "150M")]
    public void Paf_is_paired_too(string flags, string? cigar) =>
        _bench.Pair(Two.Substring(Copy - 300, 150), Reverse(Original + 50), flags).Select(row => (row[0], row[4], row[5], row.Tag("cg")))
            .Should().Equal(("r/1", "+", "two", cigar), ("r/2", "-", "two", cigar));

    [Fact]
    public void Long_mates_are_paired() => _bench.Pair(Forward(1000, 900), Reverse(1950)).Select(Placement)
        .Should().Equal("99 one 1001 900M = 1951 1100", "147 one 1951 150M = 1001 -1100");

    [Fact]
    public void Spliced_mates_may_lie_an_intron_apart() =>
        _bench.Pair(Forward(1000), Reverse(8000), "-ax splice:sr").Select(row => (row[1], row[8])).Should()
            .Equal(("99", "7150"), ("147", "-7150"));

    [Theory]
    [InlineData("one", "two")]
    [InlineData("two", "one")]
    public void An_alternative_haplotype_gives_way(string alternative, string chosen) =>
        _bench.Pair(Forward(Original), Reverse(Original + 250), $"-a --alt {_bench.Files.Write("alt.txt", alternative)}")
            .Select(row => (row[2], row[4])).Should().Equal((chosen, "60"), (chosen, "60"));

    public void Dispose() => _bench.Dispose();
}
