using Blend.Alignment;
using Blend.Sequences;

namespace Blend.Hits;

/// <summary>The ends of a hit at which its chain was cut, as in the zd tag. Left and right are on the target.</summary>
[Flags]
internal enum SplitEnds
{
    None = 0,
    Right = 1,
    Left = 2,
}

/// <summary>One placement of an interval of a query. Workers reuse these objects from read to read.</summary>
internal sealed class Hit
{
    private Cigar? _cigar;

    public int Target { get; set; }

    public bool IsReverse { get; set; }

    /// <summary>On the query as it was read, whichever strand matches.</summary>
    public int QueryStart { get; set; }

    public int QueryEnd { get; set; }

    public int TargetStart { get; set; }

    public int TargetEnd { get; set; }

    public int Matches { get; set; }

    public int Columns { get; set; }

    public int MappingQuality { get; set; }

    /// <summary>The hit that this one is secondary to, or null. In an all-vs-all run, a hit is its own parent.</summary>
    public Hit? Parent { get; set; }

    public bool IsInversion { get; set; }

    public SplitEnds Split { get; set; }

    /// <summary>The ts tag: '+' if the splice sites say that the query is the transcript's strand, '-' if not, or else 0.</summary>
    public char TranscriptStrand { get; set; }

    /// <summary>The number of its chain among the query's.</summary>
    public int ChainIndex { get; set; }

    public int AnchorCount { get; set; }

    public int ChainScore { get; set; }

    /// <summary>The chain's score before any split.</summary>
    public int WholeChainScore { get; set; }

    /// <summary>The score by which hits are ordered: the chain's, and once aligned the alignment's.</summary>
    public int Score { get; set; }

    /// <summary>Decides between hits of equal rank, evenly over the copies of a repeat.</summary>
    public uint TieBreak { get; set; }

    public Suboptimal Suboptimal { get; set; }

    /// <summary>For a piece that a second search found: the share of its bases whose other places are too many to be known.</summary>
    public double RepeatShare { get; set; }

    /// <summary>Estimated from the share of seeds that match. Set only without alignment.</summary>
    public double Divergence { get; set; }

    public bool IsAligned { get; set; }

    public AlignmentSummary Summary { get; set; }

    /// <summary>Along the target, without clips.</summary>
    public Cigar Cigar => _cigar ??= new Cigar();

    public bool IsSecondary => Parent is not null;

    /// <summary>Whether it is secondary to another hit, and so left out by <c>--secondary=no</c>.</summary>
    public bool HasBetter => Parent is not null && Parent != this;

    public Interval Query => new(QueryStart, QueryEnd);

    public int QuerySpan => QueryEnd - QueryStart;

    public int TargetSpan => TargetEnd - TargetStart;

    /// <summary>The NM tag: columns that differ or are ambiguous, and bases in gaps.</summary>
    public int EditDistance => Summary.Mismatches + Summary.GapBases + Summary.AmbiguousBases - Summary.AmbiguousGapBases;

    /// <summary>The de tag: the differences of <see cref="EditDistance"/>, with a gap of any length counted as one.</summary>
    public double GapCompressedDivergence =>
        1 - ((double)Summary.Matches / Math.Max(1, Summary.Matches + EditDistance - Summary.GapBases + Summary.GapOpens));

    /// <summary>The unaligned query bases before and after it, along the target.</summary>
    public (int Before, int After) Clips(int queryLength) =>
        IsReverse ? (queryLength - QueryEnd, QueryStart) : (QueryStart, queryLength - QueryEnd);

    /// <summary>Takes over what an aligned piece shares with the hit of its whole chain.</summary>
    public void InheritFrom(Hit whole) =>
        (Target, ChainIndex, WholeChainScore, TieBreak, Suboptimal) =
            (whole.Target, whole.ChainIndex, whole.WholeChainScore, whole.TieBreak, whole.Suboptimal);

    /// <summary>Takes the figures of a second chain that leads to the same alignment, if that has more anchors.</summary>
    public void Reinforce(Hit chained)
    {
        if (chained.AnchorCount > AnchorCount && WholeChainScore <= chained.ChainScore)
            (AnchorCount, ChainScore, WholeChainScore, Suboptimal) =
                (chained.AnchorCount, chained.ChainScore, chained.ChainScore, chained.Suboptimal);
    }

    /// <summary>Adds the figures of a piece that now continues it. The stronger of the two speaks for both against rivals.</summary>
    public void Absorb(Hit next)
    {
        if (next.Score > Score)
        {
            InheritFrom(next);
            (Summary, Matches, RepeatShare, IsInversion) = (next.Summary, next.Matches, next.RepeatShare, next.IsInversion);
        }
        (Score, AnchorCount, ChainScore) = (Score + next.Score, AnchorCount + next.AnchorCount, ChainScore + next.ChainScore);
        WholeChainScore = Math.Max(WholeChainScore, ChainScore);
        Split = (Split & SplitEnds.Left) | (next.Split & SplitEnds.Right);
    }

    /// <summary>The bases of an interval that it covers, less those that its long insertions pass over.</summary>
    public int AlignedWithin(Interval interval)
    {
        const int ShortestLongInsertion = 50;
        int bases = Math.Max(0, interval.Overlap(Query)), at = 0;
        if (!IsAligned || bases == 0 || Summary.GapBases - Summary.GapOpens < ShortestLongInsertion - 1)
            return bases;
        foreach (CigarOp op in Cigar.Ops)
        {
            if (op.Length >= ShortestLongInsertion && op.Kind == CigarKind.Insertion)
            {
                int start = IsReverse ? QueryEnd - at - op.Length : QueryStart + at;
                bases -= Math.Max(0, interval.Overlap(new Interval(start, start + op.Length)));
            }
            at += op.QueryLength;
        }
        return bases;
    }

    /// <summary>Whether its alignment pairs a query base, counted on its own strand, with a target base or one close by.</summary>
    public bool Passes(int queryAt, int targetAt, int queryLength) => targetAt >= TargetStart && targetAt < TargetEnd
        && Cigar.Passes(queryAt - Clips(queryLength).Before, targetAt - TargetStart);

    /// <summary>Forgets all but what the next user sets anyway.</summary>
    public Hit Reset()
    {
        (Parent, IsInversion, IsAligned, Split, Suboptimal, MappingQuality) = (null, false, false, SplitEnds.None, default, 0);
        (TranscriptStrand, RepeatShare) = (default, 0);
        _cigar?.Clear();
        return this;
    }
}

/// <summary>The competition that a primary hit has for its interval of the query.</summary>
/// <param name="ChainScore">The best rival's chain score: the s2 tag.</param>
/// <param name="Score">The best aligned rival's rank, or 0.</param>
/// <param name="CloseCount">How many rivals are about as good as the hit.</param>
internal readonly record struct Suboptimal(int ChainScore, int Score, int CloseCount);

/// <summary>A query and its hits, best first.</summary>
/// <param name="repeatLength">The query bases under seeds that were too frequent to use.</param>
internal readonly ref struct MappedRead(SequenceRecord record, ReadOnlySpan<Hit> hits, int repeatLength)
{
    public SequenceRecord Record { get; } = record;

    public ReadOnlySpan<Hit> Hits { get; } = hits;

    public int RepeatLength { get; } = repeatLength;

    /// <summary>The hit of its primary record, or null if it is unmapped.</summary>
    public Hit? Primary => Hits.IsEmpty ? null : Hits[0];

    /// <summary>Null for a single read.</summary>
    public MateLink? Mate { get; init; }
}

/// <summary>What the records of a paired read say about the pair.</summary>
/// <param name="IsSecond">Whether the read itself is the second of the two.</param>
/// <param name="Hit">The other read's primary hit, or null if it is unmapped.</param>
/// <param name="IsProper">Whether the two primary hits face each other from near enough.</param>
internal readonly record struct MateLink(bool IsSecond, Hit? Hit, bool IsProper);

/// <summary>Two mates, each linked to the other.</summary>
internal readonly ref struct MappedPair(MappedRead first, MappedRead second, bool isProper)
{
    public MappedRead First { get; } = first with { Mate = new MateLink(false, second.Primary, isProper) };

    public MappedRead Second { get; } = second with { Mate = new MateLink(true, first.Primary, isProper) };
}
