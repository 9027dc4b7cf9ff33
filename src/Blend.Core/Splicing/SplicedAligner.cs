using System.Runtime.InteropServices;
using Blend.Alignment;
using Blend.Chaining;
using Blend.Hits;
using Blend.Indexing;
using Blend.Mapping.Tiles;
using Blend.Sequences;

namespace Blend.Splicing;

/// <summary>
/// Aligns the chain of a transcript. The chain is first reduced to cuts, points well inside exons that the alignment must pass through,
/// and its first and last exons are settled. The stretch between two cuts is a tile, and each is aligned on its own, with introns if it
/// is longer on the target. Where a tile breaks, as at a Z-drop, the chain falls into pieces, each a hit. Junctions that came out badly
/// are then refined. One instance serves one thread.
/// </summary>
internal sealed class SplicedAligner : IChainAligner
{
    // Set in the tie-break of a hit without introns, which makes it lose.
    private const uint UnsplicedTieBreak = 1u << 31;

    private readonly AlignmentOptions _alignment;
    private readonly ChainOptions _chains;
    private readonly SiteCosts _sites;
    private readonly SplicedTiles _tiles;
    private readonly TerminalExons _terminals;
    private readonly JunctionJumper _jumper;
    private readonly List<ExonCut> _cuts = [];
    private readonly Cigar _tile = new();
    private double _scoreScale;

    public SplicedAligner(SpliceOptions splice, AlignmentOptions alignment, ChainOptions chains, Reference reference)
    {
        (_alignment, _chains, Source) = (alignment, chains, new StrandSource(reference));
        var scout = new ExonScout();
        _sites = new SiteCosts(splice, alignment.Scoring, reference.Catalog);
        _tiles = new SplicedTiles(alignment, splice.MaxIntron, chains.MaxGap, _sites, scout);
        _terminals = new TerminalExons(splice, _tiles, _sites, scout);
        _jumper = new JunctionJumper(splice, reference);
    }

    public StrandSource Source { get; }

    public void Load(ReadOnlySpan<byte> letters, int selfTarget) => Source.Load(letters);

    public bool IsGoodEnough(Hit segment) => segment.AnchorCount >= _chains.MinAnchors && segment.IsGoodEnough(_chains, _alignment);

    public void Align(Hit chained, ChainSet set, Interval within, HitPool pool, List<Hit> aligned)
    {
        Chain chain = set.Chains[chained.ChainIndex];
        Span<Anchor> anchors = set.AnchorsOf(chain);
        long from = chain.TargetStart - Reach(chain.QueryStart), to = chain.TargetEnd + Reach(Source.QueryLength - chain.QueryEnd);
        Strands strands = Source.Fetch(chain.Target, chain.IsReverse, from, to);
        _sites.Select(chain.Target, chain.IsReverse);
        ExonCuts.Choose(anchors, strands, _alignment.TileLength, _cuts);
        _terminals.Settle(strands, _cuts, _alignment.TrimsChainEnds);
        ExonCuts.RemoveWeak(_cuts);

        int firstHit = aligned.Count;
        _scoreScale = (double)chained.ChainScore / Math.Max(1, chain.Score);
        AlignOnBestStrand(chained, anchors, strands, pool, aligned);
        ReadOnlySpan<byte> query = strands.Query;
        for (int i = firstHit; i < aligned.Count && _jumper.IsOn; i++)
            Jump(aligned[i], query);
    }

    // The strand is first guessed from the introns' ends, which an exon without seeds can mislead. If the guess leaves a junction
    // that aligns badly, the whole alignments decide.
    private void AlignOnBestStrand(Hit chained, ReadOnlySpan<Anchor> anchors, in Strands strands, HitPool pool, List<Hit> aligned)
    {
        (GeneStrand guess, bool isSure) = _tiles.ChooseStrand(strands, CollectionsMarshal.AsSpan(_cuts));
        int firstHit = aligned.Count;
        Outcome best = AlignPieces(chained, anchors, strands, guess, pool, aligned);
        if (isSure || !best.HasDoubts)
            return;
        foreach (GeneStrand strand in (ReadOnlySpan<GeneStrand>)[GeneStrand.Plus, GeneStrand.Minus])
        {
            if (strand == guess)
                continue;
            int firstOther = aligned.Count;
            Outcome other = AlignPieces(chained, anchors, strands, strand, pool, aligned);
            (int from, int to) = other.Score > best.Score ? (firstHit, firstOther) : (firstOther, aligned.Count);
            aligned.RemoveRange(from, to - from);
            best = other.Score > best.Score ? other : best;
        }
    }

    private Outcome AlignPieces(
        Hit chained, ReadOnlySpan<Anchor> anchors, in Strands strands, GeneStrand strand, HitPool pool, List<Hit> aligned)
    {
        ReadOnlySpan<ExonCut> cuts = CollectionsMarshal.AsSpan(_cuts);
        (int score, bool isCut, bool hasDoubts, ExonCut floor) = (0, false, false, default);
        for (int firstAnchor = 0; !cuts.IsEmpty && firstAnchor < anchors.Length;)
        {
            Hit piece = pool.Next();
            piece.InheritFrom(chained);
            (int used, ExonCut start) = AlignPiece(piece.Cigar, strands, cuts, strand, ref floor);
            Refinement refinement = _tiles.Refiner.Refine(strands, start, strand, piece.Cigar);
            Finish(piece, strands, start.Query, start.Target);
            score += piece.Summary.Score + refinement.Credit;
            hasDoubts |= refinement.HasDoubts;
            cuts = cuts[used..];
            int endAnchor = cuts.IsEmpty ? anchors.Length : Math.Max(firstAnchor + 1, cuts[0].Anchor);
            piece.CountAnchors(anchors[firstAnchor..endAnchor], _scoreScale);
            piece.Split = (isCut ? SplitEnds.Left : SplitEnds.None) | (cuts.IsEmpty ? SplitEnds.None : SplitEnds.Right);
            if (piece.Cigar.Count > 0)
                aligned.Add(piece);
            isCut |= !cuts.IsEmpty;
            firstAnchor = endAnchor;
        }
        return new Outcome(score, hasDoubts);
    }

    // The target that the query bases beyond a chain may need. The anchors may have run a little way into an intron.
    private long Reach(int unchained) => _tiles.Extender.TargetReach(unchained + 64) + (unchained > 4 ? _terminals.Reach : 0L);

    // Aligns from the first cut until the last, or until a tile breaks. The floor is where the piece before it ended, and so how far
    // back this one may extend; it is moved to this one's end.
    private (int CutsUsed, ExonCut Start) AlignPiece(
        Cigar cigar, in Strands strands, ReadOnlySpan<ExonCut> cuts, GeneStrand strand, ref ExonCut floor)
    {
        ExonCut first = cuts[0];
        _tile.Clear();
        Extension left = _tiles.Extender.Left(strands.Query[floor.Query..first.Query], strands.Target[floor.Target..first.Target], _tile);
        var start = new ExonCut(first.Query - left.QueryLength, first.Target - left.TargetLength);
        _tiles.Resplice(strands, start, first, strand, _tile);
        cigar.Append(_tile.Ops);

        int used = 1;
        for (; used < cuts.Length && _tiles.TryAlign(strands, cuts[used - 1], cuts[used], strand, _tile); used++)
            cigar.Append(_tile.Ops);

        ExonCut last = cuts[used - 1], ceiling = used < cuts.Length ? cuts[used] : new ExonCut(strands.Query.Length, strands.Target.Length);
        _tile.Clear();
        Extension right =
            _tiles.Extender.Right(strands.Query[last.Query..ceiling.Query], strands.Target[last.Target..ceiling.Target], _tile);
        floor = new ExonCut(last.Query + right.QueryLength, last.Target + right.TargetLength);
        _tiles.Resplice(strands, last, floor, strand, _tile);
        cigar.Append(_tile.Ops);
        return (used, start);
    }

    // This fetches the target anew, so it comes after all of a chain's pieces.
    private void Jump(Hit hit, ReadOnlySpan<byte> query)
    {
        int queryStart = hit.Clips(query.Length).Before, targetStart = hit.TargetStart;
        if (!_jumper.TryJump(hit, query, ref queryStart, ref targetStart))
            return;
        Strands strands = Source.Fetch(hit.Target, hit.IsReverse, targetStart, (long)targetStart + hit.Cigar.Lengths().Target);
        Finish(hit, strands, queryStart, 0);
    }

    // Introns count in the alignment's score but not in the hit's, or a gene would lose to its processed pseudogenes. It wins ties too.
    private void Finish(Hit hit, in Strands strands, int queryStart, int targetStart)
    {
        strands.Finish(hit, queryStart, targetStart, _tiles.Scoring);
        (int cost, GeneStrand strand) = _sites.OfIntrons(strands, hit.TargetStart - strands.Origin, hit.Cigar.Ops, _sites.Allowed);
        hit.Summary = hit.Summary with { Score = hit.Summary.Score - cost };
        hit.TranscriptStrand = strand == GeneStrand.Either || !_sites.HeedsSignals ? default
            : strand == GeneStrand.Minus == hit.IsReverse ? '+' : '-';
        hit.TieBreak |= UnsplicedTieBreak;
        foreach (CigarOp op in hit.Cigar.Ops)
            hit.TieBreak &= op.Kind == CigarKind.Skip ? ~UnsplicedTieBreak : uint.MaxValue;
    }

    /// <summary>How a chain aligned for one gene strand, all its pieces together.</summary>
    private readonly record struct Outcome(int Score, bool HasDoubts);
}
