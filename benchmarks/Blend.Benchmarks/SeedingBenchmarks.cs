using System.Text;
using BenchmarkDotNet.Attributes;
using Blend.Runs;
using Blend.Seeding;
using Blend.Simulation;

namespace Blend.Benchmarks;

/// <summary>Times are for one seed.</summary>
public class SimHashBenchmarks
{
    private const int Items = 2048;

    private readonly ulong[] _items = new ulong[Items];

    [Params(3, 5, 15)]
    public int Neighbors { get; set; }

    // No kernel branches on the values, so it does not matter that each run hashes the last one's results.
    [GlobalSetup]
    public void Fill()
    {
        var random = new SeededRandom(1);
        foreach (ref ulong item in _items.AsSpan())
            item = random.NextUInt64();
    }

    [Benchmark(OperationsPerInvoke = Items, Baseline = true)]
    public void Portable() => SimHash.SlidePortable(_items, Neighbors);

    [Benchmark(OperationsPerInvoke = Items)]
    public void Avx2ByteCounters() => SimHash.SlideByteCounters(_items, Neighbors);

    [Benchmark(OperationsPerInvoke = Items)]
    public void AsDispatched() => SimHash.Slide(_items, Neighbors);
}

/// <summary>Times are for one base.</summary>
public class SketchBenchmarks
{
    private const int Length = 1_000_000;

    private readonly byte[] _letters = Encoding.ASCII.GetBytes(Genomes.Random(new SeededRandom(2), Length));
    private Sketcher _sketcher = null!;

    [Params("ava-hifi", "map-hifi", "map-ont", "map-pb")]
    public string Preset { get; set; } = "";

    [GlobalSetup]
    public void Choose() => _sketcher = new Sketcher(Presets.Find(Preset)!.Options.Seeds);

    [Benchmark(OperationsPerInvoke = Length)]
    public int Sketch() => _sketcher.Sketch(_letters).Length;
}
