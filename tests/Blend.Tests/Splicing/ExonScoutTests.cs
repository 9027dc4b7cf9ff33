using Blend.Splicing;
using Blend.Tests.Alignment;

namespace Blend.Tests.Splicing;

public class ExonScoutTests
{
    private const int Word = 7, LeastScore = 9;

    [Fact]
    public void The_best_match_is_the_best_extension_of_any_shared_word()
    {
        var scout = new ExonScout();
        Pairs.ForMany(100, random =>
        {
            byte[] query = random.NextBases(random.Next(65));
            byte[] exon = random.Mutate(query[random.Next(query.Length + 1)..], 0.05);
            byte[] target = [.. random.NextBases(random.Pick(0, 200)), .. exon, .. random.NextBases(random.Pick(0, 200))];
            int[] plain = [.. PlainScores(query, target).Where(score => score >= LeastScore)];

            int[] scores = [.. scout.Search(query, target, LeastScore).ToArray().Select(match => match.Score)];

            scores.Should().BeInDescendingOrder();
            scores.Except(plain).Should().BeEmpty();
            scores.FirstOrDefault().Should().Be(plain.DefaultIfEmpty().Max());
        });
    }

    private static IEnumerable<int> PlainScores(byte[] query, byte[] target) =>
        from i in Enumerable.Range(0, query.Length + 1).Skip(Word)
        let word = query[(i - Word)..i]
        from j in Enumerable.Range(0, target.Length + 1).Skip(Word)
        where word.SequenceEqual(target.AsSpan()[(j - Word)..j])
        select Extension(Enumerable.Reverse(query[..i]), Enumerable.Reverse(target[..j])) + Extension(query[i..], target[j..]);

    private static int Extension(IEnumerable<byte> query, IEnumerable<byte> target)
    {
        int score = 0, best = 0;
        foreach ((byte first, byte second) in query.Zip(target).TakeWhile(_ => best - score < 6))
        {
            score += first == second ? 1 : -2;
            best = Math.Max(best, score);
        }
        return best;
    }
}
