using Blend.Alignment;
using Blend.Mapping.Tiles;
using Blend.Sequences;

namespace Blend.Splicing;

/// <summary>
/// Settles a chain's first and last exons. An intron's reach gives chance matches and poly-A tails many places to land, so a short
/// terminal exon must score more than the intron's length explains. One that no seed found is looked for. One instance serves one thread.
/// </summary>
internal sealed class TerminalExons(SpliceOptions options, SplicedTiles tiles, SiteCosts sites, ExonScout scout)
{
    // An exon whose cuts are further apart than this is beyond doubt.
    private const int SureLength = 80;

    // The query bases that are looked for: from a little inside the extension's end, which may have run on into the intron.
    private const int Overrun = 8, SoughtLength = 64;

    // A weaker match could hardly pay for an intron. Only the best few are aligned, since the others are chance.
    private const int LeastMatchScore = 10, MostTries = 2;

    // GT and AG are as much evidence as four matching bases, which must be made up for where signals are ignored.
    private const int SignalBases = 4;

    // The costs of rare signals are set to choose among an intron's possible ends. In full they would overrule a match of 25 bases.
    private const double RareSignalWeight = 0.4;

    // So large a share of A, or of T, makes a short end a poly-A tail.
    private const double TailShare = 0.75;
    private const byte A = 0, T = 3;

    private readonly Cigar _scratch = new();

    /// <summary>How far beyond a chain an exon without seeds is looked for.</summary>
    public int Reach { get; } = Math.Min(options.MaxIntron, 20_000);

    /// <summary>Removes and adds cuts at both ends. At least one stays.</summary>
    public void Settle(in Strands strands, List<Cut> cuts, bool mayRemove)
    {
        Settle(strands, cuts, mayRemove, -1);
        Settle(strands, cuts, mayRemove, 1);
    }

    private static bool IsTail(ReadOnlySpan<byte> bases) => Math.Max(bases.Count(A), bases.Count(T)) >= TailShare * bases.Length;

    // The direction is 1 at the end of the chain, and -1 at its start.
    private void Settle(in Strands strands, List<Cut> cuts, bool mayRemove, int direction)
    {
        while (mayRemove && TryDrop(strands, cuts, direction))
        {
        }
        while (TryFind(strands, cuts[direction > 0 ? ^1 : 0], direction, out Cut found))
            cuts.Insert(direction > 0 ? cuts.Count : 0, found);
    }

    // Removes the cuts of the outermost exon if it is short and not worth its intron.
    private bool TryDrop(in Strands strands, List<Cut> cuts, int direction)
    {
        int last = direction > 0 ? cuts.Count - 1 : 0;
        for (int outer = last, count = 1; count < cuts.Count; outer -= direction, count++)
        {
            if (Math.Abs(cuts[outer].Query - cuts[last].Query) >= SureLength)
                break;
            Cut inner = cuts[outer - direction];
            if (Math.Abs(cuts[outer].Diagonal - inner.Diagonal) < ExonCuts.SmallestJump)
                continue;
            if (IsWorthReaching(strands, inner, cuts[outer], direction, Extend(strands, inner, direction)))
                return false;
            cuts.RemoveRange(Math.Min(outer, last), count);
            return true;
        }
        return false;
    }

    // Looks beyond the outermost cut for an exon that explains the bases which a plain extension leaves clipped.
    private bool TryFind(in Strands strands, Cut inner, int direction, out Cut outer)
    {
        outer = default;
        Extension plain = Extend(strands, inner, direction);
        int kept = Math.Max(0, plain.QueryLength - Overrun);
        (int queryFrom, int queryTo) = Beyond(inner.Query + (direction * kept), SoughtLength, direction, strands.Query.Length);
        if (queryTo - queryFrom < LeastMatchScore + (plain.QueryLength - kept))
            return false;
        (int targetFrom, int targetTo) = Beyond(inner.Target + (direction * plain.TargetLength), Reach, direction, strands.Target.Length);
        Span<ExonMatch> found = scout.Search(strands.Query[queryFrom..queryTo], strands.Target[targetFrom..targetTo], LeastMatchScore);

        // Aligning a tile may use the scout again.
        Span<ExonMatch> best = stackalloc ExonMatch[Math.Min(MostTries, found.Length)];
        found[..best.Length].CopyTo(best);
        foreach (ExonMatch match in best)
        {
            outer = new Cut(queryFrom + match.Query, targetFrom + match.Target, IsWeak: true);
            if (direction * (outer.Query - inner.Query) > 0 && direction * (outer.Diagonal - inner.Diagonal) >= ExonCuts.SmallestJump
                && IsWorthReaching(strands, inner, outer, direction, plain))
            {
                return true;
            }
        }
        return false;
    }

    private static (int From, int To) Beyond(int point, int length, int direction, int limit) =>
        direction > 0 ? (point, (int)Math.Min(limit, (long)point + length)) : (Math.Max(0, point - length), point);

    // Compares the alignment that goes on through the outer cut with the plain extension from the inner one.
    private bool IsWorthReaching(in Strands strands, Cut inner, Cut outer, int direction, Extension plain)
    {
        Extension beyond = Extend(strands, outer, direction);
        int gained = (direction * (outer.Query - inner.Query)) + beyond.QueryLength - plain.QueryLength;
        (int gainedFrom, int gainedTo) =
            Beyond(inner.Query + (direction * plain.QueryLength), Math.Max(0, gained), direction, strands.Query.Length);
        (Cut from, Cut to) = direction > 0 ? (inner, outer) : (outer, inner);
        if (gained > 0 && IsTail(strands.Query[gainedFrom..gainedTo]))
            return false;

        // A good exon beyond a tile that breaks becomes a hit of its own.
        if (!tiles.TryAlign(strands, from, to, sites.Allowed, _scratch))
            return beyond.Score > SureLength * tiles.Scoring.Match / 2;
        int score = AlignmentSummary.Of(_scratch.Ops, strands.Query[from.Query..], strands.Target[from.Target..], tiles.Scoring).Score;
        return score + beyond.Score - PriceOfIntrons(strands, from, _scratch.Ops) > plain.Score;
    }

    // The longer an intron, the more places a chance match had to choose from; and the more usual its signals, the fewer.
    private double PriceOfIntrons(in Strands strands, Cut from, ReadOnlySpan<CigarOp> ops)
    {
        double matches = 0;
        int signalCosts = sites.OfIntrons(strands, from.Target, ops, sites.Allowed).Cost;
        foreach (CigarOp op in ops)
        {
            if (op.Kind != CigarKind.Skip)
                continue;
            matches += Math.Log(op.Length) + options.TerminalExonCost + (sites.HeedsSignals ? 0 : SignalBases);
            signalCosts -= sites.IntronCost;
        }

        // An annotated site is expected to be canonical, so its bonus takes the place of that evidence.
        int match = tiles.Scoring.Match;
        return (matches * match) + (signalCosts >= 0 ? signalCosts * RareSignalWeight : Math.Min(0, signalCosts + (SignalBases * match)));
    }

    private Extension Extend(in Strands strands, Cut cut, int direction)
    {
        _scratch.Clear();
        return direction > 0
            ? tiles.Extender.Right(strands.Query[cut.Query..], strands.Target[cut.Target..], _scratch)
            : tiles.Extender.Left(strands.Query[..cut.Query], strands.Target[..cut.Target], _scratch);
    }
}
