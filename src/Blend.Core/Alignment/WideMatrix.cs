using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.Intrinsics.Vector256;

namespace Blend.Alignment;

/// <summary>The memory of a <see cref="WideMatrix{T}"/>, which matrices of any cell type take turns to use.</summary>
internal sealed class WideScratch
{
    public PinnedScratch Cells;
    public PinnedScratch Gaps;
    public PinnedScratch Index;
}

/// <summary>The rows that an anti-diagonal holds, and where its row 0 would be among the cells.</summary>
internal readonly record struct AntiDiagonal(long Offset, int FirstRow, int LastRow);

/// <summary>
/// A matrix of 16-bit or 32-bit cells, filled one anti-diagonal at a time over any rows that the caller picks, so that
/// work and memory follow the cells in use. A cell holds origin + gain × row − penalty, saturating at zero, which also
/// stands for a cell that was never filled. With a gain of one match, that is the origin plus the score.
/// </summary>
internal unsafe struct WideMatrix<T> : IPenaltyMatrix
    where T : unmanaged, IBinaryInteger<T>, IUnsignedNumber<T>
{
    private readonly PaddedPair _pair;
    private readonly Penalties _penalties;
    private readonly WideScratch _scratch;
    private readonly int _origin;
    private readonly int _gain;

    // A forward gap keeps its row and a backward gap its column. Indexed so, their states are updated in place.
    private readonly T* _forward;
    private readonly T* _longForward;
    private readonly T* _backward;
    private readonly T* _longBackward;
    private readonly AntiDiagonal* _index;
    private T* _cells;
    private long _used;
    private long _lastOffset;
    private long _earlierOffset;

    // The last anti-diagonal filled.
    private int _step;

    /// <summary>Starts a matrix with anti-diagonal 0 filled.</summary>
    public WideMatrix(PaddedPair pair, Penalties penalties, WideScratch scratch, int origin, int gain, long expectedCells = 0)
    {
        (_pair, _penalties, _scratch, _origin, _gain) = (pair, penalties, scratch, origin, gain);
        long rows = pair.RowCount + Spare, columns = pair.ColumnCount + Spare;
        _forward = (T*)scratch.Gaps.Take(2 * (rows + columns) * sizeof(T));
        _longForward = _forward + rows;
        _backward = _longForward + rows + pair.ColumnCount + 1;
        _longBackward = _backward + columns;
        _index = (AntiDiagonal*)scratch.Index.Take((rows + columns) * sizeof(AntiDiagonal));

        // Anti-diagonal −1 is all zeros, and anti-diagonal 0 has the origin alone.
        _cells = (T*)scratch.Cells.Take((expectedCells + (2 * Spare)) * sizeof(T));
        new Span<T>(_cells, Spare).Clear();
        (_earlierOffset, _lastOffset, _used) = (1, Vector256<T>.Count, Spare);
        _cells[_lastOffset] = T.CreateTruncating(origin);
        _index[0] = new AntiDiagonal(_lastOffset, 0, 0);
        _forward[0] = _longForward[0] = _backward[0] = _longBackward[0] = T.Zero;
        CloseGaps(0, 0);
    }

    public static bool HasWholeDiagonals => false;

    private static int Spare => 2 * Vector256<T>.Count;

    /// <summary>A cell of the last anti-diagonal, from one row before its first to one after its last.</summary>
    public readonly int Last(int row) => int.CreateTruncating(_cells[_lastOffset + row]);

    /// <summary>The same for the anti-diagonal before it.</summary>
    public readonly int Earlier(int row) => int.CreateTruncating(_cells[_earlierOffset + row]);

    /// <summary>The first row of an anti-diagonal that holds a value.</summary>
    public readonly int FindRow(int step, int value)
    {
        (long offset, int first, int last) = _index[step];
        return first + new ReadOnlySpan<T>(_cells + offset + first, last - first + 1).IndexOf(T.CreateTruncating(value));
    }

    public readonly int PenaltyAt(int row, int column)
    {
        (long offset, int first, int last) = _index[row + column];
        return row < first || row > last
            ? Traceback.Unreached
            : _origin + (_gain * row) - int.CreateTruncating(_cells[offset + row]);
    }

    /// <summary>
    /// Fills the next anti-diagonal and returns its highest cell. Its rows must be inside the matrix, at least one, and
    /// reach neither before the previous first row nor more than one past the previous last.
    /// </summary>
    public int Advance(int firstRow, int lastRow)
    {
        int step = ++_step, lanes = Vector256<T>.Count;
        nint count = lastRow - firstRow + 1;
        _cells = (T*)_scratch.Cells.Take((_used + count + Spare) * sizeof(T), _used * sizeof(T));

        T* cells = _cells + _used, left = _cells + _lastOffset + firstRow, diagonal = _cells + _earlierOffset + firstRow - 1;
        T* forward = _forward + firstRow, longForward = _longForward + firstRow;
        T* backward = _backward + (firstRow - step), longBackward = _longBackward + (firstRow - step);
        byte* rows = _pair.Rows + firstRow - 1, columns = _pair.ReversedColumns + (firstRow - step);
        Vector128<byte> table = _penalties.ColumnTable;
        Vector256<T> gain = All(_gain), open = All(_penalties.ShortOpen), longOpen = All(_penalties.LongOpen);
        Vector256<T> forwardStep = All(_penalties.ShortForward), longForwardStep = All(_penalties.LongForward);
        Vector256<T> backwardStep = All(_penalties.ShortBackward - _gain);
        Vector256<T> longBackwardStep = All(_penalties.LongBackward - _gain);
        Vector256<T> best = default, highest = default;
        nint i = 0;
        do
        {
            highest = Max(highest, best);
            Vector256<T> cost = Widen(ByteLanes.LookUp(table, Vector128.Load(rows + i) ^ Vector128.Load(columns + i)));
            Vector256<T> beside = Load(left + i), above = Load(left + i - 1);
            best = Subtract(Load(diagonal + i) + gain, cost);
            best = Max(best, Gap(forward + i, beside, open, forwardStep));
            best = Max(best, Gap(longForward + i, beside, longOpen, longForwardStep));
            best = Max(best, Gap(backward + i, above, open, backwardStep));
            best = Max(best, Gap(longBackward + i, above, longOpen, longBackwardStep));
            best.Store(cells + i);
            i += lanes;
        }
        while (i < count);

        // A zero on each side stands for the cells outside, and one serves both of the anti-diagonals that it parts.
        best &= LessThan(Vector256<T>.Indices, All((int)(count - i + lanes)));
        best.Store(cells + i - lanes);
        cells[i] = T.Zero;
        CloseGaps(firstRow, lastRow);

        (_earlierOffset, _lastOffset) = (_lastOffset, _used - firstRow);
        _index[step] = new AntiDiagonal(_lastOffset, firstRow, lastRow);
        _used += count + 1;
        return Highest(Max(highest, best));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<T> All(int value) => Create(T.CreateTruncating(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<T> Subtract(Vector256<T> value, Vector256<T> cost) =>
        sizeof(T) == sizeof(ushort) ? SubtractSaturate(value, cost) : Max(value, cost) - cost;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<T> Gap(T* state, Vector256<T> from, Vector256<T> open, Vector256<T> extend)
    {
        Vector256<T> gap = Subtract(Max(Subtract(from, open), Load(state)), extend);
        gap.Store(state);
        return gap;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<T> Widen(Vector128<byte> costs)
    {
        Vector256<ushort> words = ByteLanes.Widen(costs);
        return sizeof(T) == sizeof(ushort) ? words.As<ushort, T>() : WidenLower(words).As<uint, T>();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Highest(Vector256<T> lanes)
    {
        Vector128<T> half = Vector128.Max(lanes.GetLower(), lanes.GetUpper());
        return sizeof(T) == sizeof(ushort)
            ? ushort.MaxValue - ByteLanes.Least(~half.AsUInt16())
            : int.CreateTruncating(T.Max(T.Max(half[0], half[1]), T.Max(half[2], half[3])));
    }

    /// <summary>Clears the gap states of the row and the column that the next anti-diagonal may add.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void CloseGaps(int firstRow, int lastRow)
    {
        _forward[lastRow + 1] = _longForward[lastRow + 1] = T.Zero;
        _backward[firstRow - _step - 1] = _longBackward[firstRow - _step - 1] = T.Zero;
    }
}
