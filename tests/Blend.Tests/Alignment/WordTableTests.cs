using Blend.Alignment;
using Blend.Sequences;

namespace Blend.Tests.Alignment;

public class WordTableTests
{
    [Theory]
    [InlineData(4, 1)]
    [InlineData(7, 1)]
    [InlineData(8, 3)]
    [InlineData(10, 2)]
    [InlineData(16, 1)]
    public void Every_shared_word_without_an_ambiguous_base_is_listed_in_target_order(int length, int step)
    {
        var table = new WordTable(length, step, mostCopies: 200);
        Pairs.ForMany(100, random =>
        {
            var (query, target) = random.NextPair(120);
            IEnumerable<WordMatch> plain =
                from targetEnd in Enumerable.Range(0, target.Length + 1).Skip(length)
                where (targetEnd - length) % step == 0
                let word = target[(targetEnd - length)..targetEnd]
                from queryEnd in Enumerable.Range(0, query.Length + 1).Skip(length).Reverse()
                where !word.Contains(Bases.Ambiguous) && word.SequenceEqual(query.AsSpan(queryEnd - length, length))
                select new WordMatch(queryEnd, targetEnd);

            table.Match(query, target).ToArray().Should().Equal(plain);
        });
    }

    [Theory]
    [InlineData(WordTable.UsualCopies, WordTable.UsualCopies)]
    [InlineData(WordTable.UsualCopies + 1, 0)]
    public void A_word_that_the_query_repeats_too_often_is_left_out(int copies, int matches) =>
        new WordTable(8).Match(new byte[7 + copies], new byte[8]).Length.Should().Be(matches);
}
