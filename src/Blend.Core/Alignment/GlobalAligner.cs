using System.Diagnostics;
using System.Numerics;
using Blend.Sequences;

namespace Blend.Alignment;

/// <summary>
/// End-to-end alignment by a ladder of ever dearer methods, each of which answers only when it can prove its path the best.
/// The shorter sequence gives the rows of the matrix, and the surplus is how many more columns there are.
/// </summary>
internal sealed class GlobalAligner
{
    // In a wider band the cells of one anti-diagonal of a noisy read differ by more than a byte holds.
    private const int MostByteLanes = 12 * ByteKernels.VectorLanes;

    // The margin of a first try, which only has to find a fair path.
    private const int TrialMargin = 8;

    // A band that missed the best path overstates the margin needed, so a band grows by at most this factor.
    private const int MostGrowth = 8;

    private readonly PaddedPair _pair;
    private readonly WideScratch _wideScratch;
    private readonly Penalties _penalties;
    private readonly ByteKernels _kernels;
    private readonly Traceback _traceback;

    public GlobalAligner(Scoring scoring, PaddedPair pair, WideScratch wideScratch)
    {
        (_pair, _wideScratch) = (pair, wideScratch);
        _penalties = Penalties.ForGlobal(scoring);
        _kernels = new ByteKernels(pair, _penalties);
        _traceback = new Traceback(pair, _penalties);
    }

    /// <inheritdoc cref="PairAligner.AlignGlobal"/>
    public int Align(ReadOnlySpan<byte> query, ReadOnlySpan<byte> target, int slack, Cigar cigar)
    {
        bool rowsAreQuery = query.Length <= target.Length;
        ReadOnlySpan<byte> rows = rowsAreQuery ? query : target, columns = rowsAreQuery ? target : query;

        // Some best path takes the matches at both ends: a gap there can move inwards past a match at no cost.
        int prefix = Columns.MatchingPrefix(rows, columns);
        if (prefix == columns.Length)
        {
            cigar.Append(CigarKind.Match, prefix);
            return prefix * _penalties.Match;
        }
        int suffix = Columns.MatchingSuffix(rows[prefix..], columns[prefix..]);
        cigar.Append(CigarKind.Match, prefix);
        int penalty = AlignCore(rows[prefix..^suffix], columns[prefix..^suffix], slack, rowsAreQuery, cigar);
        cigar.Append(CigarKind.Match, suffix);
        return _penalties.ToScore(penalty, rows.Length, columns.Length);
    }

    private int AlignCore(ReadOnlySpan<byte> rows, ReadOnlySpan<byte> columns, int slack, bool rowsAreQuery, Cigar cigar)
    {
        if (rows.IsEmpty)
        {
            cigar.Append(rowsAreQuery ? CigarKind.Deletion : CigarKind.Insertion, columns.Length);
            return _penalties.Forward(columns.Length);
        }
        if (rows.Length == columns.Length && IsBestUngapped(rows, columns, out int penalty))
        {
            cigar.Append(CigarKind.Match, rows.Length);
            return penalty;
        }

        // A margin of as many diagonals as there are rows is the whole matrix.
        int fullMargin = Math.Clamp(slack, 1, rows.Length);
        if (TryByteBands(rows, columns, fullMargin, rowsAreQuery, cigar, out penalty, out int margin))
            return penalty;

        _pair.Load(rows, columns, 0);
        do
        {
            if (TryWideBand<ushort>(ushort.MaxValue, ref margin, fullMargin, rowsAreQuery, cigar, out penalty))
                return penalty;
        }
        while (penalty < ushort.MaxValue);
        return TryWideBand<uint>(Traceback.Unreached, ref fullMargin, fullMargin, rowsAreQuery, cigar, out penalty)
            ? penalty
            : throw new UnreachableException("The penalty of an alignment overflowed 30 bits.");
    }

    /// <summary>Between sequences of one length, any other path has a gap in each direction.</summary>
    private bool IsBestUngapped(ReadOnlySpan<byte> rows, ReadOnlySpan<byte> columns, out int penalty)
    {
        int limit = _penalties.LeastDetour(0, 0);
        penalty = 0;
        for (int i = 0; i < rows.Length; i += 1 + Columns.MatchingPrefix(rows[(i + 1)..], columns[(i + 1)..]))
        {
            penalty += _penalties.Difference(rows[i], columns[i]);
            if (penalty > limit)
                return false;
        }
        return true;
    }

    /// <summary>
    /// Widens a band of bytes until its best path costs no more than any path that leaves it. On failure,
    /// <paramref name="margin"/> is the one to try next.
    /// </summary>
    private bool TryByteBands(
        ReadOnlySpan<byte> rows, ReadOnlySpan<byte> columns, int fullMargin, bool rowsAreQuery, Cigar cigar,
        out int penalty, out int margin)
    {
        int surplus = columns.Length - rows.Length;
        (penalty, margin) = (0, fullMargin);
        int lanes = ByteBand.LanesFor(surplus, Math.Min(TrialMargin, fullMargin));
        lanes = lanes <= ByteKernels.NarrowLanes ? ByteKernels.NarrowLanes : WholeVectors(lanes);
        while (lanes <= MostByteLanes)
        {
            _pair.Load(rows, columns, lanes);
            ByteBand band = _kernels.Fill(lanes, surplus);
            penalty = band.PenaltyAt(rows.Length, columns.Length);
            if (Covers(ByteBand.Margin(surplus, lanes), fullMargin, surplus, penalty)
                && (lanes > ByteKernels.NarrowLanes || penalty <= _penalties.LeastWithLongGap(surplus)))
            {
                if (_traceback.TryAppend(band, rows.Length, columns.Length, penalty, rowsAreQuery, cigar))
                    return true;
                margin = Math.Max(1, _penalties.SufficientMargin(surplus, penalty, fullMargin));
                return false;
            }
            margin = _penalties.SufficientMargin(surplus, penalty, fullMargin);
            lanes = WholeVectors(Math.Clamp(ByteBand.LanesFor(surplus, margin), lanes + 1, MostGrowth * lanes));
        }
        return false;
    }

    /// <summary>The same test for one band of wide cells. Where it fails, <paramref name="margin"/> grows to pass it.</summary>
    private bool TryWideBand<T>(int origin, ref int margin, int fullMargin, bool rowsAreQuery, Cigar cigar, out int penalty)
        where T : unmanaged, IBinaryInteger<T>, IUnsignedNumber<T>
    {
        int rows = _pair.RowCount, columns = _pair.ColumnCount, surplus = columns - rows;
        long cells = ((rows + 1L) * (Math.Min(surplus + (2 * margin), columns) + 1)) + rows + columns;
        var matrix = new WideMatrix<T>(_pair, _penalties, _wideScratch, origin, gain: 0, cells);
        for (int step = 1; step <= rows + columns; step++)
        {
            matrix.Advance(
                Math.Max(Math.Max(0, step - columns), (step - surplus - margin + 1) >> 1),
                Math.Min(Math.Min(rows, step), (step + margin) >> 1));
        }
        penalty = matrix.PenaltyAt(rows, columns);
        if (penalty < origin && Covers(margin, fullMargin, surplus, penalty))
        {
            if (!_traceback.TryAppend(matrix, rows, columns, penalty, rowsAreQuery, cigar))
                throw new UnreachableException("An unsaturated cell has no path.");
            return true;
        }
        margin = _penalties.SufficientMargin(surplus, penalty, fullMargin);
        return false;
    }

    private bool Covers(int margin, int fullMargin, int surplus, int penalty) =>
        margin >= fullMargin || penalty <= _penalties.LeastDetour(surplus, margin);

    private static int WholeVectors(int lanes) => (lanes + ByteKernels.VectorLanes - 1) & -ByteKernels.VectorLanes;
}
