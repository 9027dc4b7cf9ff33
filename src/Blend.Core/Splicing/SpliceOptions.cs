using Blend.Sequences;

namespace Blend.Splicing;

/// <summary>Which way round a query may be to its transcript.</summary>
internal enum TranscriptSense
{
    /// <summary>Splice signals are not looked at.</summary>
    Ignored,
    Forward,
    Reverse,
    Both,
}

/// <summary>How the bases at an intron's ends are priced.</summary>
internal enum SpliceModel
{
    /// <summary>One cost for whatever is not GT-AG.</summary>
    Flat,

    /// <summary>GC-AG and AT-AC cost less than other signals.</summary>
    Graded,
}

/// <summary>How introns are found. An intron costs the scoring's LongGapOpen, whatever its length, and what its two sites cost.</summary>
internal sealed record SpliceOptions
{
    /// <summary>An intron has room for its two signals.</summary>
    public const int MinIntron = 4;

    public bool IsOn { get; init; }

    public int MaxIntron { get; init; } = 200_000;

    public TranscriptSense Sense { get; init; }

    public SpliceModel Model { get; init; } = SpliceModel.Graded;

    /// <summary>In the flat model, the cost of a donor that is not GT or an acceptor that is not AG.</summary>
    public int NonCanonicalCost { get; init; }

    /// <summary>Whether GT is expected before a purine, and AG after a pyrimidine.</summary>
    public bool ScoresFlanks { get; init; } = true;

    /// <summary>The matching bases that a first or last exon needs beyond the natural logarithm of its intron's length.</summary>
    public int TerminalExonCost { get; init; } = 2;

    /// <summary>The <see cref="Site"/>s of annotated introns.</summary>
    public PositionTable? KnownSites { get; init; }

    public int KnownSiteBonus { get; init; } = 9;

    /// <summary><see cref="Site"/>s with scores from an outside model.</summary>
    public PositionTable? ScoredSites { get; init; }

    public double SiteScoreScale { get; init; } = 0.7;

    /// <summary>With <see cref="ScoredSites"/>, the cost of a site that is not among them.</summary>
    public int UnscoredSiteCost { get; init; } = 5;

    /// <summary>Annotated introns that a query's clipped end may jump: at each of their ends, the other end.</summary>
    public PositionTable? Jumps { get; init; }

    /// <summary>The same from a first pass over the reads. They count where <see cref="Jumps"/> has no answer.</summary>
    public PositionTable? FirstPassJumps { get; init; }

    /// <summary>The fewest bases that must match beyond a jump.</summary>
    public int MinJumpMatch { get; init; } = 3;

    /// <summary>A line for each file of splice sites that names none of the targets.</summary>
    public IEnumerable<string> Warnings(SequenceCatalog catalog) =>
        new[] { KnownSites, ScoredSites, Jumps, FirstPassJumps }
            .Where(table => table is not null && table.IsForeignTo(catalog))
            .Select(table => $"{table!.Source}: it has no site on any sequence of the reference");
}
