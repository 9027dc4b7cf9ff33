using Blend.Alignment;
using Blend.Chaining;
using Blend.Hits;
using Blend.Indexing;
using Blend.Pipeline;
using Blend.Platform;
using Blend.Sequences;

namespace Blend.Mapping.Tiles;

/// <summary>
/// Aligns a chain tile by tile and extends its ends. Where the score falls too far the chain is cut into pieces. Anchors that no piece
/// reaches are aligned in their turn, and an inversion between two pieces becomes a hit of its own. One instance serves one thread.
/// </summary>
internal sealed class ChainAligner : IChainAligner
{
    // An extension may have run so far past a breakpoint by chance, and the piece beyond may claim those bases too.
    private const int Overrun = 16;

    private readonly AlignmentOptions _options;
    private readonly ChainOptions _chains;
    private readonly CutPoints _cutPoints;
    private readonly SharedTileWalker _shared;
    private readonly Stack<Part> _parts = new();
    private readonly bool _seeksInversions;
    private int _selfTarget;

    public ChainAligner(AlignmentOptions options, ChainOptions chains, StrandChoice strands, Reference reference, ThreadBudget threads)
    {
        (_options, _chains, Source) = (options, chains, new StrandSource(reference));
        _seeksInversions = strands == StrandChoice.Both;
        _cutPoints = new CutPoints(_chains, _options.TileLength, _options.TrimsChainEnds);
        Walker = new TileWalker(_options, _chains);
        _shared = new SharedTileWalker(options, chains, Source, threads);
    }

    public StrandSource Source { get; }

    public TileWalker Walker { get; }

    public void Load(ReadOnlySpan<byte> letters, int selfTarget)
    {
        Source.Load(letters);
        _selfTarget = selfTarget;
    }

    public bool IsGoodEnough(Hit segment) => segment.IsGoodEnough(_chains, _options);

    /// <summary>Brings a hit's counts and scores up to date with its CIGAR and its start.</summary>
    public void Refinish(Hit hit) => Source.Fetch(hit.Target, hit.IsReverse, hit.TargetStart, hit.TargetEnd)
        .Finish(hit, hit.Clips(Source.QueryLength).Before, 0, _options.Scoring);

    public void Align(Hit chained, ChainSet set, Interval within, HitPool pool, List<Hit> aligned)
    {
        Span<Anchor> anchors = set.AnchorsOf(set.Chains[chained.ChainIndex]);
        double scoreScale = (double)chained.ChainScore / Math.Max(1, set.Chains[chained.ChainIndex].Score);
        _parts.Push(new Part(0, anchors.Length, within.Widened(Overrun, Source.QueryLength).On(chained.IsReverse, Source.QueryLength)));
        while (_parts.TryPop(out Part part))
            AlignAnchors(chained, anchors, scoreScale, part, pool, aligned);
    }

    private void AlignAnchors(Hit chained, ReadOnlySpan<Anchor> all, double scoreScale, Part part, HitPool pool, List<Hit> aligned)
    {
        ReadOnlySpan<Anchor> anchors = all[part.First..part.End], trusted = anchors[_cutPoints.Trusted(anchors)];
        Strands strands = Fetch(chained, trusted);
        Span<Cut> cuts = _cutPoints.Choose(trusted, strands);
        _shared.TryAlignAhead(cuts);

        Interval bounds = part.Bounds;
        if (chained.Target == _selfTarget && !chained.IsReverse)
        {
            // Extensions no longer than the distance to the main diagonal cannot gain by jumping onto it.
            int reach = Math.Abs(anchors[0].Diagonal);
            bounds = new Interval(Math.Max(bounds.Start, cuts[0].Query - reach), Math.Min(bounds.End, cuts[^1].Query + reach));
        }
        Hit? previous = null;
        for (bool isFirst = true; !cuts.IsEmpty; isFirst = false)
        {
            Hit piece = pool.Next();
            piece.InheritFrom(chained);
            int used = AlignPiece(piece, strands, cuts, bounds);
            Interval covered = piece.Query.On(piece.IsReverse, Source.QueryLength);
            Defer(all, part, new Interval(bounds.Start, covered.Start));
            bounds = bounds with { Start = covered.End };
            piece.Split = SplitsOf(part, isFirst, used == cuts.Length, all.Length);
            // A fuzzy seed's last bases need not match, so its anchor may end just past the alignment.
            Range held = Anchor.CountEndingBy(anchors, covered.Start)..Anchor.CountEndingBy(anchors, covered.End + (Overrun / 2));
            piece.CountAnchors(anchors[held], scoreScale);
            if (IsGoodEnough(piece))
            {
                if (previous is not null && _seeksInversions)
                    AddInversion(previous, piece, strands, pool, aligned);
                aligned.Add(previous = piece);
            }
            else if (piece.Cigar.Count > 0)
            {
                aligned.Add(piece);
            }
            cuts = cuts[used..];
        }
        Defer(all, part, bounds);
    }

    private static SplitEnds SplitsOf(Part part, bool isFirst, bool isLast, int anchorCount) =>
        (isFirst && part.First == 0 ? SplitEnds.None : SplitEnds.Left)
        | (isLast && part.End == anchorCount ? SplitEnds.None : SplitEnds.Right);

    // Anchors that lie wholly in a stretch that the pieces left out are a part of their own, which is smaller and so ends.
    private void Defer(ReadOnlySpan<Anchor> all, Part part, Interval left)
    {
        ReadOnlySpan<Anchor> anchors = all[part.First..part.End];
        int first = Sorted.CountWhile(anchors, left.Start, static (anchor, start) => anchor.QueryEnd - anchor.Span < start);
        int count = Anchor.CountEndingBy(anchors, left.End) - first;
        if (count >= Math.Max(2, _chains.MinAnchors) && count < anchors.Length)
            _parts.Push(new Part(part.First + first, part.First + first + count, left));
    }

    private Strands Fetch(Hit chained, ReadOnlySpan<Anchor> anchors)
    {
        // The extensions start from cuts, which may lie some way inside the chain.
        int slack = 2 * _chains.Bandwidth;
        int from = anchors[0].TargetEnd - Walker.Extender.TargetReach(anchors[0].QueryEnd + slack);
        long to = (long)anchors[^1].TargetEnd + Walker.Extender.TargetReach(Source.QueryLength - anchors[^1].QueryEnd + slack);
        return Source.Fetch(chained.Target, chained.IsReverse, from, to);
    }

    // Aligns from the first cut until the last, or until a tile breaks. Returns the number of cuts passed.
    private int AlignPiece(Hit piece, in Strands strands, ReadOnlySpan<Cut> cuts, Interval bounds)
    {
        ReadOnlySpan<byte> query = strands.Query, target = strands.Target;
        (Cut first, Cut last) = (cuts[0], cuts[^1]);
        Extension left = Walker.Extender.Left(query[Math.Min(bounds.Start, first.Query)..first.Query], target[..first.Target], piece.Cigar);
        int used = _shared.IsAhead ? _shared.Walk(piece.Cigar) : Walker.Walk(strands, cuts, piece.Cigar);
        if (used == cuts.Length)
            Walker.Extender.Right(query[last.Query..Math.Max(bounds.End, last.Query)], target[last.Target..], piece.Cigar);
        strands.Finish(piece, first.Query - left.QueryLength, first.Target - left.TargetLength, _options.Scoring);
        return used;
    }

    // The inversion that minimap2 tags tp:A:I: the bases that a cut left out of both sequences, aligned on the other strand. It needs no
    // seed and no search of holes, so overlaps have it too.
    private void AddInversion(Hit before, Hit after, in Strands strands, HitPool pool, List<Hit> aligned)
    {
        // The hole, on the strand opposite to the chain's.
        int from = after.Clips(Source.QueryLength).After + after.QuerySpan, to = before.Clips(Source.QueryLength).After;
        int targetFrom = before.TargetEnd - strands.Origin, targetTo = after.TargetStart - strands.Origin;
        if (Math.Min(to - from, targetTo - targetFrom) < _chains.MinScore || Math.Max(to - from, targetTo - targetFrom) > _chains.MaxGap)
            return;
        (from, to) = new Interval(from, to).Widened(Overrun, Source.QueryLength);
        (targetFrom, targetTo) = new Interval(targetFrom, targetTo).Widened(Overrun, strands.Target.Length);
        Hit hit = pool.Next();
        if (!Walker.Finder.TryAlign(strands.Opposite[from..to], strands.Target[targetFrom..targetTo], hit.Cigar, out int queryStart,
            out int targetStart, out _))
            return;
        hit.InheritFrom(before);
        hit.IsInversion = true;
        hit.CountAnchors([], 0);
        strands.Flipped.Finish(hit, from + queryStart, targetFrom + targetStart, _options.Scoring);
        if (IsGoodEnough(hit))
            aligned.Add(hit);
    }

    /// <summary>A range of a chain's anchors, and the stretch of the query, on the chain's strand, that their alignment may take.</summary>
    private readonly record struct Part(int First, int End, Interval Bounds);
}
