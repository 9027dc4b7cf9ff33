using System.Text;
using Blend.Hits;
using Blend.Sequences;

namespace Blend;

/// <summary>Where a stretch of a query lies on a target: one line of PAF. Positions count from 0, and ends are exclusive.</summary>
public sealed class SequenceHit
{
    internal SequenceHit(string queryName, int queryLength, Hit hit, SequenceCatalog targets)
    {
        (QueryName, QueryLength, QueryStart, QueryEnd) = (queryName, queryLength, hit.QueryStart, hit.QueryEnd);
        (TargetName, TargetLength) = (Encoding.UTF8.GetString(targets.Name(hit.Target)), targets.Length(hit.Target));
        (TargetStart, TargetEnd, IsReverse, IsPrimary) = (hit.TargetStart, hit.TargetEnd, hit.IsReverse, !hit.IsSecondary);
        (Matches, Columns, MappingQuality, TranscriptStrand) = (hit.Matches, hit.Columns, hit.MappingQuality, TranscriptStrandOf(hit));
        if (hit.IsAligned)
            (Cigar, EditDistance, Score) = (hit.Cigar.ToString(), hit.EditDistance, hit.Summary.Score);
    }

    /// <summary>The query's name.</summary>
    public string QueryName { get; }

    /// <summary>The whole query's length.</summary>
    public int QueryLength { get; }

    /// <summary>The first base, on the query as it was given.</summary>
    public int QueryStart { get; }

    /// <summary>One past the last base, on the query as it was given.</summary>
    public int QueryEnd { get; }

    /// <summary>Whether the query's reverse complement is what matches.</summary>
    public bool IsReverse { get; }

    /// <summary>The target's name.</summary>
    public string TargetName { get; }

    /// <summary>The whole target's length.</summary>
    public int TargetLength { get; }

    /// <summary>The first base on the target.</summary>
    public int TargetStart { get; }

    /// <summary>One past the last base on the target.</summary>
    public int TargetEnd { get; }

    /// <summary>The matching bases; without alignment, those under matching seeds.</summary>
    public int Matches { get; }

    /// <summary>The alignment's columns, gaps included; without alignment, an estimate.</summary>
    public int Columns { get; }

    /// <summary>From 0 to 60. It is 0 for a secondary hit and for an overlap.</summary>
    public int MappingQuality { get; }

    /// <summary>Whether this is the best hit of its stretch of the query. A chimeric read has several; an overlap is never one.</summary>
    public bool IsPrimary { get; }

    /// <summary>The CIGAR along the target, without clips, or null without alignment.</summary>
    public string? Cigar { get; }

    /// <summary>Differing columns plus bases in gaps, or null without alignment.</summary>
    public int? EditDistance { get; }

    /// <summary>The alignment's score, or null without alignment.</summary>
    public int? Score { get; }

    /// <summary>For a spliced hit, 1 if the query is the transcript's strand and -1 if it is the other; 0 if that is not known.</summary>
    public int TranscriptStrand { get; }

    /// <summary>The short form of the cs tag, or null without <see cref="MapperOptions.DifferenceTags"/>.</summary>
    public string? CsTag { get; internal init; }

    /// <summary>SAM's MD tag, or null without <see cref="MapperOptions.DifferenceTags"/>.</summary>
    public string? MdTag { get; internal init; }

    /// <summary>The twelve columns of PAF.</summary>
    public override string ToString() => string.Join(
        '\t', QueryName, QueryLength, QueryStart, QueryEnd, IsReverse ? '-' : '+',
        TargetName, TargetLength, TargetStart, TargetEnd, Matches, Columns, MappingQuality);

    internal static int TranscriptStrandOf(Hit hit) => hit.TranscriptStrand switch { '+' => 1, '-' => -1, _ => 0 };
}
