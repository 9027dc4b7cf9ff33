namespace Blend.Hits;

/// <summary>
/// A switch for each way in which a mapper spares itself work. No flag sets them: they let tests and benchmarks hold a shortcut against
/// the search that it stands in for.
/// </summary>
internal sealed record Shortcuts
{
    public static Shortcuts None { get; } = new()
    {
        SamplesSeeds = false,
        ThinsRepeats = false,
        DropsShadowedChains = false,
        ProbesSmallChains = false,
    };

    /// <summary>Whether a read is first placed from a sample of its seeds.</summary>
    public bool SamplesSeeds { get; init; } = true;

    /// <summary>Whether a frequent seed keeps only its matches on the diagonals that rare seeds voted for.</summary>
    public bool ThinsRepeats { get; init; } = true;

    /// <summary>Whether the many small chains of a contig or a satellite read are dropped, or thinned, before they are joined.</summary>
    public bool DropsShadowedChains { get; init; } = true;

    /// <summary>Whether a chain of a seed or two is aligned only if a short extension from it gains.</summary>
    public bool ProbesSmallChains { get; init; } = true;
}
