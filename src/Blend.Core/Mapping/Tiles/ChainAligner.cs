using Blend.Chaining;
using Blend.Hits;
using Blend.Indexing;
using Blend.Mapping.Search;
using Blend.Platform;

namespace Blend.Mapping.Tiles;

/// <summary>
/// Turns a chain into alignments. The chain is reduced to cuts, points that the alignment must pass through, and the tiles between them
/// are aligned one by one. Where the score falls too far, the chain breaks into pieces. One instance serves one thread.
/// </summary>
internal abstract class ChainAligner(SearchOptions options, Reference reference)
{
    /// <summary>An extension may have run so far past a breakpoint by chance, and the piece beyond may claim those bases too.</summary>
    protected const int Overrun = 16;

    private readonly Stack<Part> _parts = new();
    private int _selfTarget;

    /// <summary>Holds the query.</summary>
    public StrandSource Source { get; } = new(reference);

    protected SearchOptions Options => options;

    /// <summary>Sets the query whose chains are aligned next.</summary>
    /// <param name="letters">Its bases.</param>
    /// <param name="selfTarget">The target that is the query itself, if its main diagonal is to be avoided; or -1.</param>
    public void Load(ReadOnlySpan<byte> letters, int selfTarget)
    {
        Source.Load(letters);
        _selfTarget = selfTarget;
    }

    /// <summary>
    /// Whether a segment passes <c>-m</c>, <c>-n</c> and <c>-s</c>. minimap2's chains have an anchor for about ten matching bases, and
    /// <c>-n</c> keeps that meaning under sparser seeds. The flanks of an inversion vouch for it, so it needs only half the score.
    /// </summary>
    public bool IsGoodEnough(Hit segment) => segment.Matches >= Math.Max(1, options.Chains.MinScore)
        && (segment.IsInversion ? 2 : 1) * segment.Summary.PeakScore >= options.Alignment.MinPeakScore
        && Math.Max(segment.AnchorCount, segment.Matches / 10) >= options.Chains.MinAnchors;

    /// <summary>Adds the segments of an estimate's chain to the list, however weak.</summary>
    /// <param name="within">The part of the query that they may take.</param>
    public void Align(Hit chained, ChainSet set, Interval within, HitPool pool, List<Hit> aligned)
    {
        Span<Anchor> anchors = set.AnchorsOf(set.Chains[chained.ChainIndex]);
        double scoreScale = (double)chained.ChainScore / Math.Max(1, set.Chains[chained.ChainIndex].Score);
        _parts.Push(new Part(0, anchors.Length, within.Widened(Overrun, Source.QueryLength).On(chained.IsReverse, Source.QueryLength)));
        while (_parts.TryPop(out Part part))
            AlignPart(chained, anchors, scoreScale, part, pool, aligned);
    }

    /// <summary>Fetches the target under some anchors into <see cref="Source"/>, and gives their cuts in order, at least one.</summary>
    protected abstract ReadOnlySpan<Cut> ChooseCuts(Hit chained, ReadOnlySpan<Anchor> anchors);

    /// <summary>Aligns from the first cut until the last, or until a tile breaks, and extends the ends. Returns the cuts passed.</summary>
    /// <param name="bounds">The query bases that it may take, on the chain's strand.</param>
    protected abstract int AlignPiece(Hit piece, in Strands strands, ReadOnlySpan<Cut> cuts, Interval bounds);

    /// <summary>An alignment of the bases that two pieces of a chain leave out between them, or null.</summary>
    protected virtual Hit? AlignBetween(Hit before, Hit after, in Strands strands, HitPool pool) => null;

    private void AlignPart(Hit chained, ReadOnlySpan<Anchor> all, double scoreScale, Part part, HitPool pool, List<Hit> aligned)
    {
        ReadOnlySpan<Anchor> anchors = all[part.First..part.End];
        ReadOnlySpan<Cut> cuts = ChooseCuts(chained, anchors);
        Strands strands = Source.Fetched;
        Interval bounds = part.Bounds;
        if (chained.Target == _selfTarget && !chained.IsReverse)
        {
            // Extensions no longer than the distance to the main diagonal cannot gain by jumping onto it.
            int reach = Math.Abs(anchors[0].Diagonal);
            bounds = new Interval(Math.Max(bounds.Start, cuts[0].Query - reach), Math.Min(bounds.End, cuts[^1].Query + reach));
        }
        Hit? previous = null;
        for (bool isFirst = part.First == 0; !cuts.IsEmpty; isFirst = false)
        {
            Hit piece = pool.Next();
            piece.InheritFrom(chained);
            cuts = cuts[AlignPiece(piece, strands, cuts, bounds)..];
            Interval covered = piece.Query.On(piece.IsReverse, Source.QueryLength);
            Defer(all, part, new Interval(bounds.Start, covered.Start));
            bounds = bounds with { Start = covered.End };
            bool isLast = cuts.IsEmpty && part.End == all.Length;
            piece.Split = (isFirst ? SplitEnds.None : SplitEnds.Left) | (isLast ? SplitEnds.None : SplitEnds.Right);
            // A fuzzy seed's last bases need not match, so its anchor may end just past the alignment.
            Range held = Anchor.CountEndingBy(anchors, covered.Start)..Anchor.CountEndingBy(anchors, covered.End + (Overrun / 2));
            piece.CountAnchors(anchors[held], scoreScale);
            if (IsGoodEnough(piece))
            {
                if (previous is not null && AlignBetween(previous, piece, strands, pool) is { } between && IsGoodEnough(between))
                    aligned.Add(between);
                previous = piece;
            }
            if (piece.Cigar.Count > 0)
                aligned.Add(piece);
        }
        Defer(all, part, bounds);
    }

    // Anchors that lie wholly in bases that the pieces left out are a part of their own, which is smaller and so ends.
    // A spliced chain's are exons that were judged to be chance.
    private void Defer(ReadOnlySpan<Anchor> all, Part part, Interval left)
    {
        ReadOnlySpan<Anchor> anchors = all[part.First..part.End];
        int first = Sorted.CountWhile(anchors, left.Start, static (anchor, start) => anchor.QueryEnd - anchor.Span < start);
        int count = Anchor.CountEndingBy(anchors, left.End) - first;
        if (count >= Math.Max(2, options.Chains.MinAnchors) && count < anchors.Length && options.MaxIntron == 0)
            _parts.Push(new Part(part.First + first, part.First + first + count, left));
    }

    /// <summary>A range of a chain's anchors, and the query bases, on the chain's strand, that their alignment may take.</summary>
    private readonly record struct Part(int First, int End, Interval Bounds);
}
