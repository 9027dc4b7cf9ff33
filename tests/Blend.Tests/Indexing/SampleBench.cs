using Blend.Simulation;

namespace Blend.Tests.Indexing;

/// <summary>A workbench with a small repetitive reference and reads of it.</summary>
public abstract class SampleBench : IDisposable
{
    private protected SampleBench()
    {
        Target = Bench.Fasta("ref.fa", Contigs);
        Queries = Bench.Fasta("reads.fa", Reads);
    }

    private protected static string Genome { get; } = Genomes.WithRepeats(new SeededRandom(1), 40_000);

    /// <summary>Odd lengths, an empty contig, a run of N, and a last contig that repeats some of the first.</summary>
    private protected static (string Name, string Bases)[] Contigs { get; } =
    [
        ("one", Genome[..9000] + "NNNNN" + Genome[9005..15_001]), ("empty", ""), ("two", Genome[15_001..27_000]),
        ("three", Genome[27_000..]), ("again", Genome[1000..7001]),
    ];

    private protected static (string Name, string Bases)[] Reads { get; } =
        [.. ReadSimulator.Sample(new SeededRandom(2), "g", Genome, ErrorModel.Q20, 2500, 4).Select((read, i) => ($"r{i}", read.Bases))];

    private protected Workbench Bench { get; } = new();

    private protected string Target { get; }

    private protected string Queries { get; }

    public void Dispose()
    {
        Bench.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>The output without the line that records the command. It must hold a record.</summary>
    private protected string Output(string flags, params string[] arguments)
    {
        Outcome outcome = Bench.Run(flags, arguments);
        outcome.Rows.Should().NotBeEmpty();
        return string.Join('\n', outcome.Output!.Split('\n').Where(line => !line.StartsWith("@PG", StringComparison.Ordinal)));
    }

    private protected string Save(string flags = "", string name = "ref.idx", string? target = null)
    {
        Bench.Run(flags, "-d", Bench.PathOf(name), target ?? Target);
        return Bench.PathOf(name);
    }
}
