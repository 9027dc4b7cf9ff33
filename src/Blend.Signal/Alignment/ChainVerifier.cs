using Blend.Chaining;

namespace Blend.Signal.Alignment;

/// <summary>Where two tracks of levels agree. Positions count levels, and ends are exclusive.</summary>
/// <param name="Score">In the points of <see cref="LevelScoring"/>; 0 if nothing aligned.</param>
/// <param name="QueryStart">The first aligned level of the query.</param>
/// <param name="QueryEnd">The end on the query.</param>
/// <param name="TargetStart">The first aligned level of the target.</param>
/// <param name="TargetEnd">The end on the target.</param>
/// <param name="Aligned">The target's levels within aligned stretches, which leaves out the gaps between stretches.</param>
internal readonly record struct LevelAlignment(int Score, int QueryStart, int QueryEnd, int TargetStart, int TargetEnd, int Aligned);

/// <summary>
/// Tests a chain by aligning the levels around its anchors. Few seeds survive a pore's noise, so a true chain is often no
/// better than a chance one; all the events between and around its seeds tell them apart. One instance serves one thread.
/// </summary>
internal sealed class ChainVerifier
{
    // Any seed aligns for about this much, since it matched.
    private const int ChanceScore = 100;

    // Anchors this close to one that came to nothing would repeat its extension.
    private const int RetryDistance = 12;

    private readonly LevelExtender _extender = new();

    public LevelAlignment Align(ReadOnlySpan<Anchor> anchors, ReadOnlySpan<sbyte> query, ReadOnlySpan<sbyte> target)
    {
        LevelAlignment whole = default;
        int nextTry = 0;
        foreach (Anchor anchor in anchors)
        {
            int queryAt = anchor.QueryEnd - 1, targetAt = anchor.TargetEnd - 1;
            if (queryAt < Math.Max(nextTry, whole.QueryEnd) || targetAt < whole.TargetEnd)
                continue;
            nextTry = queryAt + RetryDistance;
            LevelExtension left = _extender.Extend(
                query[whole.QueryEnd..], queryAt - whole.QueryEnd, target[whole.TargetEnd..], targetAt - whole.TargetEnd, -1);
            LevelExtension right = _extender.Extend(query, queryAt, target, targetAt, 1);
            int score = left.Score + right.Score - ChanceScore;
            if (score <= 0)
                continue;
            if (whole.Score == 0)
                whole = whole with { QueryStart = queryAt - left.QueryLength, TargetStart = targetAt - left.TargetLength };
            whole = whole with
            {
                Score = whole.Score + score,
                QueryEnd = queryAt + right.QueryLength + 1,
                TargetEnd = targetAt + right.TargetLength + 1,
                Aligned = whole.Aligned + left.TargetLength + 1 + right.TargetLength,
            };
        }
        return whole;
    }
}
