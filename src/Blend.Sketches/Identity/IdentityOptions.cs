namespace Blend.Sketches.Identity;

internal enum MappingFilter
{
    /// <summary>The best mappings of each stretch of the query.</summary>
    BestHit,

    /// <summary>Of those, the best for each stretch of the target.</summary>
    OneToOne,

    None,
}

/// <summary>Which places are sought for a segment.</summary>
internal sealed record SearchOptions
{
    public double LeastIdentity { get; init; } = 0.85;

    /// <summary>Whether to drop a segment that falls short of the least identity, even by no more than sampling error.</summary>
    public bool IsStrict { get; init; }

    /// <summary>A segment is passed over unless this share of its k-mers are distinct.</summary>
    public double LeastComplexity { get; init; }

    public MappingFilter Filter { get; init; }

    /// <summary>The mappings that a filter keeps for one stretch.</summary>
    public int Kept { get; init; } = 1;

    public bool UsesOverlapFilter { get; init; } = true;

    /// <summary>How far below the best identity a place is still scored, as a fraction.</summary>
    public double IdentitySlack { get; init; }

    /// <summary>How sure the first stage must be that a place is not within the slack, to discard it.</summary>
    public double Confidence { get; init; } = 0.999;

    /// <summary>The most index entries that a segment visits, for each k-mer of a sketch.</summary>
    public int VisitsPerKmer { get; init; } = 64;
}

/// <summary>How a query's segments become mappings.</summary>
internal sealed record MergeOptions
{
    public bool Merges { get; init; } = true;

    /// <summary>Whether a query may be mapped in parts. If not, each mapping spans all of it.</summary>
    public bool Splits { get; init; } = true;

    /// <summary>The longest gap between merged segments, on either sequence. Null for a segment, or a fifth in a summary.</summary>
    public int? LongestGap { get; init; }

    /// <summary>Mappings that span less of the query are dropped.</summary>
    public int ShortestMapping { get; init; }
}

/// <summary>What a comparison of whole files reports.</summary>
internal sealed record SummaryOptions
{
    /// <summary>Species of one family are about this far apart, and little of a genome aligns to one that is further.</summary>
    public const double LeastIdentity = 0.8;

    /// <summary>Below this aligned fraction, an identity would be that of the best conserved genes alone, and is not given.</summary>
    public double LeastFraction { get; init; } = 0.15;

    /// <summary>
    /// A group of references, which are in memory together, is closed at this many minmer intervals: about 600 MB, or thirty bacteria.
    /// That is enough for sketching the queries again to cost little beside the search.
    /// </summary>
    public long GroupIntervals { get; init; } = 20_000_000;

    /// <summary>Where the identities go as a matrix, or null.</summary>
    public string? MatrixPath { get; init; }
}
