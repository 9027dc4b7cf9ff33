namespace Blend.Platform;

/// <summary>How much of an index is worked on in memory at once. The rest lies in temporary files.</summary>
/// <param name="Bases">Memory is held to about what an index of so many bases takes.</param>
/// <param name="FilePrefix">How the paths of temporary files start, or null for the system's folder.</param>
internal sealed record MemoryLimit(long Bases = long.MaxValue, string? FilePrefix = null)
{
    /// <summary>Each part costs a pass over all seeds, so a tiny limit must not make thousands.</summary>
    public const int MaxParts = 64;

    /// <summary>Memory is also held to 1 / <c>FewestParts</c> of what the whole index takes, whatever its size.</summary>
    public int FewestParts { get; init; } = 1;

    public bool IsPassedBy(long totalBases) => totalBases > Bases || FewestParts > 1;

    public int PartsFor(long totalBases) => (int)Math.Min(MaxParts, Math.Max(FewestParts, ((totalBases - 1) / Bases) + 1));
}
