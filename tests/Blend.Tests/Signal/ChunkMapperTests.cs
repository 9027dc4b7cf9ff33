using Blend.Chaining;
using Blend.Signal.Mapping;
using Blend.Simulation;

namespace Blend.Tests.Signal;

public sealed class ChunkMapperTests : IDisposable
{
    private readonly Sample _sample = new();

    [Fact]
    public void One_chunk_places_a_read_and_the_decision_is_final()
    {
        using SignalReference reference = _sample.Index(_sample.Genome);
        var mapper = new ChunkMapper(reference, new SignalMapOptions());
        short[] samples = _sample.Read(5000, 2000, isReverse: true).Samples;
        mapper.Begin(Pore.Scale);
        mapper.Feed(samples.AsSpan(0, 50)).Should().Be(new Decision(Verdict.Undecided, null, 1, 50));
        Decision decision = mapper.Feed(samples.AsSpan(50, 3950));

        (decision.Verdict, decision.Chunks, decision.Samples).Should().Be((Verdict.Mapped, 2, 4000));
        Placement place = decision.Placement!.Value;
        (place.IsReverse, place.MappingQuality).Should().Be((true, 60));
        place.TargetEnd.Should().BeCloseTo(7000, 15);
        place.TargetStart.Should().BeCloseTo(7000 - (4000 / 9), 40);
        mapper.Feed(samples.AsSpan(4000)).Should().Be(decision);
    }

    [Fact]
    public void A_read_that_starts_in_a_repeat_is_followed_until_it_leaves_it()
    {
        string repeat = _sample.Genome[2000..3500], genome = _sample.Genome + repeat + _sample.Bases(3000);
        using SignalReference reference = _sample.Index(genome);
        var mapper = new ChunkMapper(reference, new SignalMapOptions());
        mapper.Begin(Pore.Scale);
        Decision[] decisions = [.. _sample.Signal(genome[30_000..]).Chunk(4000).Select(chunk => mapper.Feed(chunk))];

        decisions[..3].Should().OnlyContain(early => early.Verdict == Verdict.Undecided && early.Placement!.Value.MappingQuality == 0);
        (decisions[^1].Verdict, decisions[^1].Chunks).Should().Be((Verdict.Mapped, 4));
        decisions[^1].Placement!.Value.TargetStart.Should().BeGreaterThan(30_000);
    }

    [Fact]
    public void A_distant_copy_of_the_origin_is_no_reason_to_stop()
    {
        using SignalReference reference = _sample.Index(Sample.Diverged(_sample.Genome[..3000], 20, 50));
        var mapper = new ChunkMapper(reference, new SignalMapOptions { ScorePerEvent = 0 });
        mapper.Begin(Pore.Scale);
        Decision decision = mapper.Feed(_sample.Read(0, 1000).Samples);
        decision.Verdict.Should().Be(Verdict.Undecided);
        decision.Placement!.Value.MappingQuality.Should().BeLessThan(40);
    }

    [Fact]
    public void The_copies_of_a_stretch_are_found_and_anchors_move_to_them()
    {
        string genome = _sample.Genome + _sample.Genome[2000..2300] + "ACGTT" + _sample.Genome[2300..2600];
        using SignalReference reference = _sample.Index(genome);
        var finder = new CopyFinder(reference, new SignalMapOptions());
        Chain copy = finder.Find(0, 2000, 2590).ToArray().Single(chain => chain.TargetStart >= 29_900);
        finder.Move([new(2100, 90, 10, 0), new(2500, 480, 10, 0)], copy).ToArray().Select(anchor => (anchor.TargetEnd, anchor.QueryEnd))
            .Should().Equal((30_100, 90), (30_505, 480));
    }

    [Fact]
    public void Foreign_and_senseless_signal_stays_unmapped()
    {
        using SignalReference reference = _sample.Index(_sample.Genome + new string('N', 500) + new string('A', 500));
        var mapper = new ChunkMapper(reference, new SignalMapOptions { MaxChunks = 3 });
        short[][] signals =
        [
            _sample.Signal(_sample.Bases(2000)), _sample.Signal(new string('A', 2000)), new short[12_000],
            [.. Enumerable.Range(0, 12_000).Select(i => i / 5 % 2 == 0 ? short.MinValue : short.MaxValue)],
        ];
        foreach (short[] signal in signals)
        {
            mapper.Begin(Pore.Scale);
            signal.Chunk(4000).Select(chunk => mapper.Feed(chunk)).ToList()[^1].Should()
                .Be(new Decision(Verdict.Unmapped, null, 3, 12_000));
        }
    }

    [Fact]
    public void Deciding_allocates_nothing_once_warm()
    {
        using SignalReference reference = _sample.Index(_sample.Genome);
        var mapper = new ChunkMapper(reference, new SignalMapOptions());
        short[] samples = _sample.Read(100, 500).Samples;
        Allocations.OnceWarm(() =>
        {
            mapper.Begin(Pore.Scale);
            mapper.Feed(samples);
        }).Should().Be(0);
    }

    public void Dispose() => _sample.Dispose();
}
