using Blend.Alignment;
using Blend.Sequences;

namespace Blend.Tests.Alignment;

/// <summary>The textbook full matrix and a column-by-column scorer, which every fast path must agree with.</summary>
internal static class PlainAligner
{
    public const int Unreached = int.MinValue / 2;

    /// <summary>The best score of each pair of prefixes, over the diagonals (target minus query position) given.</summary>
    public static int[,] Scores(
        byte[] query, byte[] target, Scoring scoring, int lowest = int.MinValue, int highest = int.MaxValue, int[]? floors = null)
    {
        var best = new int[query.Length + 1, target.Length + 1];
        int[] insertion = [.. Enumerable.Repeat(Unreached, target.Length + 1)], longInsertion = [.. insertion];
        for (int i = 0; i <= query.Length; i++)
        {
            int deletion = Unreached, longDeletion = Unreached;
            for (int j = 0; j <= target.Length; j++)
            {
                if (j - i < lowest || j - i > highest)
                {
                    best[i, j] = Unreached;
                    continue;
                }
                int above = i > 0 ? best[i - 1, j] : Unreached, left = j > 0 ? best[i, j - 1] : Unreached;
                insertion[j] = Math.Max(insertion[j], above - scoring.GapOpen) - scoring.GapExtend;
                longInsertion[j] = Math.Max(longInsertion[j], above - scoring.LongGapOpen) - scoring.LongGapExtend;
                deletion = Math.Max(deletion, left - scoring.GapOpen) - scoring.GapExtend;
                longDeletion = Math.Max(longDeletion, left - scoring.LongGapOpen) - scoring.LongGapExtend;
                int diagonal = i > 0 && j > 0 ? best[i - 1, j - 1] + Column(query[i - 1], target[j - 1], scoring) : Unreached;
                int gap = Math.Max(Math.Max(insertion[j], longInsertion[j]), Math.Max(deletion, longDeletion));
                best[i, j] = i + j == 0 ? 0 : Math.Max(diagonal, gap);
                if (floors is null)
                    continue;
                best[i, j] = Above(floors[i + j], best[i, j]);
                (insertion[j], longInsertion[j]) = (Above(floors[i + j], insertion[j]), Above(floors[i + j], longInsertion[j]));
                (deletion, longDeletion) = (Above(floors[i + j], deletion), Above(floors[i + j], longDeletion));
            }
        }
        return best;

        static int Above(int floor, int score) => score < floor ? Unreached : score;
    }

    public static int Global(byte[] query, byte[] target, Scoring scoring, int slack = 1 << 20)
    {
        int end = target.Length - query.Length;
        return Scores(query, target, scoring, Math.Min(0, end) - slack, Math.Max(0, end) + slack)[query.Length, target.Length];
    }

    /// <summary>
    /// The best score among paths that never fall more than a drop below the best of the anti-diagonals so far.
    /// </summary>
    public static int BestWithinDrop(byte[] query, byte[] target, Scoring scoring, int drop)
    {
        // The full matrix sets the bar, which is at least as high as that of any search that prunes.
        int[,] full = Scores(query, target, scoring);
        int[] floors = new int[query.Length + target.Length + 1];
        for (int step = 0, highest = 0; step < floors.Length; step++)
        {
            for (int i = Math.Max(0, step - target.Length); i <= Math.Min(step, query.Length); i++)
                highest = Math.Max(highest, full[i, step - i]);
            floors[step] = highest - drop;
        }
        return Highest(Scores(query, target, scoring, floors: floors));
    }

    public static int Highest(int[,] scores)
    {
        int highest = Unreached;
        foreach (int score in scores)
            highest = Math.Max(highest, score);
        return highest;
    }

    public static int Column(byte first, byte second, Scoring scoring) =>
        first == 4 || second == 4 ? -scoring.Ambiguous : first == second ? scoring.Match
        : scoring.Transition > 0 && Math.Abs(first - second) == 2 ? -scoring.Transition : -scoring.Mismatch;

    /// <summary>The score of a CIGAR and the bases that it consumes.</summary>
    public static (int Score, int QueryLength, int TargetLength) Rescore(
        Cigar cigar, byte[] query, byte[] target, Scoring scoring)
    {
        int score = 0, i = 0, j = 0;
        foreach (CigarOp op in cigar.Ops)
        {
            if (op.Kind is CigarKind.Insertion or CigarKind.Deletion)
                score -= scoring.GapCost(op.Length);
            for (int k = 0; op.Kind == CigarKind.Match && k < op.Length; k++)
                score += Column(query[i + k], target[j + k], scoring);
            (i, j) = (i + op.QueryLength, j + op.TargetLength);
        }
        return (score, i, j);
    }
}
