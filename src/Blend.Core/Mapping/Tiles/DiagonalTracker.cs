using System.Runtime.InteropServices;
using Blend.Chaining;
using Blend.Hits;

namespace Blend.Mapping.Tiles;

/// <summary>
/// Completes a chain that has anchors in only some parts of the query. From each anchor it goes one tile ahead, and looks for a word of
/// the query close to the same diagonal of the target, which needs no index. One instance serves one thread.
/// </summary>
internal sealed class DiagonalTracker(StrandSource source, int tileLength)
{
    // A word turns up within the drift by chance once in 300,000 tries.
    private const int WordLength = 12;

    // After an error, the next word starts beyond most of this one.
    private const int Retry = 8;

    // How far small indels may move the diagonal between two words.
    private const int Drift = 24;

    // After so many bases without a word the track is lost, to a variant, a poor stretch or a repeat. Adapters fit within them.
    private const int LongestBlank = 400;

    private readonly List<(int Query, int Target)> _ends = [];

    /// <summary>Gives the chain anchors wherever the track leads, with its score spread over them.</summary>
    /// <param name="lost">Receives the intervals of the query, on the chain's strand, in which the track was lost.</param>
    public void Complete(ChainSet set, ref Chain chain, List<Interval> lost)
    {
        ReadOnlySpan<Anchor> anchors = set.AnchorsOf(chain);
        int after = source.QueryLength - chain.QueryEnd;
        Strands strands = source.Fetch(chain.Target, chain.IsReverse,
            chain.TargetStart - chain.QueryStart - (chain.QueryStart / 4) - Drift, (long)chain.TargetEnd + after + (after / 4) + Drift);
        _ends.Clear();
        (int Query, int Target) first = (anchors[0].QueryEnd, anchors[0].TargetEnd - strands.Origin);
        if (!TryTrack(strands, first, WordLength, -1))
            lost.Add(new Interval(0, first.Query));
        _ends.Reverse();
        _ends.Add(first);
        foreach (Anchor anchor in anchors[1..])
        {
            (int Query, int Target) next = (anchor.QueryEnd, anchor.TargetEnd - strands.Origin);
            if (!TryTrack(strands, _ends[^1], next.Query - WordLength, 1) || !Continues(_ends[^1], next))
                lost.Add(new Interval(_ends[^1].Query, next.Query));
            _ends.Add(next);
        }
        if (!TryTrack(strands, _ends[^1], source.QueryLength, 1))
            lost.Add(new Interval(_ends[^1].Query, source.QueryLength));

        Span<Anchor> completed = set.NewAnchors(_ends.Count, out int firstAnchor);
        ReadOnlySpan<(int Query, int Target)> ends = CollectionsMarshal.AsSpan(_ends);
        double scorePerBase = (double)(chain.Score - WordLength) / (ends[^1].Query - ends[0].Query);
        for (int i = 0; i < ends.Length; i++)
        {
            int score = WordLength + (int)(scorePerBase * (ends[i].Query - ends[0].Query));
            completed[i] = new Anchor(strands.Origin + ends[i].Target, ends[i].Query, Math.Min(WordLength, ends[i].Query), score);
        }
        chain = set.Describe(chain.Target, chain.IsReverse, firstAnchor, ends.Length);
    }

    private static bool Continues((int Query, int Target) last, (int Query, int Target) next) =>
        next.Target > last.Target && Math.Abs(next.Target - last.Target - (next.Query - last.Query)) <= Drift;

    // Adds the ends of words, from a known one up to a limit on the query, in either direction.
    private bool TryTrack(in Strands strands, (int Query, int Target) last, int limit, int direction)
    {
        ReadOnlySpan<byte> query = strands.Query, target = strands.Target;
        for (int distance = Math.Max(tileLength, 2 * Drift); distance <= direction * (limit - last.Query); distance += Retry)
        {
            if (distance > tileLength + LongestBlank)
                return false;
            int end = last.Query + (direction * distance), expected = last.Target + (direction * distance);
            int from = Math.Clamp(expected - WordLength - Drift, 0, target.Length), to = Math.Clamp(expected + Drift, 0, target.Length);
            ReadOnlySpan<byte> word = query[(end - WordLength)..end], near = target[from..to];
            // A word that turns up twice lies in a tandem repeat.
            int at = near.IndexOf(word);
            if (at < 0 || near[(at + 1)..].IndexOf(word) >= 0)
                continue;
            _ends.Add(last = (end, from + at + WordLength));
            distance = Math.Max(tileLength, 2 * Drift) - Retry;
        }
        return true;
    }
}
