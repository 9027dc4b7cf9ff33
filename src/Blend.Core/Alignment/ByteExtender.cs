using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Blend.Sequences;

namespace Blend.Alignment;

/// <summary>
/// Extension in a <see cref="ByteBand"/> about the first diagonal, which is filled several times as fast as the same cells of a
/// <see cref="WideMatrix{T}"/>.
/// </summary>
internal sealed unsafe class ByteExtender(PaddedPair pair, Penalties penalties, Traceback traceback)
{
    /// <summary>The band that fits one register. It has the short gap piece alone.</summary>
    public const int NarrowBand = ByteKernels.NarrowLanes - 1;

    /// <summary>The widest band whose cells seldom differ by more than a byte holds.</summary>
    public const int ModerateBand = (2 * ByteKernels.VectorLanes) - 1;

    private readonly ByteKernels _kernels = new(pair, penalties);

    /// <summary>Appends the best extension in one of the two bands. Null, with nothing appended, if bytes were too small.</summary>
    public Extension? Extend(ReadOnlySpan<byte> query, ReadOnlySpan<byte> target, ExtensionLimits limits, Cigar cigar)
    {
        int lanes = limits.Band + 1, rows = query.Length, columns = Math.Min(target.Length, rows + limits.Band);
        pair.Load(query[..Math.Min(rows, columns + lanes)], target[..columns], lanes);
        ByteBand band = _kernels.Fill(lanes, surplus: 0);
        (int best, int bestPair, int lastPair) =
            lanes == ByteKernels.NarrowLanes ? Peak(band, ByteKernels.NarrowLanes, limits.ZDrop) : Peak(band, lanes, limits.ZDrop);
        (int row, int column) = best > 0 ? CellOf(band, bestPair, best) : (0, 0);
        if (limits.EndBonus >= 0 && row < rows
            && BestOfLastRow(band, rows, Math.Min(columns, (2 * lastPair) - rows), best - limits.EndBonus) is { } end)
            (row, column) = (rows, end);
        if ((uint)row > (uint)pair.RowCount || (uint)column > (uint)columns)
            return null;
        int penalty = band.PenaltyAt(row, column);
        return traceback.TryAppend(band, row, column, penalty, rowsAreQuery: true, cigar)
            ? new Extension(penalties.ToScore(penalty, row, column), row, column, Dropped: lastPair < band.StepPairs)
            : null;
    }

    // The first column that has the row's highest score, if that is at least the wanted one.
    private int? BestOfLastRow(in ByteBand band, int row, int lastColumn, int wanted)
    {
        int? best = null;
        for (int column = Math.Max(0, row - band.Lanes + 1); column <= lastColumn; column++)
        {
            int score = penalties.ToScore(band.PenaltyAt(row, column), row, column);
            if (score < wanted)
                continue;
            wanted = score + 1;
            best = column;
        }
        return best;
    }

    // The highest score, the pair of anti-diagonals that has it first, and the last pair before the score has dropped too far.
    // It is inlined so that the narrow band's lanes are a constant.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Score, int Pair, int LastPair) Peak(in ByteBand band, int lanes, int zDrop)
    {
        const int Chunk = ByteKernels.NarrowLanes;
        int match = penalties.Match, best = 0, bestPair = 0, gain = match * (band.LowestDiagonal / 2);
        Vector256<ushort> laneGains = Vector256<ushort>.Indices * (ushort)match, chunkGain = Vector256.Create((ushort)(Chunk * match));
        byte* odd = band.Cells + lanes;
        for (int p = 1; p <= band.StepPairs; p++, odd += 2 * lanes)
        {
            Vector256<ushort> highest = default, gains = laneGains;
            for (int lane = 0; lane < lanes; lane += Chunk, gains += chunkGain)
            {
                Vector128<byte> either = Vector128.Max(Vector128.Load(odd + lane), Vector128.Load(odd + lanes + lane));
                highest = Vector256.Max(highest, ByteLanes.Widen(either) + gains);
            }
            gain += match;
            int score = ushort.MaxValue - ByteLanes.Least(~Vector128.Max(highest.GetLower(), highest.GetUpper()))
                + gain - band.CeilingOf(2 * p);
            if (score < best - zDrop)
                return (best, bestPair, p - 1);
            // A mask in place of a branch, which every difference would send the wrong way.
            bestPair += (p - bestPair) & ((best - score) >> 31);
            best = Math.Max(best, score);
        }
        return (best, bestPair, band.StepPairs);
    }

    // The first cell with a score on pair p, on both of whose anti-diagonals a lane's row is LowestDiagonal / 2 + lane + p.
    private (int Row, int Column) CellOf(in ByteBand band, int p, int score)
    {
        int firstRow = (band.LowestDiagonal / 2) + p;
        for (int step = (2 * p) - 1; step <= 2 * p; step++)
        {
            byte* cells = band.Cells + ((nint)step * band.Lanes);
            int wanted = score - penalties.ToScore(band.CeilingOf(step), firstRow, step - firstRow);
            for (int lane = 0; lane < band.Lanes; lane++, wanted -= penalties.Match)
            {
                if (cells[lane] == wanted)
                    return (firstRow + lane, step - firstRow - lane);
            }
        }
        return (-1, -1);
    }
}
