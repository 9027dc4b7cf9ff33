using Blend.Compare.Inputs;
using Blend.Compare.Scoring;

namespace Blend.Compare;

/// <summary>One job for both programs.</summary>
/// <param name="Name">Starts with <c>ava-</c> for reads against themselves. All others are reads against a genome.</param>
/// <param name="Input">The genome and reads.</param>
/// <param name="Flags">Blend's flags.</param>
/// <param name="Peers">minimap2's flags, a row each. Ratios are taken against the first.</param>
internal sealed record Case(string Name, Dataset Input, string Flags, params string[] Peers)
{
    public Compression Compression { get; init; }

    public bool IsOverlap => Name.StartsWith("ava-", StringComparison.Ordinal);

    /// <summary>Makes a scorer from the reads' and the targets' names, where neither overlaps nor plain mappings are judged.</summary>
    public Func<string[], string[], IScorer>? Scorer { get; init; }
}
