using Blend.Chaining;
using Blend.Indexing;
using Blend.Overlap;
using Blend.Platform;
using Blend.Seeding;
using CsCheck;

namespace Blend.Tests.Overlap;

public class OverlapAnchorsTests
{
    private const int Reads = 40, Fewest = 3;

    [Theory]
    [InlineData(10_000)]
    [InlineData((1 << 19) - 1)]
    [InlineData(1 << 19)]
    [InlineData(2_000_000_000)]
    public void Groups_equal_those_of_a_plain_stable_sort(int queryLength)
    {
        var collector = new OverlapAnchors(Reads, Fewest);
        Gen.Select(Gen.Int, Gen.Int[0, 60], Gen.Int[1, 30]).Check(60, example =>
        {
            (int randomSeed, int seedCount, int cap) = example;
            var random = new Random(randomSeed);
            List<Occurrence> occurrences = [];
            List<(int Id, int TargetEnd, int QueryEnd, int Span)> plain = [];
            var seeds = new StoredSeed[seedCount];
            for (int i = 0; i < seedCount; i++)
            {
                ushort span = (ushort)random.Next(15, 90);
                var seed = new Seed(0, i == seedCount - 1 ? queryLength - span : queryLength / 61 * i, span, random.Next(2) == 0);
                Occurrence[] own =
                    [.. Enumerable.Range(0, random.Next(1, 26)).Select(_ => new Occurrence(random.Next(), (uint)random.Next(2 * Reads)))];
                seeds[i] = new StoredSeed(seed);
                seeds[i].Link(occurrences.Count, own.Length);
                occurrences.AddRange(own);
                plain.AddRange(
                    from occurrence in own.Take(cap)
                    let id = (int)(occurrence.ReadAndStrand ^ seed.StrandBit)
                    select (id, occurrence.End, id % 2 == 0 ? seed.End : queryLength - seed.Start, (int)seed.Span));
            }

            Collect(collector, new LinkedSeeds(queryLength, seeds, cap, plain.Count), occurrences).Should().Equal(plain
                .GroupBy(anchor => anchor.Id).Where(group => group.Count() >= Fewest).OrderBy(group => group.Key)
                .SelectMany(group => group.Key % 2 == 0 ? group : group.Reverse()));
        });
    }

    private static List<(int, int, int, int)> Collect(OverlapAnchors collector, LinkedSeeds seeds, List<Occurrence> occurrences)
    {
        Scratch<Occurrence> scratch = default;
        Span<Occurrence> padded = scratch.Take(occurrences.Count + 1);
        occurrences.CopyTo(padded);
        List<(int, int, int, int)> listed = [];
        foreach (AnchorGroup group in collector.Collect(seeds, ref padded[0]))
        {
            AnchorColumns anchors = collector.AnchorsOf(group, seeds);
            for (int i = 0; i < group.Count; i++)
                listed.Add((group.Id, anchors.TargetEnds[i], anchors.QueryEnds[i], anchors.Spans[i]));
        }
        return listed;
    }
}
