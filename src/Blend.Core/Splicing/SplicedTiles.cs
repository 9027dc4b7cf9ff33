using Blend.Alignment;
using Blend.Mapping.Tiles;
using Blend.Sequences;

namespace Blend.Splicing;

/// <summary>
/// Aligns the tiles and ends of a spliced chain: within exons as any read is, and elsewhere with introns. One instance serves one thread.
/// </summary>
internal sealed class SplicedTiles
{
    // A longer gap is an intron, or has anchors beyond it.
    private const int Band = 100;

    // One strand is ahead by this much after two or three introns with clear signals, and the others will not overturn it.
    private const int DecisiveLead = 40;

    private readonly TileAligner _exons;
    private readonly IntronAligner _introns;
    private readonly SiteCosts _sites;
    private readonly Cigar _spliced = new();
    private readonly int _zDrop, _maxIntron;

    public SplicedTiles(AlignmentOptions options, int maxIntron, int maxGap, SiteCosts sites, ExonScout scout)
    {
        Scoring scoring = options.Scoring;
        Scoring = scoring with { LongGapOpen = scoring.GapOpen, LongGapExtend = scoring.GapExtend };
        _sites = sites;
        _zDrop = options.ZDrop;
        _maxIntron = maxIntron;
        var aligner = new PairAligner(Scoring);
        _exons = new TileAligner(aligner, options with { Scoring = Scoring }, Band);
        _introns = new IntronAligner(Scoring, sites, scout, options.MaxCells);
        Extender = new EndExtender(aligner, Scoring, new ExtensionLimits(Band, _zDrop, options.EndBonus), maxGap);
        Refiner = new JunctionRefiner(Scoring, sites, _introns);
    }

    /// <summary>The scores within exons, where gaps have one piece: the second is the price of an intron.</summary>
    public Scoring Scoring { get; }

    /// <summary>Extends without introns.</summary>
    public EndExtender Extender { get; }

    /// <summary>Improves the junctions of a finished alignment.</summary>
    public JunctionRefiner Refiner { get; }

    /// <summary>The strand whose splice signals fit the ends of a chain's introns best, and whether that is beyond doubt.</summary>
    public (GeneStrand Strand, bool IsSure) ChooseStrand(in Strands strands, ReadOnlySpan<Cut> cuts)
    {
        if (_sites.Allowed != GeneStrand.Either)
            return (_sites.Allowed, true);
        int lead = 0;
        for (int i = 1; i < cuts.Length && Math.Abs(lead) < DecisiveLead; i++)
        {
            if (SkipsTarget(cuts[i - 1], cuts[i]))
                lead += _introns.LeadOfPlus(strands, cuts[i - 1], cuts[i]);
        }
        return (lead == 0 ? GeneStrand.Either : lead > 0 ? GeneStrand.Plus : GeneStrand.Minus, Math.Abs(lead) >= DecisiveLead);
    }

    /// <summary>Puts a tile's alignment in <paramref name="tile"/>. False if the chain should be cut there instead.</summary>
    public bool TryAlign(in Strands strands, Cut from, Cut to, GeneStrand strand, Cigar tile)
    {
        ReadOnlySpan<byte> query = strands.Query[from.Query..to.Query], target = strands.Target[from.Target..to.Target];
        int shortfall = int.MaxValue;
        tile.Clear();
        if (SkipsTarget(from, to))
        {
            if (!_introns.TryAlign(strands, from, to, strand, tile) || Longest(tile, CigarKind.Skip) > _maxIntron)
                return false;
        }
        else
        {
            if (!_exons.TryAlign(query, target, tile, out shortfall))
                return false;
            Resplice(strands, from, to, strand, tile);
        }
        // A long insertion alone is no fall in score, but beside an intron it is how unrelated bases align best.
        int skipped = 0;
        foreach (CigarOp op in tile.Ops)
            skipped += op.Kind == CigarKind.Skip ? op.Length : 0;
        if (skipped > 0 && (long)Scoring.GapExtend * (query.Length - (target.Length - skipped)) > _zDrop)
            return false;
        // The score cannot fall further than the whole tile is short of a perfect one.
        return shortfall <= _zDrop || ScoreDrop.Deepest(tile.Ops, query, target, Scoring).Depth <= _zDrop;
    }

    /// <summary>Aligns a stretch again, with introns, if its alignment without them has a deletion that may be one.</summary>
    public void Resplice(in Strands strands, Cut from, Cut to, GeneStrand strand, Cigar tile)
    {
        if (Longest(tile, CigarKind.Deletion) < ExonCuts.SmallestJump)
            return;
        _spliced.Clear();
        if (!_introns.TryAlign(strands, from, to, strand, _spliced) || Longest(_spliced, CigarKind.Skip) > _maxIntron)
            return;
        tile.Clear();
        tile.Append(_spliced.Ops);
    }

    private static bool SkipsTarget(Cut from, Cut to) => to.Diagonal - from.Diagonal >= ExonCuts.SmallestJump;

    private static int Longest(Cigar cigar, CigarKind kind)
    {
        int longest = 0;
        foreach (CigarOp op in cigar.Ops)
            longest = Math.Max(longest, op.Kind == kind ? op.Length : 0);
        return longest;
    }
}
