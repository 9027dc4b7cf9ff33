using BenchmarkDotNet.Attributes;
using Blend.Chaining;
using Blend.Simulation;

namespace Blend.Benchmarks;

/// <summary>Times are for one anchor.</summary>
public class ChainingBenchmarks
{
    private const int Count = 2000, Span = 15;

    private static readonly ChainOptions Options = new();
    private static readonly StepScore Step = new(Span);

    private readonly Chainer _chainer = new(Options, Step);
    private readonly ChainSet _set = new();
    private AnchorScratch _colinear, _withStrays;

    [GlobalSetup]
    public void Scatter()
    {
        var random = new SeededRandom(4);
        AnchorColumns colinear = _colinear.Take(Count), withStrays = _withStrays.Take(Count);
        for (int i = 0, target = Span, query = Span; i < Count; i++)
        {
            int step = random.Next(5, 30);
            (target, query) = (target + step, query + step + random.Next(-1, 2));
            (colinear.TargetEnds[i], colinear.QueryEnds[i], colinear.Spans[i]) = (target, query, Span);
            (withStrays.TargetEnds[i], withStrays.QueryEnds[i], withStrays.Spans[i]) =
                (target, i % 4 == 0 ? random.Next(Span, 35_000) : query, Span);
        }
    }

    [Benchmark(OperationsPerInvoke = Count)]
    public bool Shortcut() => ColinearPass.TryChain(_colinear.Take(Count), Options, Step, out _);

    [Benchmark(OperationsPerInvoke = Count)]
    public void Recurrence() => Chain(_colinear.Take(Count));

    [Benchmark(OperationsPerInvoke = Count)]
    public void RecurrenceWithStrays() => Chain(_withStrays.Take(Count));

    private void Chain(in AnchorColumns anchors)
    {
        _set.Clear();
        _chainer.AddAll(anchors, 0, false, _set);
    }
}
