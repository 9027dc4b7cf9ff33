using Blend.Hits;
using Blend.Mapping.Gaps;
using CsCheck;

namespace Blend.Tests.Mapping;

public class IntervalBinsTests
{
    private static readonly Gen<Interval> Intervals =
        Gen.Select(Gen.Int[0, 500_000], Gen.Int[1, 200_000], (start, length) => new Interval(start, start + length));

    [Fact]
    public void Each_overlapping_interval_is_listed_once()
    {
        var bins = new IntervalBins();
        Gen.Select(Intervals.Array[0, 30], Intervals).Check(200, item =>
        {
            (Interval[] all, Interval asked) = item;
            lock (bins)
            {
                bins.Clear();
                Array.ForEach(all, bins.Add);
                bins.Near(asked).Where(number => all[number].Overlap(asked) > 0).Order()
                    .Should().Equal(Enumerable.Range(0, all.Length).Where(number => all[number].Overlap(asked) > 0));
            }
        });
    }
}
