using BenchmarkDotNet.Attributes;
using Blend.Indexing;
using Blend.Seeding;
using Blend.Sequences;
using Blend.Simulation;

namespace Blend.Benchmarks;

/// <summary>Times are for one seed. Half of the seeds are in the index.</summary>
public class LookupBenchmarks : IDisposable
{
    private const int Queries = 1_000_000;

    private readonly Seed[] _queries = new Seed[Queries];
    private readonly PostingRange[] _found = new PostingRange[Queries];
    private SeedIndex _index = null!;

    [Params(100_000, 20_000_000)]
    public int IndexedSeeds { get; set; }

    [GlobalSetup]
    public void Build()
    {
        using var store = new SeedStore();
        for (int i = 0; i < IndexedSeeds; i++)
            store.Append([new StoredSeed(new Seed((ulong)i, i, 15, false))]);
        store.EndSequence();
        var extents = new Boundaries();
        extents.Add(IndexedSeeds + 15);
        _index = SeedIndex.Build(store, extents, threads: 1);

        var random = new SeededRandom(3);
        for (int i = 0; i < Queries; i++)
            _queries[i] = new Seed((ulong)random.Next(2 * IndexedSeeds), i, 15, false);
    }

    [GlobalCleanup]
    public void Dispose()
    {
        _index.Dispose();
        GC.SuppressFinalize(this);
    }

    [Benchmark(OperationsPerInvoke = Queries)]
    public void Find() => _index.Find(_queries, _found);
}
