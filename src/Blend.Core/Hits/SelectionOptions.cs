namespace Blend.Hits;

/// <summary>How hits divide into primary and secondary, and which secondaries are kept.</summary>
internal sealed record SelectionOptions
{
    /// <summary>A hit is secondary to a better one that overlaps this share of the shorter of them.</summary>
    public double MaskLevel { get; init; } = 0.5;

    /// <summary>The least share of its primary's chain score that a secondary needs.</summary>
    public double SecondaryRatio { get; init; } = 0.8;

    public int MaxSecondaries { get; init; } = 5;

    /// <summary>As in minimap2, a ratio of 0 turns selection off, the limit on their number too.</summary>
    public int MostSecondaries => SecondaryRatio == 0 ? int.MaxValue : MaxSecondaries;

    /// <summary>Whether query bases that only the worse hit explains are ignored in that decision.</summary>
    public bool HardMask { get; init; }

    /// <summary>A hit that alone explains more query bases than this is primary.</summary>
    public int MaskLength { get; init; } = int.MaxValue;

    /// <summary>Whether every chain is reported, none as primary.</summary>
    public bool KeepsAllChains { get; init; }

    /// <summary>The names of the targets that are alternative haplotypes of others.</summary>
    public IReadOnlyList<string> AltTargets { get; init; } = [];

    /// <summary>The share of its score that a hit on such a target loses when it is ranked.</summary>
    public double AltDrop { get; init; } = 0.15;

    /// <summary>Seeds the choice among equally good hits.</summary>
    public uint TieSeed { get; init; } = 11;

    /// <summary>Whether that choice also depends on the query's name.</summary>
    public bool TiesByName { get; init; } = true;
}
