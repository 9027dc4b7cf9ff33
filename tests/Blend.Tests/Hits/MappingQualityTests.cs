using Blend.Alignment;
using Blend.Hits;

namespace Blend.Tests.Hits;

public class MappingQualityTests
{
    [Theory]
    [InlineData(0, 1, 60, 60)]
    [InlineData(0.95, 1, 5, 19)]
    [InlineData(1, 1, 0, 0)]
    [InlineData(0, 0.1, 10, 30)]
    public void MAPQ_falls_with_the_suboptimal_chain_and_with_seeds_left_unsearched(double share, double searched, int least, int most)
    {
        var hit = new Hit { AnchorCount = 100, ChainScore = 900 };
        var bases = new Interval(0, 1000);
        hit.Align(0, false, bases, bases, default(AlignmentSummary) with { Matches = 1000, PeakScore = 2000 });

        MappingQuality.Of(hit, new Standing(share, 900, searched), minChainScore: 40, matchScore: 2).Should().BeInRange(least, most);
    }
}
