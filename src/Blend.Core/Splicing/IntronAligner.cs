using Blend.Alignment;
using Blend.Mapping.Tiles;
using Blend.Platform;
using Blend.Sequences;

namespace Blend.Splicing;

/// <summary>
/// Aligns a tile that may hold introns. A matrix over a whole intron would be slow and nearly all wasted, so it gets only windows of the
/// target: at first the tile's two ends, where the exons on either side go on. If the score then falls short by more than two introns
/// cost, an exon may be missing between them. <see cref="ExonScout"/> then searches the middle, and what it finds becomes further
/// windows. One instance serves one thread.
/// </summary>
internal sealed class IntronAligner(Scoring scoring, SiteCosts sites, ExonScout scout, long maxCells)
{
    // The target bases that an exon may take beyond its length on the query. A longer deletion would be an intron.
    private const int Slack = 32;

    // An exon longer than twice this has seeds, or is found more than once.
    private const int MatchReach = 150;

    // A weaker match is chance too often to be worth a window.
    private const int LeastMatchScore = 9;

    // The most annotated exons that get a window in one tile.
    private const int MostKnownExons = 64;

    private readonly SplicedMatrix _matrix = new(scoring);
    private readonly List<(int Start, int End)> _windows = [];
    private readonly Cigar _backwards = new();
    private Scratch<SplicedColumn> _columns;
    private int _columnCount;

    /// <summary>By how much a tile's two ends align better for a gene on the plus strand than for one on the minus strand.</summary>
    public int LeadOfPlus(in Strands strands, Cut from, Cut to)
    {
        if (SplitWithoutGaps(strands, from, to, GeneStrand.Either) is int split)
            return IntronCost(strands, from, to, split, GeneStrand.Minus) - IntronCost(strands, from, to, split, GeneStrand.Plus);
        ListEnds(from, to);
        return TryMergeWindows(from, to) ? Fill(strands, from, to, GeneStrand.Plus) - Fill(strands, from, to, GeneStrand.Minus) : 0;
    }

    /// <summary>Appends the tile's alignment, unless the tile is too large for a matrix.</summary>
    public bool TryAlign(in Strands strands, Cut from, Cut to, GeneStrand strand, Cigar cigar)
    {
        if (SplitWithoutGaps(strands, from, to, strand) is int split)
        {
            cigar.Append(CigarKind.Match, split);
            cigar.Append(CigarKind.Skip, to.Diagonal - from.Diagonal);
            cigar.Append(CigarKind.Match, to.Query - from.Query - split);
            return true;
        }
        ListEnds(from, to);
        if (!TryMergeWindows(from, to))
            return false;
        int shortfall = ((to.Query - from.Query) * scoring.Match) - FillBest(strands, from, to, strand);
        if (_windows.Count == 2 && shortfall > 2 * sites.LikelyCheapest)
        {
            AddLikelyExons(strands, from, to);
            if (_windows.Count > 2 && TryMergeWindows(from, to))
                FillBest(strands, from, to, strand);
        }
        AppendTidily(cigar);
        return true;
    }

    /// <summary>The same for a few bases about one junction, with another cost for an intron and a search for tiny exons.</summary>
    public bool TryAlignCheaply(in Strands strands, Cut from, Cut to, GeneStrand strand, int intronCost, Cigar cigar)
    {
        ReadOnlySpan<byte> query = strands.Query[from.Query..to.Query];
        int surplus = Math.Max(0, query.Length - MicroExonScout.LongestQuery);
        ListEnds(from, to);
        MicroExonScout.Search(query.Slice(surplus / 2, query.Length - surplus), strands.Target, from.Target, to.Target, strand, _windows);
        if (!TryMergeWindows(from, to))
            return false;
        _columnCount = 0;
        foreach ((int start, int end) in _windows)
            sites.DescribeSignals(strands.Target, start, strand, intronCost, 0, NewColumns(end - start));
        _matrix.Fill(query, _columns.Keep(_columnCount));
        AppendTidily(cigar);
        return true;
    }

    // Most tiles of an accurate read need no matrix: they follow one diagonal up to an intron, and the other after it. Any other path has
    // a gap or a second intron too, or a deletion in the intron's place. Returns the bases before the intron if none of those is better.
    private int? SplitWithoutGaps(in Strands strands, Cut from, Cut to, GeneStrand strand)
    {
        int intron = to.Diagonal - from.Diagonal, loss = 0;
        if (intron < SpliceOptions.MinIntron)
            return null;
        ReadOnlySpan<byte> query = strands.Query[from.Query..to.Query];
        ReadOnlySpan<byte> before = strands.Target[from.Target..], after = strands.Target[(from.Target + intron)..];
        int toBeat = Math.Min(sites.LikelyCheapest + Math.Min(scoring.GapCost(1), sites.LikelyCheapest) + 1, scoring.GapCost(intron));
        int? best = null;
        for (int i = 0; i < query.Length; i++)
            loss += scoring.Match - scoring.Column(query[i], after[i]);
        for (int split = 0; split <= query.Length; split++)
        {
            if (loss + sites.LikelyCheapest < toBeat && loss + IntronCost(strands, from, to, split, strand) is int cost && cost < toBeat)
            {
                best = split;
                toBeat = cost;
            }
            loss += split < query.Length ? scoring.Column(query[split], after[split]) - scoring.Column(query[split], before[split]) : 0;
        }
        return best;
    }

    private int IntronCost(in Strands strands, Cut from, Cut to, int split, GeneStrand strand) =>
        sites.OfIntrons(strands, from.Target + split, [new CigarOp(CigarKind.Skip, to.Diagonal - from.Diagonal)], strand).Cost;

    private void ListEnds(Cut from, Cut to)
    {
        int flank = to.Query - from.Query + Slack;
        _windows.Clear();
        _windows.Add((from.Target, from.Target + flank));
        _windows.Add((to.Target - flank, to.Target));
    }

    private void AddLikelyExons(in Strands strands, Cut from, Cut to)
    {
        // An exon may straddle the edge of a window.
        int length = to.Query - from.Query, start = _windows[0].End - length, end = _windows[1].Start + length;
        foreach (ExonMatch match in scout.Search(strands.Query[from.Query..to.Query], strands.Target[start..end], LeastMatchScore))
        {
            int before = Math.Min(match.Query, MatchReach), after = Math.Min(length - match.Query, MatchReach);
            _windows.Add((start + match.Target - before - Slack, start + match.Target + after + Slack));
        }

        // Annotation makes exons worth taking that are too short to find.
        int exonStart = -1, known = 0;
        foreach (Mark mark in PositionTable.Between(sites.Known, strands.Origin + start, strands.Origin + end))
        {
            int at = mark.Position - strands.Origin;
            if (Site.Of(mark).IsClosing)
                exonStart = exonStart >= 0 && at - exonStart <= Slack ? exonStart : at;
            else if (exonStart >= 0 && at - exonStart <= length + Slack && known++ < MostKnownExons)
                _windows.Add((exonStart - 1, at + 1));
        }
    }

    // Leaves the windows apart, in order and inside the tile, and says whether their matrix is small enough.
    private bool TryMergeWindows(Cut from, Cut to)
    {
        _windows.Sort();
        int kept = 0;
        long columns = 0;
        for (int i = 0, reached = from.Target; i < _windows.Count; i++)
        {
            int start = Math.Max(_windows[i].Start, reached), end = Math.Min(_windows[i].End, to.Target);
            if (end <= start)
                continue;
            if (kept > 0 && start == reached)
                _windows[kept - 1] = (_windows[kept - 1].Start, end);
            else
                _windows[kept++] = (start, end);
            columns += end - start;
            reached = end;
        }
        _windows.RemoveRange(kept, _windows.Count - kept);
        return columns * (to.Query - from.Query + 8) <= Math.Min(maxCells, int.MaxValue);
    }

    // Leaves the matrix of the better strand.
    private int FillBest(in Strands strands, Cut from, Cut to, GeneStrand strand)
    {
        if (strand != GeneStrand.Either)
            return Fill(strands, from, to, strand);
        int minus = Fill(strands, from, to, GeneStrand.Minus), plus = Fill(strands, from, to, GeneStrand.Plus);
        return plus >= minus ? plus : Fill(strands, from, to, GeneStrand.Minus);
    }

    private int Fill(in Strands strands, Cut from, Cut to, GeneStrand strand)
    {
        _columnCount = 0;
        foreach ((int start, int end) in _windows)
            sites.Describe(strands, start, strand, NewColumns(end - start));
        return _matrix.Fill(strands.Query[from.Query..to.Query], _columns.Keep(_columnCount));
    }

    private Span<SplicedColumn> NewColumns(int count) => _columns.Keep(_columnCount += count)[^count..];

    // Appends the last matrix's alignment. Large bonuses can pay for an intron too short to hold its signals, which becomes a deletion,
    // or for an exon that the query has no base of, which joins its introns.
    private void AppendTidily(Cigar cigar)
    {
        _backwards.Clear();
        _matrix.TraceBackwards(_columns.Keep(_columnCount), _backwards);
        ReadOnlySpan<CigarOp> ops = _backwards.Ops;
        for (int i = ops.Length - 1; i >= 0; i--)
        {
            CigarKind kind = ops[i].Kind;
            if (kind == CigarKind.Deletion && i > 0 && i + 1 < ops.Length
                && (ops[i - 1].Kind, ops[i + 1].Kind) is (CigarKind.Skip, CigarKind.Skip))
                kind = CigarKind.Skip;
            else if (kind == CigarKind.Skip && ops[i].Length < SpliceOptions.MinIntron)
                kind = CigarKind.Deletion;
            cigar.Append(kind, ops[i].Length);
        }
    }
}
