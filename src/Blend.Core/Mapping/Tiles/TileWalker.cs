using Blend.Alignment;
using Blend.Chaining;
using Blend.Sequences;

namespace Blend.Mapping.Tiles;

/// <summary>Aligns tile after tile, and notices where the score falls too far to go on. One instance serves one thread.</summary>
internal sealed class TileWalker
{
    private readonly AlignmentOptions _options;
    private readonly int _leastInversionScore;
    private readonly TileAligner _tiles;
    private readonly Cigar _tile = new(), _probe = new();

    public TileWalker(AlignmentOptions options, ChainOptions chains)
    {
        int band = Math.Max(1, chains.Bandwidth * 3 / 2);
        var aligner = new PairAligner(options.Scoring);
        _options = options;
        _leastInversionScore = Math.Max(options.MinPeakScore, chains.MinScore * options.Scoring.Match);
        _tiles = new TileAligner(aligner, options, band);
        Extender = new EndExtender(aligner, options.Scoring, new ExtensionLimits(band, options.ZDrop, options.EndBonus), chains.MaxGap);
        Inversions = new InversionFinder(Extender);
    }

    public EndExtender Extender { get; }

    public InversionFinder Inversions { get; }

    /// <summary>
    /// Appends the alignment from the first cut until the last, or until a tile breaks. Returns the number of cuts passed.
    /// </summary>
    public int Walk(in Strands strands, ReadOnlySpan<Cut> cuts, Cigar cigar)
    {
        int passed = 1;
        while (passed < cuts.Length && TryAlignTile(strands, cuts[passed - 1], cuts[passed], cigar))
            passed++;
        return passed;
    }

    // Appends a tile's alignment; or, if the tile breaks, as much of it as is good.
    private bool TryAlignTile(in Strands strands, Cut from, Cut to, Cigar cigar)
    {
        ReadOnlySpan<byte> query = strands.Query[from.Query..to.Query], target = strands.Target[from.Target..to.Target];
        _tile.Clear();
        bool isWhole = _tiles.TryAlign(query, target, to.Detour, _tile, out int shortfall);
        if (isWhole && shortfall > Math.Min(_options.ZDrop, _options.InversionZDrop))
        {
            Drop drop = ScoreDrop.Deepest(_tile.Ops, query, target, _options.Scoring);
            isWhole = drop.Depth <= _options.ZDrop && (drop.Depth <= _options.InversionZDrop || !IsInversion(strands, from, drop));
            if (!isWhole)
                _tile.KeepStart(drop.QueryStart, drop.TargetStart);
        }
        cigar.Append(_tile.Ops);
        return isWhole;
    }

    private bool IsInversion(in Strands strands, Cut origin, Drop drop)
    {
        ReadOnlySpan<byte> query = strands.Opposite[^(origin.Query + drop.QueryEnd)..^(origin.Query + drop.QueryStart)];
        ReadOnlySpan<byte> target = strands.Target[(origin.Target + drop.TargetStart)..(origin.Target + drop.TargetEnd)];
        return Inversions.TryAlign(query, target, _probe, out _, out _, out int score) && score >= _leastInversionScore;
    }
}
