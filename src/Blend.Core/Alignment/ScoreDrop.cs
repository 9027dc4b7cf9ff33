using Blend.Sequences;

namespace Blend.Alignment;

/// <summary>
/// A fall in an alignment's running score. The bases from the starts up to the ends lie between peak and trough.
/// </summary>
internal readonly record struct Drop(int Depth, int QueryStart, int TargetStart, int QueryEnd, int TargetEnd);

/// <summary>Finds where an alignment was forced through sequence that does not belong in it, such as an inversion.</summary>
internal static class ScoreDrop
{
    /// <summary>
    /// The deepest fall of the running score below its earlier maximum. Gaps cost their first piece, and GapExtend is
    /// forgiven for each diagonal between peak and trough, so that a lone long indel is no drop. Introns are passed over,
    /// and so are ambiguous columns, which say nothing against an alignment.
    /// </summary>
    public static Drop Deepest(ReadOnlySpan<CigarOp> ops, ReadOnlySpan<byte> query, ReadOnlySpan<byte> target, Scoring scoring)
    {
        Drop deepest = default;
        int queryAt = 0, targetAt = 0, peakQuery = 0, peakTarget = 0;

        // Both are relative to the peak.
        int fall = 0, diagonals = 0;
        foreach (CigarOp op in ops)
        {
            if (op.Kind == CigarKind.Skip)
            {
                targetAt += op.Length;
                continue;
            }
            for (int left = op.Length; left > 0;)
            {
                int length = left;
                if (op.Kind == CigarKind.Match)
                {
                    // Within a run of matches the fall only shrinks, so its end is the one place to look at.
                    length = Math.Max(1, Columns.MatchingPrefix(query.Slice(queryAt, left), target.Slice(targetAt, left)));
                    if (!Columns.IsAmbiguous(query[queryAt], target[targetAt]))
                        fall -= length * scoring.Column(query[queryAt], target[targetAt]);
                    (queryAt, targetAt) = (queryAt + length, targetAt + length);
                }
                else
                {
                    fall += scoring.GapOpen + (scoring.GapExtend * length);
                    diagonals += op.QueryLength - op.TargetLength;
                    (queryAt, targetAt) = (queryAt + op.QueryLength, targetAt + op.TargetLength);
                }
                left -= length;

                int depth = fall - (scoring.GapExtend * Math.Abs(diagonals));
                if (fall <= 0)
                    (fall, diagonals, peakQuery, peakTarget) = (0, 0, queryAt, targetAt);
                else if (depth > deepest.Depth)
                    deepest = new Drop(depth, peakQuery, peakTarget, queryAt, targetAt);
            }
        }
        return deepest;
    }
}
