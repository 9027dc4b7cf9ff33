namespace Blend.ShortReads;

/// <summary>The kind of short read that a run expects.</summary>
internal enum ShortReadKind
{
    None,

    /// <summary>Genomic reads, which are placed by a vote on diagonals in place of chaining.</summary>
    Dna,

    /// <summary>Reads of transcripts, which are chained unless they lie within one exon.</summary>
    Rna,
}

/// <summary>How much one mate's placement says about the other's.</summary>
internal enum Pairing
{
    /// <summary>Nothing, and no pair is marked as proper.</summary>
    None,

    /// <summary>Each mate is searched for alone, and the pair is chosen among their hits.</summary>
    Weak,

    /// <summary>Each mate is also searched for beside the other's hits.</summary>
    Strong,
}

/// <summary>How short reads, single or paired, are mapped.</summary>
internal sealed record ShortReadOptions
{
    /// <summary>Mates are paired, whichever mapper finds their hits.</summary>
    public static ShortReadOptions Paired { get; } = new() { ReadsMates = true };

    public ShortReadKind Kind { get; init; }

    /// <summary>Whether two query files, or neighbours of one name in a single file, are mates.</summary>
    public bool ReadsMates { get; init; }

    public Pairing Pairing { get; init; } = Pairing.Strong;

    /// <summary>The longest fragment of a proper pair, unless the gap between its mates is one that a chain may have.</summary>
    public int MaxFragment { get; init; } = 800;
}
