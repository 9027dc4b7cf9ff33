using Blend.Signal.Mapping;
using Blend.Simulation;

namespace Blend.Tests.Signal;

public sealed class OverlapTests : IDisposable
{
    private readonly Sample _sample = new();

    [Fact]
    public void Each_pair_on_one_strand_is_reported_once_and_reaches_the_ends()
    {
        (string Name, short[])[] tiles = [.. Enumerable.Range(0, 12).Select(i => _sample.Read(2000 * i, 4000))];
        string reads = _sample.Write([.. tiles, _sample.Read(1000, 4000, isReverse: true), ("empty", []), ("flat", new short[5000])]);
        Outcome outcome = _sample.Bench.Run("signal overlap -x viral -t 1", reads);

        outcome.Rows.Select(row => (row[0], row[5])).Should().Equal(tiles.Zip(tiles[1..], (a, b) => (a.Name, b.Name)));
        foreach (Row row in outcome.Rows)
        {
            row.Number(1).Should().BeCloseTo(ReadOrigin.FromName(row[0]).Length, 300);
            row.Number(2).Should().BeCloseTo(2000, 200);
            row.Number(3).Should().BeCloseTo(row.Number(1), 60);
            row.Number(7).Should().BeLessThan(60);
            row.Number(9).Should().BeInRange(1500, row.Number(10));
        }
        _sample.Bench.Run("signal overlap -x viral -t 4", reads).Output.Should().Be(outcome.Output);
    }

    [Theory]
    [InlineData("", 1)]
    [InlineData("-s 1M", 0)]
    [InlineData("-m 1M", 0)]
    [InlineData("-f 1", 0)]
    public void A_flag_can_rule_an_overlap_out(string flags, int expected) =>
        _sample.Bench.Run($"signal overlap {flags}", _sample.Write([_sample.Read(0, 3000), _sample.Read(0, 3000)]))
            .Rows.Should().HaveCount(expected);

    [Fact]
    public void The_pore_comes_from_the_reads_unless_it_is_given()
    {
        string reads = _sample.Write([_sample.Read(0, 500)], "FLO-MIN114");
        _sample.Bench.Run("signal overlap", reads).Errors.Should().Contain("R10.4.1; e=").And.NotContain("warning");
        _sample.Bench.Run("signal overlap --pore r9", reads).Errors.Should().Contain("R9.4; e=").And.Contain("warning");
    }

    [Theory]
    [InlineData(0L, 7)]
    [InlineData(6_000_000L, 9)]
    [InlineData(500_000_000L, 13)]
    [InlineData(1L << 50, 16)]
    public void More_signal_gets_longer_seeds(long events, int expected) =>
        SignalPreset.Sensitive.OverlapEvents(events).Should().Be(expected);

    [Fact]
    public void A_read_that_comes_twice_is_refused_with_both_its_places()
    {
        (string Name, short[]) twice = _sample.Read(0, 100);
        string first = _sample.Write([twice]), second = _sample.Write([_sample.Read(0, 100), twice]);
        _sample.Bench.Refusal("signal overlap", first, second)
            .Should().Contain($"{second}: read 2: its name, {twice.Name}, is also that of read 1 in {first}");
    }

    [Fact]
    public void No_reads_give_no_overlaps() => _sample.Bench.Run("signal overlap", _sample.Write([])).Output.Should().BeEmpty();

    public void Dispose() => _sample.Dispose();
}
