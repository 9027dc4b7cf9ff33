using Blend.Chaining;
using Blend.Hits;
using Blend.Overlap;
using Blend.Sequences;

namespace Blend.Tests.Overlap;

public class TrialOverlapTests
{
    private const int Reads = 200, Length = 10_000;

    [Theory]
    [InlineData(0, 20)]
    [InlineData(30, 10)]
    public void Weak_overlaps_count_unless_most_hits_stop_short(int stoppingShort, int kept)
    {
        List<TrialOverlap> all =
        [
            .. Enumerable.Range(0, 20).Select(i => Pair(2 * i, queryStart: 5000, span: 5000, matches: i < 10 ? 4000 : 400)),
            .. Enumerable.Range(20, stoppingShort).Select(i => Pair(2 * i, queryStart: 3000, span: 1000, matches: 400)),
        ];

        WithoutRepeats(all).Should().Equal(all[..kept]);
    }

    [Fact]
    public void Tips_and_reads_of_unusual_depth_do_not_count()
    {
        TrialOverlap plain = Pair(0, 5000, 5000, 4000), tip = Pair(2, 9500, 500, 400);

        WithoutRepeats([plain, tip, .. Enumerable.Repeat(Pair(4, 5000, 5000, 4000), 4)]).Should().Equal(plain);
    }

    // A read and the next, from the start of that.
    private static TrialOverlap Pair(int query, int queryStart, int span, int matches) => new(query, query + 1,
        new Hit().Estimate(
            new Chain { QueryStart = queryStart, QueryEnd = queryStart + span, TargetEnd = span, Matches = matches, Columns = span },
            0, Length),
        Length, Length);

    private static List<TrialOverlap> WithoutRepeats(List<TrialOverlap> all)
    {
        var catalog = new SequenceCatalog();
        for (int read = 0; read < Reads; read++)
            catalog.Add("r"u8, Length);
        return TrialOverlap.WithoutRepeats(all, [.. Enumerable.Range(0, Reads)], catalog);
    }
}
