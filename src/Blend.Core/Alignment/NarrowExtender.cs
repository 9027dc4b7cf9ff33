using System.Runtime.Intrinsics;
using Blend.Sequences;

namespace Blend.Alignment;

/// <summary>
/// Extension within <see cref="Band"/> diagonals of the first, with the short gap piece alone. Such a band fits one register, and is
/// filled several times as fast as the same cells of a <see cref="WideMatrix{T}"/>.
/// </summary>
internal sealed unsafe class NarrowExtender(PaddedPair pair, Penalties penalties)
{
    public const int Band = ByteKernels.NarrowLanes - 1;

    private readonly ByteKernels _kernels = new(pair, penalties);
    private readonly Traceback _traceback = new(pair, penalties);

    /// <summary>Appends the best extension. Null, with nothing appended, if bytes were too small for its penalties.</summary>
    public Extension? Extend(ReadOnlySpan<byte> query, ReadOnlySpan<byte> target, ExtensionLimits limits, Cigar cigar)
    {
        int rows = query.Length, columns = Math.Min(target.Length, rows + Band);
        pair.Load(query[..Math.Min(rows, columns + Band + 1)], target[..columns], ByteKernels.NarrowLanes);
        ByteBand band = _kernels.Fill(ByteKernels.NarrowLanes, surplus: 0);
        (int best, int bestPair, int lastPair) = Peak(band, limits.ZDrop);
        (int row, int column) = best > 0 ? CellOf(band, bestPair, best) : (0, 0);

        // The cells of the last row lie on the anti-diagonals up to 2 rows + Band.
        int wanted = best - limits.EndBonus, lastColumn = Math.Min(columns, (2 * lastPair) - rows);
        for (int end = Math.Max(0, rows - Band); end <= lastColumn && limits.EndBonus >= 0 && row < rows; end++)
        {
            int score = penalties.ToScore(band.PenaltyAt(rows, end), rows, end);
            if (score >= wanted)
            {
                wanted = score + 1;
                column = end;
            }
        }
        row = wanted > best - limits.EndBonus ? rows : row;
        if ((uint)row > (uint)pair.RowCount || (uint)column > (uint)columns)
            return null;
        int penalty = band.PenaltyAt(row, column);
        return _traceback.TryAppend(band, row, column, penalty, rowsAreQuery: true, cigar)
            ? new Extension(penalties.ToScore(penalty, row, column), row, column, Dropped: lastPair < band.StepPairs)
            : null;
    }

    // The highest score, the pair of anti-diagonals that has it first, and the last pair before the score has dropped too far.
    // On both anti-diagonals of pair p, a lane's cell is in row LowestDiagonal / 2 + lane + p.
    private (int Score, int Pair, int LastPair) Peak(in ByteBand band, int zDrop)
    {
        int match = penalties.Match, best = 0, bestPair = 0, gain = match * (band.LowestDiagonal / 2);
        Vector256<ushort> laneGains = Vector256<ushort>.Indices * (ushort)match;
        byte* cells = band.Cells + ByteKernels.NarrowLanes;
        for (int p = 1; p <= band.StepPairs; p++, cells += 2 * ByteKernels.NarrowLanes)
        {
            Vector128<byte> either = Vector128.Max(Vector128.Load(cells), Vector128.Load(cells + ByteKernels.NarrowLanes));
            Vector256<ushort> lanes = ByteLanes.Widen(either) + laneGains;
            gain += match;
            int score = ushort.MaxValue - ByteLanes.Least(~Vector128.Max(lanes.GetLower(), lanes.GetUpper()))
                + gain - band.CeilingOf(2 * p);
            if (score < best - zDrop)
                return (best, bestPair, p - 1);
            // A mask in place of a branch, which every difference would send the wrong way.
            bestPair += (p - bestPair) & ((best - score) >> 31);
            best = Math.Max(best, score);
        }
        return (best, bestPair, band.StepPairs);
    }

    private (int Row, int Column) CellOf(in ByteBand band, int p, int score)
    {
        Vector256<ushort> laneGains = Vector256<ushort>.Indices * (ushort)penalties.Match;
        int firstRow = (band.LowestDiagonal / 2) + p, step = (2 * p) - 1;
        ushort wanted = (ushort)(score + band.CeilingOf(step) - (penalties.Match * firstRow));
        for (; ; step++)
        {
            Vector128<byte> cells = Vector128.Load(band.Cells + (step * ByteKernels.NarrowLanes));
            int lane = Vector256.IndexOf(ByteLanes.Widen(cells) + laneGains, wanted);
            if (lane >= 0)
                return (firstRow + lane, step - firstRow - lane);
        }
    }
}
