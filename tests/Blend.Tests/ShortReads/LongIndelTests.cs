using Blend.Simulation;
using static Blend.Tests.ShortReads.PairBench;

namespace Blend.Tests.ShortReads;

public sealed class LongIndelTests : IDisposable
{
    private const int At = 2000;

    private readonly PairBench _bench = new();

    [Theory]
    [InlineData(125, 75, 125)]
    [InlineData(125, 100, 125)]
    [InlineData(134, 30, 16)]
    [InlineData(16, 84, 134)]
    [InlineData(110, 84, 40)]
    public void A_deletion_within_the_band_is_one_gap_on_either_strand(int before, int length, int after)
    {
        string read = Forward(At - before, before) + Forward(At + length, after);
        Row forward = _bench.Single(read).Should().ContainSingle().Subject;
        forward[5].Should().MatchRegex($"^[0-9]+M{length}D[0-9]+M$");
        (forward.Number(3), forward[4], forward.NumericTag("AS")).Should().Be((At - before + 1, "60", (2 * read.Length) - 24 - length));
        _bench.Single(Dna.ReverseComplement(read)).Should().ContainSingle().Which[5].Should().Be(forward[5]);
    }

    [Theory]
    [InlineData(84, 50, 16)]
    [InlineData(16, 60, 74)]
    [InlineData(60, 50, 40)]
    [InlineData(40, 50, 60)]
    public void An_insertion_is_one_gap_whether_new_or_a_duplication(int before, int length, int after)
    {
        foreach (string inserted in new[] { Foreign(length), Forward(At - length, length) })
        {
            _bench.Single(Forward(At - before, before) + inserted + Forward(At, after)).Should().ContainSingle()
                .Which[5].Should().MatchRegex($"^[0-9]+M{length}I[0-9]+M$");
        }
    }

    [Fact]
    public void Both_ends_may_lie_beyond_a_gap() => _bench.Single(Forward(At - 80, 20) + Forward(At, 110) + Forward(At + 180, 20))
        .Should().ContainSingle().Which[5].Should().MatchRegex("^[0-9]+M60D[0-9]+M70D[0-9]+M$");

    [Theory]
    [InlineData(16, "", true)]
    [InlineData(10, "", false)]
    [InlineData(16, "--end-bonus 0", false)]
    [InlineData(22, "--end-bonus 0", true)]
    [InlineData(22, "--no-long-join", false)]
    [InlineData(22, "-r 59", false)]
    public void A_flank_must_pay_its_way_within_the_options(int flank, string flags, bool isJoined) =>
        _bench.Single(Forward(At - 120, 120) + Forward(At + 60, flank), flags)[0][5].Contains("60D", StringComparison.Ordinal)
            .Should().Be(isJoined);

    [Theory]
    [InlineData("AAAAAAAAAAAAAAAA")]
    [InlineData("CAGCAGCAGCAGCAG")]
    public void A_simple_tail_stays_clipped_though_it_occurs_nearby(string tail)
    {
        _bench.Reference = _bench.Files.Fasta("simple.fa", ("t", One[..At] + "T" + Foreign(60) + "T" + tail + "T" + One[At..]));
        _bench.Single(Forward(At - 120, 120) + tail)[0][5].Should().Be($"120M{tail.Length}S");
    }

    [Fact]
    public void A_tail_from_a_repeat_family_stays_clipped_though_a_copy_lies_nearby()
    {
        string family = Forward(At + 40, 100);
        _bench.Reference = _bench.Files.Fasta("family.fa", Enumerable.Range(0, 5).Select(i => ($"c{i}", family)).Append(("one", One)));
        _bench.Single(Forward(At - 120, 120) + Forward(At + 60, 22))[0][5].Should().MatchRegex("^[0-9]+M[0-9]+S$");
    }

    public void Dispose() => _bench.Dispose();
}
