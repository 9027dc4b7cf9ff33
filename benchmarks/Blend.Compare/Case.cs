using Blend.Compare.Inputs;

namespace Blend.Compare;

/// <summary>One job for both programs.</summary>
/// <param name="Name">Starts with <c>ava-</c> for reads against themselves, and <c>map-</c> for reads against a genome.</param>
/// <param name="Input">The genome and reads.</param>
/// <param name="Flags">Blend's flags.</param>
/// <param name="Peers">minimap2's flags, a row each. Ratios are taken against the first.</param>
internal sealed record Case(string Name, Dataset Input, string Flags, params string[] Peers)
{
    public Compression Compression { get; init; }

    public bool IsOverlap => Name.StartsWith("ava-", StringComparison.Ordinal);
}
