namespace Blend.Hits;

/// <summary>What <see cref="Evidence"/> expects of a read that belongs to the reference.</summary>
internal sealed record EvidenceOptions
{
    /// <summary>The most mismatches for each aligned base that need no explaining: variants, and errors of an accurate read.</summary>
    public double MismatchRate { get; init; } = 0.02;

    /// <summary>The same for differences of any kind. It serves hits without alignment, whose mismatches are not told from gaps.</summary>
    public double ErrorRate { get; init; } = 0.065;

    /// <summary>Whether the reads are short genomic ones, which have weights of their own.</summary>
    public bool IsForShortReads { get; init; }

    /// <summary>Whether reads may be far from the reference or match in part, so that neither counts against a hit.</summary>
    public bool IsSensitive { get; init; }
}
