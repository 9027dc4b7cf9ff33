using Blend.Alignment;
using Blend.Hits;

namespace Blend.Tests.Hits;

public class MappingQualityTests
{
    [Theory]
    [InlineData(0.01, 0.01, 60, 60)]
    [InlineData(0.12, 0.12, 60, 60)]
    [InlineData(0.01, 0.12, 0, 19)]
    public void A_short_piece_is_sure_only_if_it_matches_as_well_as_the_rest_of_the_read(double rest, double own, int least, int most)
    {
        Hit piece = Aligned(length: 300, own, anchors: 4, chainScore: 48);

        MappingQuality.Assign([Aligned(length: 10_000, rest, anchors: 900, chainScore: 7000), piece], 0, minChainScore: 40, matchScore: 2);

        piece.MappingQuality.Should().BeInRange(least, most);
    }

    private static Hit Aligned(int length, double divergence, int anchors, int chainScore)
    {
        int mismatches = (int)(length * divergence), matches = length - mismatches;
        return new Hit
        {
            IsAligned = true,
            Summary = default(AlignmentSummary) with { Matches = matches, Mismatches = mismatches },
            Matches = matches,
            Columns = length,
            Score = (2 * matches) - (4 * mismatches),
            AnchorCount = anchors,
            ChainScore = chainScore,
            WholeChainScore = chainScore,
        };
    }
}
