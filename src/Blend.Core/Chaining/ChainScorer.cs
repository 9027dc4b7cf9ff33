using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Blend.Platform;

namespace Blend.Chaining;

/// <summary>The chaining recurrence: for each anchor, the best chain that ends there. Eight predecessors fill a vector.</summary>
internal sealed class ChainScorer(ChainOptions options, StepScore stepScore)
{
    // The search gives up after so many vectors in a row that held possible predecessors but no better one: --max-chain-skip.
    private readonly int _patience = (options.MaxSkipped / 8) + 1;

    // _peaks[i] is the best score among the anchors up to i.
    private Scratch<int> _scores, _predecessors, _peaks;

    public Span<int> Scores(int count) => _scores.Keep(count);

    /// <summary>Each anchor's predecessor in its best chain, or -1.</summary>
    public Span<int> Predecessors(int count) => _predecessors.Keep(count);

    /// <summary>Scores anchors that are sorted by <paramref name="order"/>, which is one of their two columns of ends.</summary>
    public void Score(in AnchorColumns anchors, ReadOnlySpan<int> order)
    {
        Span<int> targets = anchors.TargetEnds, queries = anchors.QueryEnds, spans = anchors.Spans;
        Span<int> scores = _scores.Take(spans.Length), predecessors = _predecessors.Take(spans.Length), peaks = _peaks.Take(spans.Length);
        int peak = scores[0] = peaks[0] = spans[0], leader = 0, maxGap = options.MaxGap;
        predecessors[0] = -1;
        // The leader is the anchor with the best score so far. Most anchors follow it directly, and need no search.
        for (int i = 1; i < spans.Length; i++)
        {
            int targetStep = targets[i] - targets[leader], queryStep = queries[i] - queries[leader];
            (int score, int predecessor) = (spans[i], -1);
            bool followsLeader = (uint)(targetStep - 1) < (uint)maxGap && (uint)(queryStep - 1) < (uint)maxGap
                && (uint)(targetStep - queryStep + options.Bandwidth) <= 2 * (uint)options.Bandwidth;
            if (followsLeader)
            {
                int viaLeader = peak + stepScore.Of(targetStep, queryStep, spans[i]);
                if (viaLeader > score)
                    (score, predecessor) = (viaLeader, leader);
            }
            // Whatever an earlier anchor offers this one, it offered the best anchor just before it on the same diagonal.
            bool isSettled = followsLeader && leader == i - 1 && (targetStep == queryStep || i == 1 || peaks[i - 2] + spans[i] <= score);
            if (!isSettled)
                (score, predecessor) = Search(anchors, order, i, score, predecessor, ref scores[0], ref peaks[0]);
            if (score > peak)
                (peak, leader) = (score, i);
            (scores[i], predecessors[i], peaks[i]) = (score, predecessor, peak);
        }
    }

    private (int Score, int Predecessor) Search(
        in AnchorColumns anchors, ReadOnlySpan<int> order, int i, int best, int predecessor, ref int scores, ref int peaks)
    {
        ref int targets = ref MemoryMarshal.GetReference(anchors.TargetEnds), queries = ref MemoryMarshal.GetReference(anchors.QueryEnds);
        int span = anchors.Spans[i], reach = order[i] - options.MaxGap, oldest = Math.Max(0, i - options.MaxPredecessors);
        int patience = _patience;
        Vector256<int> target = Vector256.Create(Unsafe.Add(ref targets, i)), query = Vector256.Create(Unsafe.Add(ref queries, i));
        Vector256<int> maxGap = Vector256.Create(options.MaxGap), bandwidth = Vector256.Create(options.Bandwidth);
        for (int end = i; end > oldest && order[end - 1] >= reach && Unsafe.Add(ref peaks, end - 1) + span > best; end -= 8)
        {
            int start = Math.Max(0, end - 8);
            var targetStep = target - Vector256.LoadUnsafe(ref targets, (nuint)start);
            var queryStep = query - Vector256.LoadUnsafe(ref queries, (nuint)start);
            Vector256<int> shorter = Vector256.Min(targetStep, queryStep), longer = Vector256.Max(targetStep, queryStep);
            var exists = Vector256.LessThan(Vector256<int>.Indices, Vector256.Create(end - start));
            var allowed = Vector256.AndNot(
                Vector256.GreaterThan(shorter, Vector256<int>.Zero) & exists,
                Vector256.GreaterThan(longer, maxGap) | Vector256.GreaterThan(longer - shorter, bandwidth));
            if (allowed == Vector256<int>.Zero)
                continue;
            var gains = stepScore.Of(shorter, longer - shorter, Vector256.Create(span));
            var offers = (Vector256.LoadUnsafe(ref scores, (nuint)start) + gains) & allowed;
            if (Vector256.GreaterThanAny(offers, Vector256.Create(best)))
            {
                (best, predecessor) = Highest(offers, start);
                patience = _patience;
            }
            else if (--patience == 0)
            {
                break;
            }
        }
        return (best, predecessor);
    }

    /// <summary>The best of the offers of eight predecessors, and the latest one that makes it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (int Score, int Predecessor) Highest(Vector256<int> offers, int start)
    {
        var highest = BroadcastMax(offers);
        return (highest.ToScalar(), start + (int)uint.Log2(Vector256.Equals(offers, highest).ExtractMostSignificantBits()));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> BroadcastMax(Vector256<int> values)
    {
        values = Vector256.Max(values, Vector256.Shuffle(values, Vector256.Create(4, 5, 6, 7, 0, 1, 2, 3)));
        values = Vector256.Max(values, Vector256.Shuffle(values, Vector256.Create(2, 3, 0, 1, 6, 7, 4, 5)));
        return Vector256.Max(values, Vector256.Shuffle(values, Vector256.Create(1, 0, 3, 2, 5, 4, 7, 6)));
    }
}
