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
    // A primary hit and the usual five secondaries.
    private const int MostCopies = 6;

    // _peaks[i] is at least the best score among the anchors up to i that a later anchor can reach.
    private Scratch<int> _peaks;

    // The anchors that no chain has taken yet, with their numbers among all, and their results.
    private AnchorScratch _rest;
    private Scratch<int> _restNumbers, _restScores, _restPredecessors;

    /// <summary>
    /// Finds the best chain that ends at each anchor. The anchors are sorted by target end, and the results are scratch spans.
    /// </summary>
    /// <remarks>
    /// An intron is so cheap that the anchors on a second copy of a gene, downstream, would rather continue the better chain on the
    /// first copy than their own. That copy would be left in fragments, and be no rival. So as long as enough anchors remain for
    /// another copy, they are scored again without those of the best chain.
    /// </remarks>
    public void Score(in AnchorColumns anchors, Span<int> scores, Span<int> predecessors)
    {
        if (anchors.Count == 0)
            return;
        int end = ScoreOnce(anchors, scores, predecessors), top = scores[end], taken = 0;
        for (int i = end; i >= 0; i = predecessors[i])
            taken++;
        if (2 * (anchors.Count - taken) < taken || !MayBeGene(top, anchors))
            return;

        Span<int> numbers = _restNumbers.Take(anchors.Count);
        for (int i = 0; i < numbers.Length; i++)
            numbers[i] = i;
        for (int copies = 1; copies < MostCopies && 2 * scores[end] >= top; copies++)
        {
            numbers = WithoutChain(numbers, end, predecessors);
            if (2 * numbers.Length < taken)
                break;
            end = ScoreAmong(numbers, anchors, scores, predecessors);
        }
    }

    // Most clusters are matches between a repeat in the query and its copies, and are not worth scoring twice. The chain of a gene
    // covers a good part of even a noisy query, which is at least as long as any anchor shows.
    private bool MayBeGene(int score, in AnchorColumns anchors) =>
        score >= 2 * options.MinScore && !anchors.QueryEnds.ContainsAnyExceptInRange(0, (int)Math.Min(4L * score, int.MaxValue));

    // The numbers ascend, and a chain runs back through them.
    private static Span<int> WithoutChain(Span<int> numbers, int end, ReadOnlySpan<int> predecessors)
    {
        int first = numbers.Length;
        for (int i = numbers.Length - 1; i >= 0; i--)
        {
            if (numbers[i] == end)
                end = predecessors[end];
            else
                numbers[--first] = numbers[i];
        }
        return numbers[first..];
    }

    // Scores some of the anchors as if the others were not there, and returns the one with the highest score.
    private int ScoreAmong(ReadOnlySpan<int> numbers, in AnchorColumns anchors, Span<int> scores, Span<int> predecessors)
    {
        AnchorColumns rest = _rest.Take(numbers.Length);
        Span<int> restScores = _restScores.Take(numbers.Length), restPredecessors = _restPredecessors.Take(numbers.Length);
        for (int i = 0; i < numbers.Length; i++)
        {
            int number = numbers[i];
            (rest.TargetEnds[i], rest.QueryEnds[i]) = (anchors.TargetEnds[number], anchors.QueryEnds[number]);
            rest.Spans[i] = anchors.Spans[number];
        }
        int best = ScoreOnce(rest, restScores, restPredecessors);
        for (int i = 0; i < numbers.Length; i++)
            (scores[numbers[i]], predecessors[numbers[i]]) = (restScores[i], restPredecessors[i] < 0 ? -1 : numbers[restPredecessors[i]]);
        return numbers[best];
    }

    // Returns the anchor with the highest score. The leader is the same among those that are still in reach.
    private int ScoreOnce(in AnchorColumns anchors, Span<int> scores, Span<int> predecessors)
    {
        Span<int> targets = anchors.TargetEnds, queries = anchors.QueryEnds, peaks = _peaks.Take(anchors.Count);
        int reach = maxIntron + options.MaxGap, best = 0;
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
            best = scores[i] > scores[best] ? i : best;
        }
        return best;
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
