using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Blend.Alignment;

/// <summary>
/// The two sequences of a matrix, laid out for the kernels. Along an anti-diagonal the rows rise as the columns fall, so
/// the columns are also kept reversed. Ambiguous bases and padding are 4 in rows and 8 in columns: the exclusive or of
/// two codes is then 0 for a match, 1 to 3 for a mismatch, and more otherwise.
/// </summary>
internal sealed unsafe class PaddedPair
{
    private const int Block = 32;
    private const byte RowPadding = Columns.AmbiguousBit;
    private const byte ColumnPadding = 2 * Columns.AmbiguousBit;

    private PinnedScratch _memory;
    private byte* _columns;

    public int RowCount { get; private set; }

    public int ColumnCount { get; private set; }

    /// <summary>The base that row i consumes is at i − 1.</summary>
    public byte* Rows { get; private set; }

    /// <summary>The base that column j consumes is at −j.</summary>
    public byte* ReversedColumns { get; private set; }

    /// <summary>Copies the sequences, so that a kernel may read <paramref name="lanes"/> + 32 codes beyond either end.</summary>
    public void Load(ReadOnlySpan<byte> rows, ReadOnlySpan<byte> columns, int lanes)
    {
        (RowCount, ColumnCount) = (rows.Length, columns.Length);
        int padding = (lanes + (2 * Block) - 1) & -Block;
        byte* memory = _memory.Take(rows.Length + (2L * columns.Length) + (6L * padding));
        byte* rowCopy = memory + padding;
        byte* columnCopy = rowCopy + rows.Length + (2 * padding);
        byte* reversed = columnCopy + (2L * columns.Length) + (2 * padding);
        Rows = rowCopy;
        _columns = columnCopy;
        ReversedColumns = reversed;

        rows.CopyTo(new Span<byte>(rowCopy, rows.Length));
        CopyColumns(columns, columnCopy, reversed);
        for (int offset = 0; offset < padding; offset += Block)
        {
            Vector256.Create(RowPadding).Store(memory + offset);
            Vector256.Create(RowPadding).Store(rowCopy + rows.Length + offset);
            Vector256.Create(ColumnPadding).Store(reversed - columns.Length - padding + offset);
            Vector256.Create(ColumnPadding).Store(reversed + offset);
        }
        Vector256.Create(ColumnPadding).Store(columnCopy - Block);
    }

    /// <summary>The penalty of the column that ends at a cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Penalty(int row, int column, Penalties penalties)
    {
        int code = Rows[row - 1] ^ _columns[column - 1];
        return code == 0 ? 0 : code >= Columns.AmbiguousBit ? penalties.Ambiguous
            : code == Columns.TransitionBits ? penalties.Transition : penalties.Mismatch;
    }

    /// <summary>The length of the run of matches that ends at a cell. The padding stops it at the matrix's edge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int MatchesBefore(int row, int column)
    {
        for (int run = 0; ; run += Block)
        {
            Vector256<byte> rows = Vector256.Load(Rows + (row - run - Block));
            Vector256<byte> columns = Vector256.Load(_columns + (column - run - Block));
            uint differences = ~Vector256.Equals(rows, columns).ExtractMostSignificantBits();
            if (differences != 0)
                return run + BitOperations.LeadingZeroCount(differences);
        }
    }

    private static void CopyColumns(ReadOnlySpan<byte> columns, byte* forward, byte* reversed)
    {
        const int Step = 16;
        if (columns.Length < Step)
        {
            for (int i = 0; i < columns.Length; i++)
                forward[i] = reversed[-1 - i] = (byte)(columns[i] + (columns[i] & Columns.AmbiguousBit));
            return;
        }
        fixed (byte* source = columns)
        {
            for (int next = 0; next < columns.Length; next += Step)
            {
                int start = Math.Min(next, columns.Length - Step);
                Vector128<byte> codes = Vector128.Load(source + start);
                codes += codes & Vector128.Create(Columns.AmbiguousBit);
                codes.Store(forward + start);
                Vector128.Shuffle(codes, Vector128.Create((byte)15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0))
                    .Store(reversed - start - Step);
            }
        }
    }
}
