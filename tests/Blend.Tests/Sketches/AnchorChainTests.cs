using Blend.Simulation;
using Blend.Sketches.Identity;
using CsCheck;

namespace Blend.Tests.Sketches;

public sealed class AnchorChainTests
{
    [Fact]
    public void The_chain_scores_as_much_as_the_best_of_all_ascending_subsets() => Gen.ULong.Check(100, seed =>
    {
        var random = new SeededRandom(seed);
        int[] diagonals = [0, 0, 3, -40, 700, 2_500];
        Point[] anchors = [.. Enumerable.Range(0, random.Next(10)).Select(i => new Point(30 * i, (30 * i) + diagonals[random.Next(6)]))];
        double best = Enumerable.Range(0, 1 << anchors.Length).Max(subset => Score([.. anchors.Where((_, i) => ((subset >> i) & 1) != 0)]));
        Score(new AnchorChain().Of(anchors).ToArray()).Should().BeApproximately(best, 1e-4);
    });

    private static double Score(Point[] chain) => chain.Length - chain.Zip(chain.Skip(1), Cost).Sum();

    private static double Cost(Point a, Point b) =>
        b.Target <= a.Target ? double.PositiveInfinity : a.Diagonal == b.Diagonal ? 0 : 0.6 + (0.001 * Math.Abs(a.Diagonal - b.Diagonal));
}
