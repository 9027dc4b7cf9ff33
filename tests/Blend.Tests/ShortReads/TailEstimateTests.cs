using System.Text;
using Blend.Alignment;
using Blend.Mapping.Tiles;
using Blend.Sequences;
using Blend.ShortReads;
using static Blend.Tests.ShortReads.PairBench;

namespace Blend.Tests.ShortReads;

public class TailEstimateTests
{
    private const int Diagonal = 100;

    [Theory]
    [InlineData(1)]
    [InlineData(16)]
    [InlineData(40)]
    public void A_tail_that_matches_beyond_a_deletion_loses_no_more_than_the_gap(int length) =>
        Estimate(Forward(Diagonal + length, 64)).Should().BeInRange(14, Math.Min(12 + (2 * length), 24 + length));

    [Fact]
    public void A_poor_copy_on_the_diagonal_loses_most_of_its_mismatches() =>
        Estimate(Substituted(Forward(Diagonal, 64), 4, 12, 20, 36, 44, 52)).Should().Be(40);

    [Fact]
    public void Ambiguous_bases_are_no_differences() =>
        Estimate(string.Join('N', Forward(Diagonal + 3, 64).Chunk(8).Select(word => new string(word[1..])).Prepend(""))).Should().Be(14);

    private static int Estimate(string tail)
    {
        byte[] query = Bases.Encode(Encoding.ASCII.GetBytes(tail)), target = Bases.Encode(Encoding.ASCII.GetBytes(One[..400]));
        return new TailEstimate(new Scoring(2, 8, 12, 2, 24, 1), 10)
            .Of(new Strands(query, [], target, 0, 0, false), Diagonal, 0, query.Length);
    }
}
