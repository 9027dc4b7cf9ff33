using System.Diagnostics;
using System.Numerics;
using Blend.Sequences;

namespace Blend.Alignment;

/// <summary>
/// Alignment from a fixed start to a free end. The query gives the rows. Each anti-diagonal keeps only the rows between
/// its first and last hopeful cells, so unrelated sequence costs a bounded patch of the matrix, whatever its length.
/// </summary>
internal sealed class Extender
{
    // What a score of 0 is stored as, in cells of 16 and of 32 bits.
    private const int WordOrigin = 1 << 15;
    private const int DoubleWordOrigin = 1 << 29;

    // Pruning branches unpredictably, which costs more than the few cells that it would save at every step.
    private const int PruningPeriod = 8;

    private readonly PaddedPair _pair;
    private readonly WideScratch _wideScratch;
    private readonly Penalties _penalties;
    private readonly Traceback _traceback;
    private readonly ByteExtender _bytes;

    public Extender(Scoring scoring, PaddedPair pair, WideScratch wideScratch)
    {
        _pair = pair;
        _wideScratch = wideScratch;
        _penalties = Penalties.ForExtension(scoring);
        _traceback = new Traceback(pair, _penalties);
        _bytes = new ByteExtender(pair, _penalties, _traceback);
    }

    /// <inheritdoc cref="PairAligner.Extend"/>
    public Extension Extend(ReadOnlySpan<byte> query, ReadOnlySpan<byte> target, ExtensionLimits limits, Cigar cigar)
    {
        // As in global alignment, some best path takes the matches at the start.
        int prefix = Columns.MatchingPrefix(query, target);
        cigar.Append(CigarKind.Match, prefix);
        var bounded = new ExtensionLimits(
            Math.Clamp(limits.Band, 1, DoubleWordOrigin),
            limits.ZDrop < 0 ? DoubleWordOrigin : Math.Min(limits.ZDrop, DoubleWordOrigin),
            Math.Min(limits.EndBonus, DoubleWordOrigin / 2));
        Extension rest = ExtendFromDifference(query[prefix..], target[prefix..], bounded, cigar);
        return new Extension(
            rest.Score + (prefix * _penalties.Match), rest.QueryLength + prefix, rest.TargetLength + prefix, rest.Dropped);
    }

    private Extension ExtendFromDifference(ReadOnlySpan<byte> query, ReadOnlySpan<byte> target, ExtensionLimits limits, Cigar cigar)
    {
        if (query.IsEmpty)
            return default;
        if (IsOneCheapDifference(query, target, limits.ZDrop, out int score))
        {
            if (score <= 0 && score + limits.EndBonus < 0)
                return default;
            cigar.Append(CigarKind.Match, query.Length);
            return new Extension(score, query.Length, query.Length, Dropped: false);
        }
        if (limits.Band is ByteExtender.NarrowBand or ByteExtender.ModerateBand && _bytes.Extend(query, target, limits, cigar) is { } quick)
            return quick;

        _pair.Load(query, target, 0);

        // With room for the whole possible gain on both sides of the origin, no cell overflows, and none that saturated
        // can climb back to a score that matters.
        long reach = ((long)_penalties.Match * (Math.Min(query.Length, target.Length) + 1)) + Math.Max(limits.EndBonus, 0);
        return reach < WordOrigin ? Search<ushort>(WordOrigin, limits, cigar) : Search<uint>(DoubleWordOrigin, limits, cigar);
    }

    /// <summary>
    /// Whether all but the first column match to the query's end, and that column costs no more than any gap. No gapped
    /// path then scores more, wherever it ends.
    /// </summary>
    private bool IsOneCheapDifference(ReadOnlySpan<byte> query, ReadOnlySpan<byte> target, int zDrop, out int score)
    {
        score = 0;
        if (target.Length < query.Length)
            return false;
        int penalty = _penalties.Difference(query[0], target[0]);
        score = _penalties.ToScore(penalty, query.Length, query.Length);
        return penalty <= Math.Min(_penalties.Forward(1), zDrop)
            && Columns.MatchingPrefix(query[1..], target[1..]) == query.Length - 1;
    }

    private Extension Search<T>(int origin, ExtensionLimits limits, Cigar cigar)
        where T : unmanaged, IBinaryInteger<T>, IUnsignedNumber<T>
    {
        int rows = _pair.RowCount, columns = _pair.ColumnCount, match = _penalties.Match;
        var matrix = new WideMatrix<T>(_pair, _penalties, _wideScratch, origin, match);
        int best = origin, bestStep = 0, bestAtEnd = 0, endStep = 0, highest = origin;
        int first = 0, last = 1;
        for (int step = 1; ; step++)
        {
            first = Math.Max(Math.Max(first, step - columns), (step - limits.Band + 1) >> 1);
            last = Math.Min(Math.Min(last, rows), (step + limits.Band) >> 1);
            if (first > last)
                break;

            // Taken before this step, because it also judges the cells of the step before.
            int dropFloor = best - limits.ZDrop;
            highest = matrix.Advance(first, last);
            if (highest > best)
                (best, bestStep) = (highest, step);
            if (last == rows && matrix.Last(rows) > bestAtEnd)
                (bestAtEnd, endStep) = (matrix.Last(rows), step);

            last++;
            if (step % PruningPeriod != 0)
                continue;

            // A cell is hopeless if it has dropped too far, or if matches to the last row would still leave it short.
            // A row stays while any of the three cells that feed it has hope.
            int topFloor = best - Math.Max(limits.EndBonus, 0) - (match * (rows + 1));
            while (first <= last && BestFeeding(in matrix, first) < Math.Max(dropFloor, topFloor + (match * first)))
                first++;
            while (first <= last && BestFeeding(in matrix, last) < Math.Max(dropFloor, topFloor + (match * last)))
                last--;
        }

        bool reachesEnd = endStep > 0 && bestAtEnd + limits.EndBonus >= best;
        int row = reachesEnd ? rows : matrix.FindRow(bestStep, best);
        int column = (reachesEnd ? endStep : bestStep) - row;
        int penalty = matrix.PenaltyAt(row, column);
        if (!_traceback.TryAppend(matrix, row, column, penalty, rowsAreQuery: true, cigar))
            throw new UnreachableException("An extension's best cell has no path.");
        return new Extension(_penalties.ToScore(penalty, row, column), row, column, row < rows && highest < best - limits.ZDrop);
    }

    private static int BestFeeding<T>(in WideMatrix<T> matrix, int row)
        where T : unmanaged, IBinaryInteger<T>, IUnsignedNumber<T> =>
        Math.Max(Math.Max(matrix.Last(row), matrix.Last(row - 1)), matrix.Earlier(row - 1));
}
