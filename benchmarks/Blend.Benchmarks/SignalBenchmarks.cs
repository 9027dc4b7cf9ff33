using System.Text;
using BenchmarkDotNet.Attributes;
using Blend.Reading;
using Blend.Signal.Mapping;
using Blend.Signal.Models;
using Blend.Simulation;

namespace Blend.Benchmarks;

/// <summary>The time from one second of signal to its decision, on a genome of a bacterium's size.</summary>
[MemoryDiagnoser]
public class SignalBenchmarks
{
    // Many different chunks, so that the index is not already in the cache.
    private const int GenomeLength = 5_000_000, Chunks = 500, ChunkBases = 500;

    private SignalReference _reference = null!;
    private ChunkMapper _mapper = null!;
    private short[][] _chunks = [];

    [Params(true, false)]
    public bool IsOnTarget { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        var random = new SeededRandom(1);
        var pore = new Pore(random, 6);
        string genome = Genomes.Random(random, GenomeLength), source = IsOnTarget ? genome : Genomes.Random(random, GenomeLength);
        PoreModel model = PoreModel.Standardise([.. pore.Currents]);
        using var reader = new SequenceReader(new MemoryStream(Encoding.ASCII.GetBytes($">chr\n{genome}\n")), "genome");
        _reference = SignalReference.Build(reader, model, _ => SignalPreset.Sensitive.Seeds(model.Chemistry), 1);
        _mapper = new ChunkMapper(_reference, SignalPreset.Sensitive.MapOptions);
        _chunks = [.. Enumerable.Range(0, Chunks).Select(_ =>
            pore.Read(random, source.Substring(random.Next(GenomeLength - ChunkBases), ChunkBases))[..Pore.SamplingRate])];
    }

    [GlobalCleanup]
    public void Cleanup() => _reference.Dispose();

    [Benchmark(OperationsPerInvoke = Chunks)]
    public int FirstChunk()
    {
        int mapped = 0;
        foreach (short[] chunk in _chunks)
        {
            _mapper.Begin(Pore.Scale);
            mapped += _mapper.Feed(chunk).Verdict == Verdict.Mapped ? 1 : 0;
        }
        return mapped;
    }
}
