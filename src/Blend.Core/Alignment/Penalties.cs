using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Blend.Alignment;

/// <summary>
/// Scores restated so that a match costs nothing and nothing gains. For a path from the origin to row i and column j,
/// penalty = Match × i − discount × (j − i) − score, so the best path to any one cell is the same in both forms.
/// A forward gap consumes columns and a backward gap consumes rows.
/// </summary>
/// <remarks>
/// Two facts carry every proof. Penalties only add up, so a part of a path bounds the whole from below. And a gap's
/// penalty is concave in its length, so several gaps in one direction cost at least as much as one of their total length.
/// </remarks>
internal sealed class Penalties
{
    private readonly int _discount;

    // The least length at which the long piece is the cheaper, or null if it never is.
    private readonly int? _shortestLongGap;

    private Penalties(Scoring scoring, bool discounted)
    {
        // The short piece is the one that prices a gap of one base, and the long piece the one that wins in the end.
        (int Open, int Extend) first = (scoring.GapOpen, scoring.GapExtend);
        (int Open, int Extend) second = (scoring.LongGapOpen, scoring.LongGapExtend);
        bool firstIsShort =
            (first.Open + first.Extend, first.Extend).CompareTo((second.Open + second.Extend, second.Extend)) <= 0;
        var (shortPiece, longPiece) = firstIsShort ? (first, second) : (second, first);
        if (longPiece.Extend >= shortPiece.Extend)
            longPiece = shortPiece;
        else
            _shortestLongGap = ((longPiece.Open - shortPiece.Open) / (shortPiece.Extend - longPiece.Extend)) + 1;

        _discount = discounted ? longPiece.Extend : 0;
        Match = scoring.Match;
        (Mismatch, Ambiguous) = (Match + scoring.Mismatch, Match + scoring.Ambiguous);
        Transition = Match - scoring.Column(0, Columns.TransitionBits);
        (ShortOpen, LongOpen) = (shortPiece.Open, longPiece.Open);
        (ShortForward, LongForward) = (shortPiece.Extend - _discount, longPiece.Extend - _discount);
        (ShortBackward, LongBackward) = (shortPiece.Extend + Match + _discount, longPiece.Extend + Match + _discount);
        ColumnTable = Vector128.Create((byte)Ambiguous).WithElement(0, (byte)0)
            .WithElement(1, (byte)Mismatch).WithElement(Columns.TransitionBits, (byte)Transition).WithElement(3, (byte)Mismatch);
    }

    /// <summary>The score of a match.</summary>
    public int Match { get; }

    public int Mismatch { get; }

    public int Transition { get; }

    public int Ambiguous { get; }

    public int ShortOpen { get; }

    public int LongOpen { get; }

    public int ShortForward { get; }

    public int LongForward { get; }

    public int ShortBackward { get; }

    public int LongBackward { get; }

    /// <summary>A column's penalty, by the exclusive or of its two codes in a <see cref="PaddedPair"/>.</summary>
    public Vector128<byte> ColumnTable { get; }

    /// <summary>
    /// For global alignment with the longer sequence as columns. A long forward gap extends for free, so that the
    /// difference in length, which every path must pay for, uses none of a lane's range.
    /// </summary>
    public static Penalties ForGlobal(Scoring scoring) => new(scoring, discounted: true);

    public static Penalties ForExtension(Scoring scoring) => new(scoring, discounted: false);

    public int ToScore(int penalty, int rows, int columns) => (Match * rows) - (_discount * (columns - rows)) - penalty;

    /// <summary>The penalty of a column that does not match.</summary>
    public int Difference(byte row, byte column) =>
        Columns.IsAmbiguous(row, column) ? Ambiguous : (row ^ column) == Columns.TransitionBits ? Transition : Mismatch;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Forward(int length) =>
        length == 0 ? 0 : Math.Min(ShortOpen + (ShortForward * length), LongOpen + (LongForward * length));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Backward(int length) =>
        length == 0 ? 0 : Math.Min(ShortOpen + (ShortBackward * length), LongOpen + (LongBackward * length));

    /// <summary>
    /// The least that a path pays if it strays more than <paramref name="margin"/> diagonals from the corridor, when there
    /// are <paramref name="surplus"/> more columns than rows: the gaps out and back.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int LeastDetour(int surplus, int margin) => Forward(surplus + margin + 1) + Backward(margin + 1);

    /// <summary>The least that a path pays if one of its gaps is cheaper by the long piece.</summary>
    public int LeastWithLongGap(int surplus) => _shortestLongGap is int length
        ? Forward(Math.Max(length, surplus)) + Backward(Math.Max(length - surplus, 0))
        : int.MaxValue;

    /// <summary>
    /// The least margin, up to <paramref name="limit"/>, outside which no path beats <paramref name="penalty"/>.
    /// </summary>
    public int SufficientMargin(int surplus, int penalty, int limit)
    {
        // A detour is the least of four lines in its width, one for each choice of pieces, and must reach the penalty on all.
        int shortOut = penalty - ShortOpen - (ShortForward * surplus);
        int longOut = penalty - LongOpen - (LongForward * surplus);
        int width = Math.Max(Width(shortOut, ShortForward), Width(longOut, LongForward));
        return Math.Clamp(width - 1, 0, limit);

        int Width(int left, int forward) =>
            Math.Max(Steps(left - ShortOpen, forward + ShortBackward), Steps(left - LongOpen, forward + LongBackward));

        static int Steps(int distance, int step) => step == 0 ? int.MaxValue : (distance + step - 1) / step;
    }
}
