using Blend.Alignment;
using Blend.ShortReads;
using CsCheck;

namespace Blend.Tests.ShortReads;

public class UngappedMatchTests
{
    private static readonly AlignmentOptions Options = new() { Scoring = new Scoring(2, 8, 12, 2, 24, 1), ZDrop = 100 };

    [Fact]
    public void The_best_stretch_is_that_of_a_plain_walk() => Gen.Int.Check(2000, seed =>
    {
        var random = new Random(seed);
        int oneIn = random.Next(3, 40), diagonal = random.Next(-20, 20);
        byte[] target = [.. Enumerable.Range(0, random.Next(200)).Select(_ => (byte)random.Next(4))];
        byte[] query = [.. Enumerable.Range(diagonal, random.Next(200))
            .Select(at => at < 0 || at >= target.Length || random.Next(oneIn) == 0 ? (byte)random.Next(5) : target[at])];
        int from = random.Next(2) * random.Next(query.Length + 1);
        int to = random.Next(2) == 0 ? query.Length : random.Next(from, query.Length + 1);

        UngappedMatch.Best(query, target, diagonal, from, to, Options).Should().Be(Plain(query, target, diagonal, from, to));
    });

    private static UngappedMatch Plain(byte[] query, byte[] target, int diagonal, int from, int to)
    {
        UngappedMatch best = default;
        int limit = Math.Min(to, target.Length - diagonal), score = 0, peak = 0;
        int? start = null;
        for (int at = Math.Max(from, -diagonal), end; at < limit; at = end + 1)
        {
            end = at;
            while (end < limit && query[end] == target[diagonal + end])
                end++;
            bool isSolid = end - at >= UngappedMatch.SolidRun;
            if (start is null)
                (start, score, peak) = (isSolid ? at : null, 0, 0);
            score += (end - at) * Options.Scoring.Match;
            peak = Math.Max(peak, score);
            if ((isSolid || start is null) && score > best.Score)
                best = new UngappedMatch(start ?? at, end, diagonal, score);
            score += end < limit ? Options.Scoring.Column(query[end], target[diagonal + end]) : 0;
            if (score < 0 || peak - score > 2 * Options.Scoring.GapCost(1))
                start = null;
        }
        return best;
    }
}
