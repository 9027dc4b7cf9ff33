using Blend.Platform;

namespace Blend.Sketches.Identity;

/// <summary>A position on a query and one on a target.</summary>
internal readonly record struct Point(int Query, int Target)
{
    public int Diagonal => Target - Query;
}

/// <summary>
/// Picks, from the k-mers that a segment shares with its window, the best run that ascends on both. There are only a few hundred,
/// all of one length and nearly all in order, so each scores one. One instance serves one thread.
/// </summary>
internal sealed class AnchorChain
{
    // Leaving the diagonal and coming back costs more than the one stray match that it could gain.
    private const float IndelCost = 0.6f;

    // An indel also costs an anchor for each kilobase, so only several anchors lead across a long one.
    private const float CostPerBase = 0.001f;

    // How many anchors of a repeat a chain can step over.
    private const int Lookback = 32;

    private Scratch<float> _scores;
    private Scratch<int> _predecessors;
    private Scratch<Point> _chain;

    /// <summary>The chain through anchors that ascend on the query. It lasts until the next call.</summary>
    public ReadOnlySpan<Point> Of(ReadOnlySpan<Point> anchors)
    {
        Span<float> scores = _scores.Take(anchors.Length);
        Span<int> predecessors = _predecessors.Take(anchors.Length);
        int best = -1;
        for (int i = 0; i < anchors.Length; i++)
        {
            (float score, int predecessor) = (0, -1);
            // The search ends early once it has all that the best anchor so far could give.
            for (int j = i - 1; j >= Math.Max(0, i - Lookback) && score < scores[best]; j--)
            {
                int shift = Math.Abs(anchors[i].Diagonal - anchors[j].Diagonal);
                float through = scores[j] - (shift == 0 ? 0 : IndelCost + (CostPerBase * shift));
                if (through > score && anchors[j].Target < anchors[i].Target)
                    (score, predecessor) = (through, j);
            }
            (scores[i], predecessors[i]) = (score + 1, predecessor);
            best = best < 0 || scores[i] > scores[best] ? i : best;
        }

        Span<Point> chain = _chain.Take(anchors.Length);
        int first = chain.Length;
        for (int i = best; i >= 0; i = predecessors[i])
            chain[--first] = anchors[i];
        return chain[first..];
    }
}
