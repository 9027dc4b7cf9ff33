using Blend.Alignment;
using Blend.Chaining;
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

/// <summary>
/// One placement of an interval of a query: estimated from a chain, or aligned, which makes it a <i>segment</i>. Its place and its counts
/// come from one of those two, and cannot be set singly. Its role and MAPQ are given last. Workers reuse these objects from read to read.
/// </summary>
internal sealed class Hit
{
    /// <summary>From this length on, an indel is a structural variant and no sequencing error.</summary>
    public const int ShortestLongIndel = 50;

    private Cigar? _cigar;

    public int Target { get; private set; }

    public bool IsReverse { get; private set; }

    /// <summary>On the query as it was read, whichever strand matches.</summary>
    public int QueryStart { get; private set; }

    public int QueryEnd { get; private set; }

    public int TargetStart { get; private set; }

    public int TargetEnd { get; private set; }

    public int Matches { get; private set; }

    public int Columns { get; private set; }

    public int MappingQuality { get; set; }

    /// <summary>The hit that this one is secondary to, or null. In an all-vs-all run, a hit is its own parent.</summary>
    public Hit? Parent { get; set; }

    public bool IsInversion { get; set; }

    public SplitEnds Split { get; set; }

    /// <summary>The ts tag: '+' if the splice sites say that the query is the transcript's strand, '-' if not, or else 0.</summary>
    public char TranscriptStrand { get; private set; }

    /// <summary>The number of its candidate among the query's.</summary>
    public int ChainIndex { get; set; }

    public int AnchorCount { get; set; }

    /// <summary>On minimap2's scale.</summary>
    public int ChainScore { get; set; }

    /// <summary>What hits are ordered by: an estimate's chain score, or a segment's alignment score.</summary>
    public int Score { get; set; }

    /// <summary>Decides between hits of equal score, evenly over the copies of a repeat.</summary>
    public uint TieBreak { get; set; }

    public Suboptimal Suboptimal { get; set; }

    /// <summary>What <see cref="Evidence"/> has measured of its bases, if it had to.</summary>
    public Makeup? Makeup { get; set; }

    /// <summary>Estimated from the share of seeds that match. Set only without alignment.</summary>
    public double Divergence { get; set; }

    public bool IsAligned { get; private set; }

    public AlignmentSummary Summary { get; private set; }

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

    public bool HasLongIndel
    {
        get
        {
            foreach (CigarOp op in MayHaveLongIndel ? Cigar.Ops : [])
            {
                if (op is { Length: >= ShortestLongIndel, Kind: CigarKind.Insertion or CigarKind.Deletion })
                    return true;
            }
            return false;
        }
    }

    private bool MayHaveLongIndel => IsAligned && Summary.GapBases - Summary.GapOpens >= ShortestLongIndel - 1;

    /// <summary>The unaligned query bases before and after it, along the target.</summary>
    public (int Before, int After) Clips(int queryLength) =>
        IsReverse ? (queryLength - QueryEnd, QueryStart) : (QueryStart, queryLength - QueryEnd);

    /// <summary>Whether it shares any target bases with a range, on the same strand.</summary>
    public bool Meets(int target, bool isReverse, int start, int end) =>
        target == Target && isReverse == IsReverse && start < TargetEnd && end > TargetStart;

    public bool Meets(in Chain chain) => Meets(chain.Target, chain.IsReverse, chain.TargetStart, chain.TargetEnd);

    public bool Meets(Hit other) => Meets(other.Target, other.IsReverse, other.TargetStart, other.TargetEnd);

    /// <summary>The query bases that it shares with another; negative if they lie apart.</summary>
    public int Overlap(Hit other) => Query.Overlap(other.Query);

    /// <summary>Becomes the estimate of a chain.</summary>
    public Hit Estimate(in Chain chain, int chainIndex, int queryLength)
    {
        Place(chain.Target, chain.IsReverse, Interval.Of(chain, queryLength), new Interval(chain.TargetStart, chain.TargetEnd));
        Matches = chain.Matches;
        Columns = chain.Columns;
        AnchorCount = chain.AnchorCount;
        ChainIndex = chainIndex;
        ChainScore = chain.Score;
        Score = chain.Score;
        return this;
    }

    /// <summary>Becomes a segment, whose <see cref="Cigar"/> aligns these bases.</summary>
    public void Align(int target, bool isReverse, Interval query, Interval onTarget, in AlignmentSummary summary)
    {
        Place(target, isReverse, query, onTarget);
        IsAligned = true;
        Summary = summary;
        Score = summary.PeakScore;
        Matches = summary.Matches;
        Columns = summary.Matches + summary.Mismatches + summary.GapBases - summary.AmbiguousGapBases;
        Makeup = null;
    }

    /// <summary>Introns count in the alignment's score but not in the hit's, or a gene would lose to its processed pseudogenes.</summary>
    public void ChargeIntrons(int cost, char transcriptStrand)
    {
        Summary = Summary with { Score = Summary.Score - cost };
        TranscriptStrand = transcriptStrand;
    }

    /// <summary>
    /// Takes in the segment that its CIGAR now runs on through. The stronger of the two speaks for both until the counts are made anew.
    /// </summary>
    public void Absorb(Hit next)
    {
        Place(Target, IsReverse, Query.Spanning(next.Query), new Interval(TargetStart, next.TargetEnd));
        if (next.Score > Score)
        {
            InheritFrom(next);
            Summary = next.Summary;
            Matches = next.Matches;
            IsInversion = next.IsInversion;
        }
        Score += next.Score;
        AnchorCount += next.AnchorCount;
        ChainScore += next.ChainScore;
        Split = (Split & SplitEnds.Left) | (next.Split & SplitEnds.Right);
    }

    /// <summary>Makes an aligned piece stand as the whole that it was cut from does, with its share of the anchors.</summary>
    public void StandAsPartOf(Hit whole)
    {
        InheritFrom(whole);
        Parent = whole.Parent == whole ? this : whole.Parent;
        MappingQuality = whole.MappingQuality;
        Suboptimal = whole.Suboptimal;
        IsInversion = whole.IsInversion;
        TranscriptStrand = whole.TranscriptStrand;
        AnchorCount = (int)((long)whole.AnchorCount * QuerySpan / whole.QuerySpan);
        ChainScore = (int)((long)whole.ChainScore * QuerySpan / whole.QuerySpan);
        if (!whole.IsAligned)
            HideAlignment();
    }

    /// <summary>Makes a segment look like an estimate, for a run that writes no alignments.</summary>
    public void HideAlignment()
    {
        Divergence = GapCompressedDivergence;
        IsAligned = false;
    }

    public void MoveAlongTarget(int distance) =>
        Place(Target, IsReverse, Query, new Interval(TargetStart + distance, TargetEnd + distance));

    /// <summary>Takes the figures of those of a chain's anchors that it holds.</summary>
    /// <param name="anchors">Those anchors.</param>
    /// <param name="scoreScale">What puts the chain's score on minimap2's scale.</param>
    public void CountAnchors(ReadOnlySpan<Anchor> anchors, double scoreScale)
    {
        AnchorCount = anchors.Length;
        ChainScore = anchors.IsEmpty ? 0 : (int)Math.Round(scoreScale * (anchors[^1].Score - anchors[0].Score + anchors[0].Span));
    }

    /// <summary>Takes over what a segment shares with the estimate of its whole chain.</summary>
    public void InheritFrom(Hit whole)
    {
        ChainIndex = whole.ChainIndex;
        TieBreak = whole.TieBreak;
    }

    /// <summary>Refills a list with the query intervals of its long insertions.</summary>
    public void ListLongInsertions(List<Interval> insertions)
    {
        insertions.Clear();
        int at = 0;
        foreach (CigarOp op in MayHaveLongIndel ? Cigar.Ops : [])
        {
            if (op is { Length: >= ShortestLongIndel, Kind: CigarKind.Insertion })
                insertions.Add(IntervalAt(at, op.Length));
            at += op.QueryLength;
        }
    }

    /// <summary>The bases of an interval that it covers, less those that its long insertions pass over.</summary>
    public int AlignedWithin(Interval interval)
    {
        int bases = Math.Max(0, interval.Overlap(Query)), at = 0;
        foreach (CigarOp op in bases > 0 && MayHaveLongIndel ? Cigar.Ops : [])
        {
            if (op is { Length: >= ShortestLongIndel, Kind: CigarKind.Insertion })
                bases -= Math.Max(0, interval.Overlap(IntervalAt(at, op.Length)));
            at += op.QueryLength;
        }
        return bases;
    }

    /// <summary>The query interval of so many bases, which start so far into its alignment.</summary>
    public Interval IntervalAt(int offset, int length) => IsReverse
        ? new Interval(QueryEnd - offset - length, QueryEnd - offset)
        : new Interval(QueryStart + offset, QueryStart + offset + length);

    /// <summary>Whether its alignment pairs a query base, counted on its own strand, with a target base or one close by.</summary>
    public bool Passes(int queryAt, int targetAt, int queryLength) => targetAt >= TargetStart && targetAt < TargetEnd
        && Cigar.Passes(queryAt - Clips(queryLength).Before, targetAt - TargetStart);

    /// <summary>Forgets all but what the next user sets anyway.</summary>
    public Hit Reset()
    {
        Parent = null;
        IsInversion = false;
        IsAligned = false;
        Split = SplitEnds.None;
        Suboptimal = default;
        MappingQuality = 0;
        TranscriptStrand = default;
        Makeup = null;
        _cigar?.Clear();
        return this;
    }

    private void Place(int target, bool isReverse, Interval query, Interval onTarget)
    {
        Target = target;
        IsReverse = isReverse;
        (QueryStart, QueryEnd) = query;
        (TargetStart, TargetEnd) = onTarget;
    }
}

/// <summary>The other hits for a primary hit's query bases.</summary>
/// <param name="ChainScore">The best one's chain score: the s2 tag.</param>
/// <param name="Score">The best aligned one's score, or 0.</param>
/// <param name="CloseCount">How many are about as good as the primary.</param>
internal readonly record struct Suboptimal(int ChainScore, int Score, int CloseCount);
