using System.Runtime.InteropServices;
using Blend.Alignment;
using Blend.Chaining;
using Blend.Hits;
using Blend.Indexing;
using Blend.Mapping.Search;
using Blend.Mapping.Tiles;
using Blend.Sequences;

namespace Blend.Splicing;

/// <summary>
/// Aligns the chain of a transcript. Its cuts lie well inside exons, and its first and last exons are settled beforehand. A tile is
/// aligned with introns if it is longer on the target, and junctions that came out badly are then refined.
/// </summary>
internal sealed class SplicedAligner : ChainAligner
{
    private readonly SiteCosts _sites;
    private readonly SplicedTiles _tiles;
    private readonly TerminalExons _terminals;
    private readonly JunctionJumper _jumper;
    private readonly StrandSource _beyondJumps;
    private readonly List<Cut> _cuts = [];
    private readonly Cigar _tile = new();

    // Where the chain's last piece ended on the target, and so how far back the next may extend.
    private int _targetFloor;

    public SplicedAligner(SearchOptions options, SpliceOptions splice, Reference reference)
        : base(options, reference)
    {
        var scout = new ExonScout();
        _sites = new SiteCosts(splice, options.Alignment.Scoring, reference.Catalog);
        _tiles = new SplicedTiles(options.Alignment, splice.MaxIntron, options.Chains.MaxGap, _sites, scout);
        _terminals = new TerminalExons(splice, _tiles, _sites, scout);
        _jumper = new JunctionJumper(splice, reference);
        _beyondJumps = new StrandSource(reference);
    }

    protected override ReadOnlySpan<Cut> ChooseCuts(Hit chained, ReadOnlySpan<Anchor> anchors)
    {
        (int before, int after) = chained.Clips(Source.QueryLength);
        Strands strands =
            Source.Fetch(chained.Target, chained.IsReverse, chained.TargetStart - Reach(before), chained.TargetEnd + Reach(after));
        _sites.Select(chained.Target, chained.IsReverse);
        ExonCuts.Choose(anchors, strands, Options.Alignment.TileLength, _cuts);
        _terminals.Settle(strands, _cuts, Options.Alignment.TrimsChainEnds);
        ExonCuts.RemoveWeak(_cuts);
        _targetFloor = 0;
        return CollectionsMarshal.AsSpan(_cuts);
    }

    // The gene's strand is first guessed from the introns' ends, which an exon without seeds can mislead. If the guess leaves a junction
    // that aligns badly, the whole alignments decide.
    protected override int AlignPiece(Hit piece, in Strands strands, ReadOnlySpan<Cut> cuts, Interval bounds)
    {
        (GeneStrand guess, bool isSure) = _tiles.ChooseStrand(strands, cuts);
        var floor = new Cut(Math.Min(bounds.Start, cuts[0].Query), Math.Min(_targetFloor, cuts[0].Target));
        Outcome best = AlignFor(guess, piece, strands, cuts, floor), last = best;
        foreach (GeneStrand strand in isSure || !best.HasDoubts ? [] : (ReadOnlySpan<GeneStrand>)[GeneStrand.Plus, GeneStrand.Minus])
        {
            if (strand != guess && (last = AlignFor(strand, piece, strands, cuts, floor)).Score > best.Score)
                best = last;
        }
        if (last != best)
            AlignFor(best.Strand, piece, strands, cuts, floor);
        _targetFloor = piece.TargetEnd - strands.Origin;
        if (_jumper.IsOn && piece.Cigar.Count > 0)
            Jump(piece, strands);
        return best.CutsUsed;
    }

    // The target that the query bases beyond a chain may need. The anchors may have run a little way into an intron.
    private long Reach(int unchained) => _tiles.Extender.TargetReach(unchained + 64) + (unchained > 4 ? _terminals.Reach : 0L);

    private Outcome AlignFor(GeneStrand strand, Hit piece, in Strands strands, ReadOnlySpan<Cut> cuts, Cut floor)
    {
        ReadOnlySpan<byte> query = strands.Query, target = strands.Target;
        Cut first = cuts[0];
        piece.Cigar.Clear();
        Extension left = _tiles.Extender.Left(query[floor.Query..first.Query], target[floor.Target..first.Target], piece.Cigar);
        var start = new Cut(first.Query - left.QueryLength, first.Target - left.TargetLength);
        _tiles.Resplice(strands, start, first, strand, piece.Cigar);

        int used = 1;
        for (; used < cuts.Length && _tiles.TryAlign(strands, cuts[used - 1], cuts[used], strand, _tile); used++)
            piece.Cigar.Append(_tile.Ops);

        Cut last = cuts[used - 1], ceiling = used < cuts.Length ? cuts[used] : new Cut(query.Length, target.Length);
        _tile.Clear();
        Extension right = _tiles.Extender.Right(query[last.Query..ceiling.Query], target[last.Target..ceiling.Target], _tile);
        _tiles.Resplice(strands, last, new Cut(last.Query + right.QueryLength, last.Target + right.TargetLength), strand, _tile);
        piece.Cigar.Append(_tile.Ops);

        Refinement refinement = _tiles.Refiner.Refine(strands, start, strand, piece.Cigar);
        Finish(piece, strands, start.Query, start.Target);
        return new Outcome(strand, used, piece.Summary.Score + refinement.Credit, refinement.HasDoubts);
    }

    // A jump may lead out of the chain's window, which its later pieces still need.
    private void Jump(Hit hit, in Strands strands)
    {
        int queryStart = hit.Clips(strands.Query.Length).Before, targetStart = hit.TargetStart;
        if (!_jumper.TryJump(hit, strands.Query, ref queryStart, ref targetStart))
            return;
        Strands window = _beyondJumps.Fetch(hit.Target, hit.IsReverse, targetStart, (long)targetStart + hit.Cigar.Lengths().Target);
        Finish(hit, new Strands(strands.Query, strands.Opposite, window.Target, hit.Target, window.Origin, hit.IsReverse), queryStart, 0);
    }

    // A gene wins a tie with its processed pseudogenes.
    private void Finish(Hit hit, in Strands strands, int queryStart, int targetStart)
    {
        const uint LosesTies = 1u << 31;
        strands.Finish(hit, queryStart, targetStart, _tiles.Scoring);
        (int cost, GeneStrand strand) = _sites.OfIntrons(strands, hit.TargetStart - strands.Origin, hit.Cigar.Ops, _sites.Allowed);
        bool hasStrand = strand != GeneStrand.Either && _sites.HeedsSignals;
        hit.ChargeIntrons(cost, !hasStrand ? default : strand == GeneStrand.Minus == hit.IsReverse ? '+' : '-');
        hit.TieBreak |= LosesTies;
        foreach (CigarOp op in hit.Cigar.Ops)
            hit.TieBreak &= op.Kind == CigarKind.Skip ? ~LosesTies : uint.MaxValue;
    }

    /// <summary>How a piece aligned for one strand of the gene.</summary>
    private readonly record struct Outcome(GeneStrand Strand, int CutsUsed, int Score, bool HasDoubts);
}
