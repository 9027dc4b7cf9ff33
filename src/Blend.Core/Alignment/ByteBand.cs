using System.Runtime.CompilerServices;

namespace Blend.Alignment;

/// <summary>
/// A band of whole diagonals around the corridor, one byte a cell, stored by anti-diagonal. An anti-diagonal meets every
/// other diagonal, so a lane serves two: an even one and the odd one above it, counting diagonals as row − column.
/// </summary>
/// <remarks>
/// A cell holds its block's ceiling minus its penalty, saturating at zero, and each block of anti-diagonals raises the
/// ceiling as far as its best cell allows. Saturation can only understate a penalty. So the last cell is a lower bound for
/// the band, and a traceback that finds a real path of that cost has proved it the best.
/// </remarks>
internal readonly unsafe struct ByteBand : IPenaltyMatrix
{
    /// <summary>The anti-diagonals that share a ceiling. Anti-diagonal 0 is a block of its own.</summary>
    public const int BlockLength = 1 << BlockShift;

    private const int BlockShift = 6;

    /// <summary>Lays a band out about a corridor of so many more columns than rows, and sets its anti-diagonals −1 and 0.</summary>
    public ByteBand(PaddedPair pair, int lanes, int surplus, ref PinnedScratch memory)
    {
        Lanes = lanes;
        LowestDiagonal = Lowest(surplus, lanes);
        StepPairs = (pair.RowCount + pair.ColumnCount + 1) / 2;
        long cellBytes = 2L * (StepPairs + 1) * lanes;
        byte* start = memory.Take(cellBytes + (sizeof(int) * ((2 * StepPairs / BlockLength) + 2)));
        Cells = start + lanes;
        Ceilings = (int*)(start + cellBytes);

        new Span<byte>(start, 2 * lanes).Clear();
        Cells[-LowestDiagonal / 2] = byte.MaxValue;
        Ceilings[0] = Ceilings[1] = byte.MaxValue;
    }

    public static bool HasWholeDiagonals => true;

    public int Lanes { get; }

    /// <summary>The even diagonal of lane 0.</summary>
    public int LowestDiagonal { get; }

    /// <summary>How many pairs of an odd and an even anti-diagonal follow anti-diagonal 0.</summary>
    public int StepPairs { get; }

    /// <summary>Lane 0 of anti-diagonal 0.</summary>
    public byte* Cells { get; }

    public int* Ceilings { get; }

    /// <summary>The diagonals that a band has on each side of the corridor, at least.</summary>
    public static int Margin(int surplus, int lanes)
    {
        int lowest = Lowest(surplus, lanes);
        return Math.Min(-surplus - lowest, lowest + (2 * lanes) - 1);
    }

    /// <summary>The lanes that are sure to give a margin.</summary>
    public static int LanesFor(int surplus, int margin) => (surplus / 2) + margin + 2;

    /// <summary>The row base of lane 0 on anti-diagonal 1, and also on 2. It moves on by one for each pair.</summary>
    public byte* FirstRows(PaddedPair pair) => pair.Rows + (LowestDiagonal / 2);

    /// <summary>The column base of lane 0 on anti-diagonal 1. It moves back by one before each even anti-diagonal.</summary>
    public byte* FirstColumns(PaddedPair pair) => pair.ReversedColumns + (LowestDiagonal / 2);

    public int CeilingOf(int step) => Ceilings[(step + BlockLength - 1) >> BlockShift];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PenaltyAt(int row, int column)
    {
        int step = row + column;
        int lane = (row - column - LowestDiagonal) >> 1;
        return (uint)lane < (uint)Lanes
            ? CeilingOf(step) - Cells[((nint)step * Lanes) + lane]
            : Traceback.Unreached;
    }

    private static int Lowest(int surplus, int lanes) => -(((surplus / 2) + lanes) & ~1);
}
