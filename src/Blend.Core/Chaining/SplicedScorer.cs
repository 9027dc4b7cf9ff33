using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Blend.Platform;

namespace Blend.Chaining;

/// <summary>
/// The chaining recurrence for transcripts (Li, 2018). A step may pass over an intron on the target, at a cost of no more
/// than the log2 of its length; a step that is longer on the query costs what any indel does.
/// </summary>
internal sealed class SplicedScorer(ChainOptions options, StepScore stepScore, int maxIntron)
{
    // _peaks[i] is at least the best score among the anchors up to i that a later anchor can reach.
    private Scratch<int> _peaks;

    /// <summary>
    /// Finds the best chain that ends at each anchor. The anchors are sorted by target end, and the results are scratch spans.
    /// </summary>
    public void Score(in AnchorColumns anchors, Span<int> scores, Span<int> predecessors)
    {
        Span<int> targets = anchors.TargetEnds, queries = anchors.QueryEnds, peaks = _peaks.Take(anchors.Count);
        int reach = maxIntron + options.MaxGap;
        for (int i = 0, oldest = 0, leader = 0; i < anchors.Count; i++)
        {
            while (targets[i] - targets[oldest] > reach)
                oldest++;
            int step = i > 0 ? queries[i] - queries[i - 1] : 0;

            // An anchor that overlaps the one before it on its diagonal continues the same match.
            bool continues = step > 0 && step <= Math.Min(anchors.Spans[i], options.MaxGap) && targets[i] - targets[i - 1] == step;
            (scores[i], predecessors[i]) = continues
                ? (scores[i - 1] + step, i - 1)
                : Search(anchors, i, Math.Max(oldest, i - options.MaxPredecessors), leader, ref scores[0], ref peaks[0]);
            peaks[i] = oldest == i ? scores[i] : Math.Max(scores[i], peaks[i - 1]);
            if (leader < oldest || scores[i] > scores[leader])
                leader = i;
        }
    }

    private (int Score, int Predecessor) Search(in AnchorColumns anchors, int i, int oldest, int leader, ref int scores, ref int peaks)
    {
        int span = anchors.Spans[i], patience = options.MaxSkipped + 1;
        (int Score, int Predecessor) best = (span, -1);
        int end = i;
        for (; end > oldest && patience > 0 && Unsafe.Add(ref peaks, end - 1) + span > best.Score; end -= 8)
        {
            int start = Math.Max(0, end - 8);
            Vector256<int> offers = Offers(anchors, i, start, end, ref scores);
            patience = TakeBetter(offers, start, ref best) ? options.MaxSkipped + 1 : patience - (offers == Vector256<int>.Zero ? 0 : 1);
        }
        // Repeats within an intron can fill the search, but must not hide the exon before them.
        if (leader < end)
            TakeBetter(Offers(anchors, i, leader, leader + 1, ref scores), leader, ref best);
        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TakeBetter(Vector256<int> offers, int start, ref (int Score, int Predecessor) best)
    {
        if (!Vector256.GreaterThanAny(offers, Vector256.Create(best.Score)))
            return false;
        best = ChainScorer.Highest(offers, start);
        return true;
    }

    // What up to eight predecessors offer an anchor, or 0 where the step is not allowed.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<int> Offers(in AnchorColumns anchors, int i, int start, int end, ref int scores)
    {
        ref int targets = ref MemoryMarshal.GetReference(anchors.TargetEnds), queries = ref MemoryMarshal.GetReference(anchors.QueryEnds);
        var targetStep = Vector256.Create(anchors.TargetEnds[i]) - Vector256.LoadUnsafe(ref targets, (nuint)start);
        var queryStep = Vector256.Create(anchors.QueryEnds[i]) - Vector256.LoadUnsafe(ref queries, (nuint)start);
        Vector256<int> shorter = Vector256.Min(targetStep, queryStep), skipped = targetStep - queryStep;
        var span = Vector256.Create(anchors.Spans[i]);
        var refused = Vector256.GreaterThan(queryStep, Vector256.Create(options.MaxGap))
            | Vector256.GreaterThan(skipped, Vector256.Create(maxIntron))
            | Vector256.LessThan(skipped, Vector256.Create(-options.Bandwidth));
        var exists = Vector256.LessThan(Vector256<int>.Indices, Vector256.Create(end - start));
        var allowed = Vector256.AndNot(Vector256.GreaterThan(shorter, Vector256<int>.Zero) & exists, refused);

        // A deletion of this length is dearer than any intron, and the limit keeps its cost from overflowing.
        const int LongDeletion = 4096;
        var asIndel = stepScore.Of(shorter, Vector256.Abs(Vector256.Min(skipped, Vector256.Create(LongDeletion))), span);
        var log = (Vector256.ConvertToSingle(skipped + Vector256<int>.One).AsInt32() >> 23) - Vector256.Create(127);
        var asIntron = Vector256.Max(asIndel, Vector256.Min(shorter, span) - log);
        var gain = Vector256.ConditionalSelect(Vector256.GreaterThan(skipped, Vector256<int>.Zero), asIntron, asIndel);
        return (Vector256.LoadUnsafe(ref scores, (nuint)start) + gain) & allowed;
    }
}
