using Blend.Simulation;

namespace Blend.Tests.Baseline;

/// <summary>A read and its lines of PAF.</summary>
internal sealed record BaselineResult(BaselineRead Read, Row[] Rows);

/// <summary>Maps each case once, through the command line, for the baseline and the calibration alike.</summary>
public sealed class BaselineRuns : IDisposable
{
    private readonly BaselineGenome _genome = new();
    private readonly Dictionary<string, BaselineResult[]> _results = [];

    public BaselineRuns() => SequenceFiles.WriteFasta(Files.PathOf("genome.fa"), ("chr1", _genome.Chr1), ("chr2", _genome.Chr2));

    internal Workbench Files { get; } = new();

    public void Dispose() => Files.Dispose();

    internal BaselineResult[] Of(string name)
    {
        if (_results.TryGetValue(name, out BaselineResult[]? known))
            return known;
        BaselineCase chosen = BaselineCase.All[name];
        BaselineRead[] reads = chosen.Reads(_genome);
        string path = Files.Fasta("reads.fa", reads.Select(read => (read.Name, read.Bases)));
        string target = chosen.IsOverlap ? path : Files.PathOf("genome.fa");
        ILookup<string, Row> rows = Files.Run(chosen.Flags, target, path).Rows.ToLookup(row => row[0]);
        rows.Select(read => read.Key).Should().NotBeEmpty().And.BeSubsetOf(reads.Select(read => read.Name));
        return _results[name] = [.. reads.Select(read => new BaselineResult(read, [.. rows[read.Name]]))];
    }
}

[CollectionDefinition(nameof(BaselineRuns))]
public sealed class SharedBaselineRuns : ICollectionFixture<BaselineRuns>;
