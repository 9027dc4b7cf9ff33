using Blend.Hits;
using Blend.Mapping.Tiles;
using Blend.Sequences;

namespace Blend.Mapping.Gaps;

/// <summary>Aligns the bases between two alignments, as one more tile. One instance serves one thread.</summary>
internal sealed class BreakpointAligner(UnsplicedAligner aligner)
{
    // Each side gives back so many bases, since an extension may have run a little past the breakpoint, and a gap needs room.
    private const int Flank = 30;

    // An indel may come with a few changed bases, and a noisy flank may stop short of it.
    private const int MostUnmatched = 60;

    private readonly Cigar _tile = new();

    /// <summary>Carries the first hit's CIGAR on to the end of the next, unless the score would fall too far on the way.</summary>
    public bool TryAppend(Hit first, Hit next)
    {
        int queryLength = aligner.Source.QueryLength;
        Interval before = first.Query.On(first.IsReverse, queryLength), after = next.Query.On(next.IsReverse, queryLength);
        (int Query, int Target) overlap = (Math.Max(0, before.End - after.Start), Math.Max(0, first.TargetEnd - next.TargetStart));

        // Bases that both claim go to the one that matches better.
        bool firstYields = first.GapCompressedDivergence > next.GapCompressedDivergence;
        (int Query, int Target) back = GivenUp(first, firstYields ? overlap : default, fromEnd: true);
        (int Query, int Target) ahead = GivenUp(next, firstYields ? default : overlap, fromEnd: false);
        int origin = first.TargetEnd - back.Target;
        Cut from = new(before.End - back.Query, 0), to = new(after.Start + ahead.Query, next.TargetStart + ahead.Target - origin);
        if (to.Query <= from.Query || to.Target <= 0)
            return false;
        Strands strands = aligner.Source.Fetch(first.Target, first.IsReverse, origin, origin + to.Target);
        _tile.Clear();
        if (IsReplacement(Breakpoint.Between(first, next, queryLength), strands.Query[from.Query..to.Query], strands.Target)
            || !aligner.Walker.TryAlignTile(strands, from, to, _tile))
            return false;

        first.Cigar.DropEnd(back.Query, back.Target);
        first.Cigar.Append(_tile.Ops);
        next.Cigar.DropStart(ahead.Query, ahead.Target);
        first.Cigar.Append(next.Cigar.Ops);
        return true;
    }

    // Beside a long gap the aligner could scatter the other side's bases over chance matches, and the score would hardly fall.
    private static bool IsReplacement(Breakpoint breakpoint, ReadOnlySpan<byte> query, ReadOnlySpan<byte> target) =>
        !breakpoint.KeepsDiagonal
        && Math.Min(breakpoint.QueryGap, breakpoint.TargetGap) - TileAligner.UnknownColumns(query, target) > MostUnmatched;

    // The piece keeps half of what the overlap leaves it, so that the tile cannot align all of it away.
    private static (int Query, int Target) GivenUp(Hit piece, (int Query, int Target) overlap, bool fromEnd)
    {
        int flank = Math.Clamp(Math.Min(piece.QuerySpan - overlap.Query, piece.TargetSpan - overlap.Target) / 2, 0, Flank);
        return piece.Cigar.PointInside(overlap.Query + flank, overlap.Target + flank, fromEnd);
    }
}
