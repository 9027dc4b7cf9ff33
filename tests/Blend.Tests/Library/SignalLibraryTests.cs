using Blend.Signal;
using Blend.Simulation;
using Blend.Tests.Signal;

namespace Blend.Tests.Library;

public class SignalLibraryTests
{
    [Fact]
    public void A_channel_decides_on_a_built_and_on_a_saved_index()
    {
        using var sample = new Sample();
        string saved = sample.Bench.PathOf("reference.idx");
        sample.Map($"-d {saved}", sample.Reads(1, 800));
        short[] samples = sample.Read(5000, 2000, isReverse: true).Samples;

        foreach (SignalIndex index in new[] { SignalIndex.Build(sample.Reference, sample.Model), SignalIndex.Open(saved) })
        {
            SignalChannel channel = index.NewChannel();
            channel.Begin(Pore.Scale);
            channel.Feed(samples.AsSpan(0, 50)).Should().BeEquivalentTo(new { IsFinal = false, TargetName = (string?)null });
            SignalDecision decision = channel.Feed(samples.AsSpan(50, 3950));
            decision.Should().BeEquivalentTo(new { IsFinal = true, IsReverse = true, MappingQuality = 60 });
            decision.TargetEnd.Should().BeCloseTo(7000, 15);

            index.Dispose();
            channel.Invoking(closed => closed.Feed(samples)).Should().Throw<ObjectDisposedException>();
        }
        FluentActions.Invoking(() => SignalIndex.Open(sample.Reference)).Should().Throw<BlendException>().WithMessage("*not a saved index");
    }

    [Fact]
    public void A_channel_rejects_after_its_amount_of_signal_and_then_takes_the_next_read()
    {
        using var sample = new Sample();
        using var index = SignalIndex.Build(sample.Reference, sample.Model, "sensitive");
        short[][] foreign = [.. sample.Signal(sample.Bases(2000)).Chunk(4000).Take(3)];
        (SignalChannel hasty, SignalChannel patient) = (index.NewChannel(rejectAfterSamples: 8000), index.NewChannel());
        hasty.Begin(Pore.Scale);
        patient.Begin(Pore.Scale);
        foreign.Select(chunk => hasty.Feed(chunk)).Select(decision => (decision.IsFinal, decision.TargetName)).ToList()
            .Should().Equal((false, null), (true, null), (true, null));
        foreign.Select(chunk => patient.Feed(chunk).IsFinal).ToList().Should().Equal(false, false, false);

        hasty.Begin(Pore.Scale);
        hasty.Feed(sample.Read(5000, 1000).Samples).Should().BeEquivalentTo(new { IsFinal = true, TargetName = "chr" });
        index.Invoking(open => open.NewChannel(0)).Should().Throw<ArgumentException>().WithParameterName("rejectAfterSamples");
    }

    [Fact]
    public void Misuse_is_refused_by_the_name_of_the_argument()
    {
        using var sample = new Sample();
        FluentActions.Invoking(() => SignalIndex.Build(sample.Reference, sample.Model, "big"))
            .Should().Throw<ArgumentException>().WithParameterName("preset").WithMessage("*viral, sensitive, fast, faster*");
        using var index = SignalIndex.Build(sample.Reference, sample.Model);
        SignalChannel channel = index.NewChannel();
        foreach (float scale in (float[])[0, -1, float.PositiveInfinity, float.NaN, -float.NaN])
            channel.Invoking(fresh => fresh.Begin(scale)).Should().Throw<ArgumentException>().WithParameterName("picoamperesPerUnit");
        channel.Invoking(fresh => fresh.Feed([1])).Should().Throw<InvalidOperationException>();
    }
}
