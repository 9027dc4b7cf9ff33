using Blend.Signal.Mapping;
using Blend.Simulation;
using static Blend.Tests.ShortReads.PairBench;

namespace Blend.Tests.ShortReads;

public sealed class SingleReadTests : IDisposable
{
    private readonly PairBench _bench = new();

    [Theory]
    [InlineData(36)]
    [InlineData(75)]
    [InlineData(300)]
    [InlineData(500)]
    [InlineData(5000)]
    public void Reads_of_any_length_map_at_both_ends_of_a_target(int length)
    {
        _bench.Single(Forward(0, length)).Select(Placement).Should().Equal($"0 one 1 {length}M * 0 0");
        Row last = _bench.Single(Reverse(One.Length - length, length), "-x short").Should().ContainSingle().Subject;
        Placement(last).Should().Be($"16 one {One.Length - length + 1} {length}M * 0 0");
        last.Number(4).Should().BeGreaterThanOrEqualTo(length < 50 ? 30 : 60);
    }

    [Fact]
    public void A_read_across_two_targets_is_split_between_them() => _bench.Single(One[^90..] + Two[..60]).Select(Placement)
        .Should().Equal("0 one 19911 90M60S * 0 0", "2048 two 1 90H60M * 0 0");

    [Theory]
    [InlineData(10, 2)]
    [InlineData(75, 1)]
    [InlineData(75, 30)]
    [InlineData(135, 4)]
    public void Indels_are_aligned_end_to_end(int at, int length)
    {
        Row deleted = _bench.Single(Forward(1000, 150 + length).Remove(at, length)).Should().ContainSingle().Subject;
        Row inserted = _bench.Single(Forward(1000).Insert(at, Foreign(length))).Should().ContainSingle().Subject;
        deleted[5].Should().MatchRegex($"^[0-9]+M{length}D[0-9]+M$");
        inserted[5].Should().MatchRegex($"^[0-9]+M{length}I[0-9]+M$");
        (deleted[4], deleted.NumericTag("AS"), inserted[4]).Should().Be(("60", 300 - Math.Min(12 + (2 * length), 24 + length), "60"));
    }

    [Fact]
    public void A_shifted_copy_in_a_tandem_repeat_does_not_hide_the_true_diagonal()
    {
        string genome = One[..500] + Genomes.Satellite(new SeededRandom(4), 2000, 37, 0.03) + One[500..1000];
        _bench.Reference = _bench.Files.Fasta("tandem.fa", ("t", genome));
        string reads = _bench.Files.Fasta("reads.fa", Enumerable.Range(0, 100)
            .Select(i => ($"{400 + (20 * i)}", genome.Substring(400 + (20 * i), 150))));
        _bench.Files.Run("-ax sr", _bench.Reference, reads).Rows.Should().HaveCount(100)
            .And.OnlyContain(row => row[5] == "150M" && row.Number(3) == row.Number(0) + 1);
    }

    [Theory]
    [InlineData("", "90H60M")]
    [InlineData("-Y", "90S60M")]
    public void A_chimera_has_a_supplementary_record(string flags, string cigar)
    {
        Row[] rows = _bench.Single(Forward(1000, 88) + "NN" + Two[500..560], flags);
        rows.Select(Placement).Should().Equal("0 one 1001 88M62S * 0 0", $"2048 two 501 {cigar} * 0 0");
        rows.Select(row => row.Tag("SA")).Should().Equal("two,501,+,90S60M,60,0;", "one,1001,+,88M62S,60,0;");
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 22)]
    [InlineData(2, 44)]
    [InlineData(3, 60)]
    public void Quality_grows_with_each_base_that_tells_copies_apart(int differences, int quality)
    {
        string copy = Substituted(One[..1000], Enumerable.Range(0, differences).Select(i => 520 + (50 * i)));
        _bench.Reference = _bench.Files.Fasta("copies.fa", ("a", One[..1000]), ("b", copy));
        _bench.Single(Forward(500))[0].Number(4).Should().Be(quality);
    }

    [Theory]
    [InlineData(150)]
    [InlineData(300)]
    public void Divergence_alone_leaves_a_read_sure(int length)
    {
        // A ninth of the bases differ, but for two stretches that keep a seed each.
        int[] differences = [.. Enumerable.Range(0, length).Where(at => at % 9 == 4 && at is not (> 25 and < 65 or > 85 and < 125))];
        string read = Substituted(Forward(1000, length), differences);
        Row row = _bench.Single(read).Should().ContainSingle().Subject;
        row.Number(3).Should().Be(1001);
        row.Number(4).Should().BeInRange(30, 59);
        _bench.Single(read, "--sensitive")[0].Number(4).Should().Be(60);
    }

    [Fact]
    public void One_seed_with_the_rest_of_the_read_clipped_is_not_sure() =>
        _bench.Single(Forward(1000, 32) + Foreign(110))[0].Number(4).Should().BeInRange(1, 19);

    [Theory]
    [InlineData("", 1)]
    [InlineData("--secondary=yes", 3)]
    [InlineData("--secondary=yes -N 1", 2)]
    [InlineData("--secondary=yes -p 0.9", 2)]
    public void Secondaries_are_written_on_request(string flags, int records)
    {
        _bench.Reference = _bench.Files.Fasta("copies.fa",
            ("a", One[..1000]), ("b", Substituted(One[..1000], 520)), ("c", Substituted(One[..1000], 510, 520, 530, 540, 550, 560)));
        _bench.Single(Forward(500), flags).Select(row => (row[1], row[2])).Should()
            .Equal(new[] { ("0", "a"), ("256", "b"), ("256", "c") }[..records]);
    }

    [Theory]
    [InlineData("-f 3,0", "4")]
    [InlineData("-f 3,5", "0")]
    public void The_second_cut_off_gives_a_repeat_a_second_try(string flags, string flag)
    {
        _bench.Reference = _bench.Files.Fasta("copies.fa", Enumerable.Range(0, 5).Select(i => ($"c{i}", One[..1000])));
        _bench.Single(Forward(500), flags)[0][1].Should().Be(flag);
    }

    [Theory]
    [InlineData("", "150M")]
    [InlineData("--end-bonus 0", "149M1S")]
    [InlineData("-B 20", "149M1S")]
    [InlineData("--eqx", "149=1X")]
    [InlineData("-s 299", "*")]
    [InlineData("-m 150", "*")]
    [InlineData("-n 60", "*")]
    [InlineData("--rev-only", "*")]
    [InlineData("--max-qlen 149", "*")]
    public void General_options_apply(string flags, string cigar) =>
        _bench.Single(Substituted(Forward(1000), 149), flags)[0][5].Should().Be(cigar);

    [Fact]
    public void Z_drop_ends_an_alignment()
    {
        string read = Substituted(Forward(1000, 200), Enumerable.Range(120, 8));
        _bench.Single(read)[0][5].Should().EndWith("M");
        _bench.Single(read, "-z 10")[0][5].Should().Be("120M80S");
    }

    public void Dispose() => _bench.Dispose();
}
