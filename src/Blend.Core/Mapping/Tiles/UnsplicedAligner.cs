using Blend.Alignment;
using Blend.Chaining;
using Blend.Hits;
using Blend.Indexing;
using Blend.Mapping.Search;
using Blend.Pipeline;

namespace Blend.Mapping.Tiles;

/// <summary>Aligns the chain of a genomic read or a contig. An inversion between two pieces becomes a hit of its own.</summary>
internal sealed class UnsplicedAligner(SearchOptions options, Reference reference, ThreadBudget threads) : ChainAligner(options, reference)
{
    private readonly CutPoints _cutPoints = new(options.Chains, options.Alignment.TileLength, options.Alignment.TrimsChainEnds);
    private readonly SharedTileWalker _shared = new(options, threads);

    public TileWalker Walker { get; } = new(options);

    /// <summary>Brings a hit's counts and scores up to date with its CIGAR and its start.</summary>
    public void Refinish(Hit hit) => Source.Fetch(hit.Target, hit.IsReverse, hit.TargetStart, hit.TargetEnd)
        .Finish(hit, hit.Clips(Source.QueryLength).Before, 0, Options.Alignment.Scoring);

    protected override ReadOnlySpan<Cut> ChooseCuts(Hit chained, ReadOnlySpan<Anchor> anchors)
    {
        anchors = anchors[_cutPoints.Trusted(anchors)];
        // The extensions start from cuts, which may lie some way inside the chain.
        int slack = 2 * Options.Chains.Bandwidth;
        int from = anchors[0].TargetEnd - Walker.Extender.TargetReach(anchors[0].QueryEnd + slack);
        long to = (long)anchors[^1].TargetEnd + Walker.Extender.TargetReach(Source.QueryLength - anchors[^1].QueryEnd + slack);
        Span<Cut> cuts = _cutPoints.Choose(anchors, Source.Fetch(chained.Target, chained.IsReverse, from, to));
        _shared.TryAlignAhead(Source, cuts);
        return cuts;
    }

    protected override int AlignPiece(Hit piece, in Strands strands, ReadOnlySpan<Cut> cuts, Interval bounds)
    {
        ReadOnlySpan<byte> query = strands.Query, target = strands.Target;
        Cut first = cuts[0], last = cuts[^1];
        Extension left = Walker.Extender.Left(query[Math.Min(bounds.Start, first.Query)..first.Query], target[..first.Target], piece.Cigar);
        int used = _shared.IsAhead ? _shared.Walk(piece.Cigar) : Walker.Walk(strands, cuts, piece.Cigar);
        if (used == cuts.Length)
            Walker.Extender.Right(query[last.Query..Math.Max(bounds.End, last.Query)], target[last.Target..], piece.Cigar);
        strands.Finish(piece, first.Query - left.QueryLength, first.Target - left.TargetLength, Options.Alignment.Scoring);
        return used;
    }

    // The inversion that minimap2 tags tp:A:I: the bases that a cut left out of both sequences, aligned on the other strand. It needs no
    // seed and no search of gaps, so overlaps have it too.
    protected override Hit? AlignBetween(Hit before, Hit after, in Strands strands, HitPool pool)
    {
        // On the strand opposite to the chain's.
        var query = new Interval(after.Clips(Source.QueryLength).After + after.QuerySpan, before.Clips(Source.QueryLength).After);
        var target = new Interval(before.TargetEnd - strands.Origin, after.TargetStart - strands.Origin);
        if (Options.Strands != StrandChoice.Both || Math.Min(query.Length, target.Length) < Options.Chains.MinScore
            || Math.Max(query.Length, target.Length) > Options.Chains.MaxGap)
            return null;
        query = query.Widened(Overrun, Source.QueryLength);
        target = target.Widened(Overrun, strands.Target.Length);
        Hit hit = pool.Next();
        if (Walker.AlignLocally(strands.Opposite[query.Range], strands.Target[target.Range], hit.Cigar) is not { } local)
            return null;
        hit.InheritFrom(before);
        hit.IsInversion = true;
        hit.CountAnchors([], 0);
        strands.Flipped.Finish(hit, query.Start + local.QueryStart, target.Start + local.TargetStart, Options.Alignment.Scoring);
        return hit;
    }
}
