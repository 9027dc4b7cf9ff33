namespace Blend.Alignment;

/// <summary>How a chain becomes alignments.</summary>
internal sealed record AlignmentOptions
{
    public Scoring Scoring { get; init; } = new();

    /// <summary>The fall in score at which an alignment is cut.</summary>
    public int ZDrop { get; init; } = 400;

    /// <summary>The smaller fall that cuts an alignment if it is an inversion.</summary>
    public int InversionZDrop { get; init; } = 200;

    /// <summary>The least peak score of an alignment that is reported.</summary>
    public int MinPeakScore { get; init; } = 80;

    /// <summary>What reaching the end of the query is worth to an extension.</summary>
    public int EndBonus { get; init; }

    /// <summary>Whether anchors at a chain's ends that look like chance matches are passed over.</summary>
    public bool TrimsChainEnds { get; init; } = true;

    /// <summary>The least distance between the points that an alignment is made to pass through.</summary>
    public int TileLength { get; init; } = 120;

    /// <summary>An alignment is cut rather than fill a larger matrix.</summary>
    public long MaxCells { get; init; } = 100_000_000;
}
