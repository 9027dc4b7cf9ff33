using Blend.Compare.Inputs;
using Blend.Compare.Scoring;

namespace Blend.Compare;

/// <summary>One job for both programs.</summary>
/// <param name="Name">Starts with <c>ava-</c> for reads against themselves. All others are reads against a genome.</param>
/// <param name="Input">The genome and reads.</param>
/// <param name="Flags">Blend's flags.</param>
internal sealed record Case(string Name, Dataset Input, string Flags)
{
    /// <summary>minimap2's flags, or null if Blend runs alone.</summary>
    public string? PeerFlags { get; init; } = Flags;

    /// <summary>Whether the output is sorted and indexed BAM, for which minimap2 is joined by samtools. Otherwise it is PAF.</summary>
    public bool IsSorted { get; init; }

    /// <summary>Whether the index is left out of the time, because a real job is long enough to make it a small part.</summary>
    public bool IndexesApart { get; init; }

    public bool IsOverlap => Name.StartsWith("ava-", StringComparison.Ordinal);

    /// <summary>Makes a scorer, where the input does not say which.</summary>
    public Func<InputFiles, IScorer>? Scorer { get; init; }

    public IScorer ScorerFor(InputFiles files) => Scorer?.Invoke(files) ?? Input switch
    {
        _ when IsOverlap => new OverlapScorer(files.TruthLines()),
        RealData or RealClr => new WindowScorer(),
        HardReads => new PieceScorer(files.TruthLines()),
        Transcripts => new IntronScorer(files.TruthLines()),
        DraftAssembly => new EndScorer(files.TruthLines(), files.TargetNames()),
        _ => new MappingScorer(files.TruthLines()),
    };
}
