using Blend.Signal.Abundance;
using CsCheck;

namespace Blend.Tests.Signal;

public sealed class ReadSharingTests
{
    // A genome is a core that all three have, a part that the first two have, and a part of its own. The second has none of its own.
    private const long Core = 900_000, Pair = 60_000;
    private static readonly long[] OwnBases = [40_000, 0, 300_000];

    [Fact]
    public void The_depths_that_made_the_reads_are_found_again() => Gen.Int[0, 5].Array[3].Where(depths => depths.Sum() > 0).Check(
        30, depths =>
        {
            long[] lengths = [Core + Pair + OwnBases[0], Core + Pair + OwnBases[1], Core + OwnBases[2]];
            Amount[] own = [.. depths.Select((depth, i) => Reads(depth * OwnBases[i]))];
            Amount[] found = ReadSharing.Divide(
                own, [new([0, 1, 2], Reads(depths.Sum() * Core)), new([0, 1], Reads((depths[0] + depths[1]) * Pair))], lengths);

            double all = depths.Select((depth, i) => (double)depth * lengths[i]).Sum();
            found.Sum(amount => amount.Reads).Should().BeApproximately(all, 1e-3);
            for (int i = 0; i < 3; i++)
            {
                (found[i].Reads / all).Should().BeApproximately(depths[i] * lengths[i] / all, 0.01);
                found[i].Bases.Should().BeApproximately(1000 * found[i].Reads, 1);
            }
        });

    [Fact]
    public void Rounding_keeps_the_sum_and_moves_no_value_by_a_whole() => Gen.Int[0, 1000].Array[1, 8].Check(
        100, parts =>
        {
            double[] values = [.. parts.Select(part => 100.0 * (part + 1) / (parts.Sum() + parts.Length))];
            long[] whole = ReadSharing.Round(values);
            whole.Sum().Should().Be(100);
            whole.Zip(values).Should().OnlyContain(pair => Math.Abs(pair.First - pair.Second) < 1);
        });

    private static Amount Reads(long count) => new(count, 1000.0 * count);
}
