using Blend.Chaining;
using Blend.Signal.Alignment;
using Blend.Simulation;
using CsCheck;

namespace Blend.Tests.Signal;

public class ExtenderTests
{
    [Fact]
    public void The_band_finds_the_score_of_the_full_matrix_in_both_directions() =>
        Gen.Select(Gen.ULong, Gen.Int[1, 150]).Check(40, test =>
        {
            sbyte[] target = SketcherTests.Noise(test.Item2, test.Item1), query = Garble(target, test.Item1);
            var extender = new LevelExtender();
            int expected = PlainScore(query, target);
            extender.Extend(query, 0, target, 0, 1).Score.Should().Be(expected);
            query.AsSpan().Reverse();
            target.AsSpan().Reverse();
            extender.Extend(query, query.Length - 1, target, target.Length - 1, -1).Score.Should().Be(expected);
        });

    [Fact]
    public void A_long_extension_follows_the_drift_and_outgrows_16_bits()
    {
        sbyte[] target = SketcherTests.Noise(20_000), query = Garble(target, 5);
        LevelExtension extension = new LevelExtender().Extend(query, 0, target, 0, 1);
        extension.TargetLength.Should().BeGreaterThan(target.Length - 20);
        extension.Score.Should().BeGreaterThan(100_000);
    }

    [Fact]
    public void A_stalled_pore_earns_nothing()
    {
        sbyte[] target = SketcherTests.Noise(500);
        new LevelExtender().Extend([.. Enumerable.Repeat(target[100], 400)], 0, target, 100, 1).Score.Should().BeLessThan(100);
    }

    [Fact]
    public void A_chain_is_taken_up_again_after_a_stretch_that_does_not_align()
    {
        sbyte[] target = SketcherTests.Noise(1000), query = [.. target[100..400], .. SketcherTests.Noise(200, 9), .. target[600..900]];
        LevelAlignment aligned = new ChainVerifier().Align([new Anchor(250, 150, 10, 0), new Anchor(750, 650, 10, 0)], query, target);
        (aligned.QueryStart, aligned.QueryEnd, aligned.TargetStart, aligned.TargetEnd).Should().Be((0, 800, 100, 900));
        aligned.Aligned.Should().BeCloseTo(600, 30);
    }

    // Adds noise, and loses or doubles one event in ten each.
    private static sbyte[] Garble(sbyte[] levels, ulong seed)
    {
        var random = new SeededRandom(seed);
        return [levels[0], .. levels[1..].SelectMany(level => Enumerable.Repeat(level, random.Next(10) switch { 0 => 0, 1 => 2, _ => 1 }))
            .Select(level => (sbyte)(level + random.Next(-4, 5)))];
    }

    private static int PlainScore(sbyte[] query, sbyte[] target)
    {
        int[] row = [0, .. Enumerable.Repeat(-1_000_000, target.Length + LevelExtender.Band)];
        int best = 0;
        for (int i = 1; i < query.Length; i++)
        {
            for (int j = row.Length - 1; j >= 0; j--)
            {
                int difference = Math.Abs(query[i] - (j < target.Length ? target[j] : sbyte.MinValue));
                int gain = Math.Max(-LevelScoring.Outlier, LevelScoring.MatchAt(query[i]) - (LevelScoring.Slope * difference));
                row[j] += Math.Min(0, gain) - LevelScoring.Stay;
                for (int step = 1; step <= Math.Min(3, j); step++)
                    row[j] = Math.Max(row[j], row[j - step] + gain - ((step - 1) * LevelScoring.Skip));
            }
            if (i % LevelExtender.RowsPerCheck == 0 || i == query.Length - 1)
                best = Math.Max(best, row.Max());
        }
        return best;
    }
}
