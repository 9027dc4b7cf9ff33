using System.Runtime.CompilerServices;
using Blend.Platform;
using Blend.Sequences;

namespace Blend.Alignment;

/// <summary>A filled matrix, as the traceback reads it.</summary>
internal interface IPenaltyMatrix
{
    /// <summary>
    /// Whether the cells are whole diagonals. Penalties then never fall along a diagonal (shift a path's last gap back by
    /// a column), so a best path to a matching column takes that column, and runs of matches need no look-up.
    /// </summary>
    static abstract bool HasWholeDiagonals { get; }

    /// <summary>The least penalty of a path from the origin to a cell, or <see cref="Traceback.Unreached"/>.</summary>
    int PenaltyAt(int row, int column);
}

/// <summary>
/// Recovers a path from the best penalties alone. A gap is found by trying each length in turn, which costs its length,
/// and spares the kernels from recording any choices.
/// </summary>
internal sealed class Traceback(PaddedPair pair, Penalties penalties)
{
    public const int Unreached = int.MaxValue / 2;

    private Scratch<CigarOp> _reversedOps;

    /// <summary>
    /// Appends a path to a cell that costs exactly <paramref name="penalty"/>. Returns false and appends nothing if the
    /// matrix leads to none, which only saturated cells can cause.
    /// </summary>
    public bool TryAppend<TMatrix>(TMatrix matrix, int row, int column, int penalty, bool rowsAreQuery, Cigar cigar)
        where TMatrix : struct, IPenaltyMatrix
    {
        CigarKind backward = rowsAreQuery ? CigarKind.Insertion : CigarKind.Deletion;
        CigarKind forward = rowsAreQuery ? CigarKind.Deletion : CigarKind.Insertion;
        Span<CigarOp> ops = _reversedOps.Take((2 * (row + column)) + 3);
        int count = 0;
        int rowAfterGap = row;
        while (true)
        {
            if (TMatrix.HasWholeDiagonals)
            {
                int run = pair.MatchesBefore(row, column);
                (row, column) = (row - run, column - run);
            }
            if (row == 0 || column == 0)
                break;

            int beforeColumn = penalty - pair.Penalty(row, column, penalties);
            if (matrix.PenaltyAt(row - 1, column - 1) == beforeColumn)
            {
                (row, column, penalty) = (row - 1, column - 1, beforeColumn);
                continue;
            }

            ops[count++] = new CigarOp(CigarKind.Match, rowAfterGap - row);
            int gap = FindGap(matrix, row, column, ref penalty);
            if (gap == 0)
                return false;
            ops[count++] = new CigarOp(gap > 0 ? forward : backward, Math.Abs(gap));
            (row, column) = (row + Math.Min(gap, 0), column - Math.Max(gap, 0));
            rowAfterGap = row;
        }
        if (penalty != penalties.Backward(row) + penalties.Forward(column))
            return false;

        ops[count++] = new CigarOp(CigarKind.Match, rowAfterGap - row);
        ops[count++] = new CigarOp(row > 0 ? backward : forward, row + column);
        cigar.AppendReversed(ops[..count]);
        return true;
    }

    /// <summary>
    /// Finds the shortest gap that explains a cell, and takes its cost off <paramref name="penalty"/>. Returns its length,
    /// negated if it is backward, or 0 if there is none.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int FindGap<TMatrix>(TMatrix matrix, int row, int column, ref int penalty)
        where TMatrix : struct, IPenaltyMatrix
    {
        for (int length = 1; length <= column || length <= row; length++)
        {
            int beforeForward = penalty - penalties.Forward(length);
            if (length <= column && matrix.PenaltyAt(row, column - length) == beforeForward)
            {
                penalty = beforeForward;
                return length;
            }
            int beforeBackward = penalty - penalties.Backward(length);
            if (length <= row && matrix.PenaltyAt(row - length, column) == beforeBackward)
            {
                penalty = beforeBackward;
                return -length;
            }
        }
        return 0;
    }
}
