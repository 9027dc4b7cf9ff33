using Blend.Platform;

namespace Blend.Chaining;

/// <summary>Turns the anchors of one target and strand into chains that share no anchor. One instance serves one thread.</summary>
/// <remarks>With a <c>maxIntron</c>, the chains of <see cref="AddAll"/> may pass over introns up to that length.</remarks>
internal sealed class Chainer(ChainOptions options, StepScore stepScore, int maxIntron = 0)
{
    // What is known of an anchor: that a successor scores more, or that a chain has taken it.
    private const byte Improved = 1, Used = 2;

    private readonly ChainScorer _scorer = new(options, stepScore);
    private readonly SplicedScorer? _splicedScorer = maxIntron > 0 ? new(options, stepScore, maxIntron) : null;
    private Scratch<byte> _states;
    private Scratch<long> _ends;

    /// <summary>Adds every chain that is good enough to the set. The anchors are sorted by target end.</summary>
    public void AddAll(in AnchorColumns anchors, int target, bool isReverse, ChainSet set)
    {
        if (_splicedScorer is null)
            _scorer.Score(anchors, anchors.TargetEnds);
        else
            _splicedScorer.Score(anchors, _scorer.Scores(anchors.Count), _scorer.Predecessors(anchors.Count));
        Span<int> scores = _scorer.Scores(anchors.Count), predecessors = _scorer.Predecessors(anchors.Count);
        Span<byte> states = _states.Take(anchors.Count);
        states.Clear();

        // A chain can only end where no successor improves on it, which leaves few ends to sort.
        Span<long> ends = _ends.Take(anchors.Count);
        int endCount = 0;
        for (int i = scores.Length - 1; i >= 0; i--)
        {
            if (predecessors[i] >= 0 && scores[i] > scores[predecessors[i]])
                states[predecessors[i]] = Improved;
            if (states[i] != Improved && scores[i] >= options.MinScore)
                ends[endCount++] = ((long)scores[i] << 32) | (uint)i;
        }
        ends[..endCount].Sort();
        for (int rank = endCount - 1; rank >= 0; rank--)
        {
            int end = (int)ends[rank];
            if (states[end] != Used && TryTrace(anchors, end, states, target, isReverse, set, out Chain chain))
                set.Chains.Add(chain);
        }
    }

    /// <summary>Finds the best chain, and records its anchors, but not itself, in the set. The anchors are sorted by query end.</summary>
    public bool TryBest(in AnchorColumns anchors, int target, bool isReverse, ChainSet set, out Chain chain)
    {
        _scorer.Score(anchors, anchors.QueryEnds);
        Span<int> scores = _scorer.Scores(anchors.Count);
        int end = 0;
        for (int i = 1; i < scores.Length; i++)
        {
            if (scores[i] >= scores[end])
                end = i;
        }
        Span<byte> states = _states.Take(anchors.Count);
        states.Clear();
        return TryTrace(anchors, end, states, target, isReverse, set, out chain);
    }

    // Walks back to the start that scores best, stopping at a used anchor or where the score has fallen too far.
    private bool TryTrace(in AnchorColumns anchors, int end, Span<byte> states, int target, bool isReverse, ChainSet set, out Chain chain)
    {
        Span<int> scores = _scorer.Scores(anchors.Count), predecessors = _scorer.Predecessors(anchors.Count);
        int best = 0, count = 0;
        for (int i = end, steps = 1; i >= 0 && states[i] != Used; i = predecessors[i], steps++)
        {
            int score = scores[end] - scores[i] + anchors.Spans[i];
            if (score >= best)
                (best, count) = (score, steps);
            else if (best - score > options.Bandwidth)
                break;
        }
        bool isKept = best >= options.MinScore && count >= options.MinAnchors;
        Span<Anchor> traced = set.NewAnchors(isKept ? count : 0, out int first);
        for (int i = end, slot = count - 1; slot >= 0; i = predecessors[i], slot--)
        {
            states[i] = Used;
            if (isKept)
                traced[slot] = new Anchor(anchors.TargetEnds[i], anchors.QueryEnds[i], anchors.Spans[i], scores[i] - scores[end] + best);
        }
        chain = isKept ? set.Describe(target, isReverse, first, count) : default;
        return isKept;
    }
}
