using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Blend.Chaining;

/// <summary>The shortcut for anchors that already form one chain, as those of most read pairs do.</summary>
internal static class ColinearPass
{
    /// <summary>Describes the chain of all the anchors, if every step is allowed and gains. The anchors are not recorded.</summary>
    public static bool TryChain(in AnchorColumns anchors, ChainOptions options, StepScore stepScore, out Chain chain)
    {
        ref int targets = ref MemoryMarshal.GetReference(anchors.TargetEnds), queries = ref MemoryMarshal.GetReference(anchors.QueryEnds);
        ref int spans = ref MemoryMarshal.GetReference(anchors.Spans);
        Vector256<int> maxGap = Vector256.Create(options.MaxGap), bandwidth = Vector256.Create(options.Bandwidth);
        Vector256<int> scores = Vector256<int>.Zero, matches = scores, columns = scores;
        for (nuint i = 1; i < (nuint)anchors.Count; i += 8)
        {
            var exists = Vector256.LessThan(Vector256<int>.Indices, Vector256.Create(anchors.Count - (int)i));
            var targetStep = Vector256.LoadUnsafe(ref targets, i) - Vector256.LoadUnsafe(ref targets, i - 1);
            var queryStep = Vector256.LoadUnsafe(ref queries, i) - Vector256.LoadUnsafe(ref queries, i - 1);
            Vector256<int> shorter = Vector256.Min(targetStep, queryStep), longer = Vector256.Max(targetStep, queryStep);
            Vector256<int> span = Vector256.LoadUnsafe(ref spans, i), score = stepScore.Of(shorter, longer - shorter, span);
            var fails = Vector256.LessThan(Vector256.Min(shorter, score), Vector256<int>.One)
                | Vector256.GreaterThan(longer, maxGap) | Vector256.GreaterThan(longer - shorter, bandwidth);
            if ((fails & exists) != Vector256<int>.Zero)
            {
                chain = default;
                return false;
            }
            scores += score & exists;
            matches += Vector256.Min(shorter, span) & exists;
            columns += longer & exists;
        }

        int firstSpan = Math.Min(spans, targets);
        chain = new Chain
        {
            Score = spans + Vector256.Sum(scores),
            AnchorCount = anchors.Count,
            QueryStart = queries - firstSpan,
            QueryEnd = anchors.QueryEnds[^1],
            TargetStart = targets - firstSpan,
            TargetEnd = anchors.TargetEnds[^1],
            Matches = firstSpan + Vector256.Sum(matches),
            Columns = firstSpan + Vector256.Sum(columns),
        };
        return true;
    }
}
