using Blend.Alignment;
using Blend.Chaining;
using Blend.Hits;
using Blend.Mapping.Tiles;
using Blend.Platform;
using Blend.Seeding;
using Blend.Sequences;

namespace Blend.Mapping.Gaps;

/// <summary>
/// Chains an interval of a query with a window of the target, on both strands, from a <see cref="WordTable"/>'s matches.
/// One instance serves one thread.
/// </summary>
internal sealed class LocalSeeder(StrandChoice wanted)
{
    // Ten bases match by chance once in a million pairs, and survive in most 60-base intervals of a read with 10 % errors.
    private const int K = 10;

    // Every other word of the target still finds each match of K + 1 bases.
    private const int TargetStep = 2;

    // Short steps and a narrow band keep chance matches from joining up. Alignment extends whatever this leaves out.
    private readonly Chainer _chainer =
        new(new ChainOptions { MaxGap = 500, Bandwidth = 50, MinAnchors = 2, MinScore = (2 * K) - 2 }, new StepScore(3 * K));

    private readonly WordTable _words = new(K, TargetStep);
    private Scratch<byte> _bothStrands;
    private AnchorScratch _anchors;

    /// <summary>The minimizers that would be as dense as its matches.</summary>
    public static SeedOptions Seeds { get; } = SeedOptions.Minimizers(K, (2 * TargetStep) - 1);

    /// <summary>The anchors that a chain of this score would have if none overlapped.</summary>
    public static int DistinctAnchors(int chainScore) => Math.Max(1, chainScore / K);

    /// <summary>Fills the set with the chains. <paramref name="window"/> holds the query's forward strand.</summary>
    public void Find(in Strands window, Interval interval, ChainSet set)
    {
        // With an N between them, the two strands take one scan of the target.
        Interval opposite = interval.On(true, window.Query.Length);
        Span<byte> both = _bothStrands.Take((2 * interval.Length) + 1);
        window.Query[interval.Start..interval.End].CopyTo(both);
        both[interval.Length] = Bases.Ambiguous;
        window.Opposite[opposite.Start..opposite.End].CopyTo(both[^interval.Length..]);
        Span<WordMatch> matches = _words.Match(both, window.Target);

        set.Clear();
        foreach (bool isReverse in (ReadOnlySpan<bool>)[false, true])
        {
            AnchorColumns anchors = _anchors.Take(matches.Length);
            int count = 0, offset = isReverse ? opposite.End - both.Length : interval.Start;
            foreach (WordMatch match in wanted == (isReverse ? StrandChoice.Forward : StrandChoice.Reverse) ? [] : matches)
            {
                anchors.TargetEnds[count] = window.Origin + match.TargetEnd;
                anchors.QueryEnds[count] = offset + match.QueryEnd;
                count += match.QueryEnd > interval.Length == isReverse ? 1 : 0;
            }
            anchors.Spans.Fill(K);
            if (count >= 2)
                _chainer.AddAll(anchors.Slice(0, count), window.TargetNumber, isReverse, set);
        }
    }
}
