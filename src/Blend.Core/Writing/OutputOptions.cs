using Blend.Compression;
using Blend.Sam;

namespace Blend.Writing;

internal enum OutputFormat
{
    Paf,
    Sam,

    /// <summary>The introns alone, as BED.</summary>
    Junctions,
}

/// <summary>The form of the cs tag.</summary>
internal enum DifferenceForm
{
    None,
    Short,
    Long,

    /// <summary>The ds tag: the short form, with brackets around the bases of an indel that could lie elsewhere.</summary>
    WithUncertainty,
    LongWithUncertainty,
}

/// <summary>What the records hold.</summary>
internal sealed record OutputOptions
{
    public OutputFormat Format { get; init; }

    /// <summary>Whether PAF carries the cg tag.</summary>
    public bool PafCigar { get; init; }

    public DifferenceForm Differences { get; init; }

    public bool MismatchString { get; init; }

    /// <summary>Whether a CIGAR has = and X in place of M.</summary>
    public bool ExplicitMatches { get; init; }

    /// <summary>Whether a CIGAR that is too long for BAM moves to the CG tag.</summary>
    public bool LongCigarInTag { get; init; }

    public bool SoftClipSupplementary { get; init; }

    public bool Secondaries { get; init; } = true;

    /// <summary>Whether PAF has a line for a query without hits.</summary>
    public bool PafUnmapped { get; init; }

    /// <summary>Whether PAF adds /1 and /2 to the names of mates that have no such ending.</summary>
    public bool NumbersMates { get; init; }

    /// <summary>Whether the primary records of a pair have the tags of <c>samtools fixmate -m</c>.</summary>
    public bool MateTags { get; init; }

    /// <summary>The ID of Blend's @PG line.</summary>
    public string ProgramId { get; init; } = "blend";

    /// <summary>Whether SAM has a record for a query without hits.</summary>
    public bool SamUnmapped { get; init; } = true;

    /// <summary>Whether a secondary SAM record carries its aligned bases.</summary>
    public bool SecondaryBases { get; init; }

    public bool Qualities { get; init; } = true;

    /// <summary>Whether a query's comment follows its tags.</summary>
    public bool Comments { get; init; }

    public ReadGroup? ReadGroup { get; init; }

    /// <summary>Whether SAM records are stored as BAM whatever the output is called.</summary>
    public bool Bam { get; init; }

    /// <summary>Whether the output is BAM in order of position, with an index.</summary>
    public bool Sorts { get; init; }

    /// <summary>About the most bytes that sorting holds in memory.</summary>
    public long SortMemory { get; init; } = 500_000_000;

    public int CompressLevel { get; init; } = BgzfDeflater.UsualLevel;

    public bool NeedsAlignment => Format != OutputFormat.Paf || PafCigar || Differences != DifferenceForm.None || MismatchString;

    /// <summary>Whether the output is BAM, or CRAM that is made from it, when it goes to this path. Null is standard output.</summary>
    public bool IsBamAt(string? path) => Bam || Sorts || Path.GetExtension(path)?.ToLowerInvariant() is ".bam" or ".cram";

    public bool IsCramAt(string? path) => !Bam && Path.GetExtension(path)?.ToLowerInvariant() is ".cram";
}
