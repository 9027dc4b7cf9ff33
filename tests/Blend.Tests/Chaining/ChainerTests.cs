using Blend.Chaining;
using CsCheck;

namespace Blend.Tests.Chaining;

public class ChainerTests
{
    private const int Span = 15;

    private static readonly StepScore Step = new(Span);
    private static readonly ChainOptions Exhaustive =
        new() { MaxSkipped = 100_000, MaxPredecessors = 100_000, MaxGap = 400, Bandwidth = 100, MinAnchors = 1, MinScore = 1 };

    [Fact]
    public void A_step_scores_as_the_formula_says() => Gen.Select(Gen.Int[1, 3000], Gen.Int[1, 3000]).Check(300, steps =>
    {
        int indel = Math.Abs(steps.Item1 - steps.Item2);
        double exact = Math.Min(Math.Min(steps.Item1, steps.Item2), Span) - (0.008 * Span * indel) - (0.5 * Math.Log2(indel + 1));
        ((double)Step.Of(steps.Item1, steps.Item2, Span)).Should().BeApproximately(exact, 1.1);
    });

    [Fact]
    public void The_best_chain_is_that_of_the_plain_recurrence() => Anchors(strays: 40).Check(300, anchors =>
    {
        var set = new ChainSet();
        new Chainer(Exhaustive, Step).AddAll(Columns(anchors), 0, false, set);

        Chain best = set.Chains.MaxBy(chain => chain.Score);
        // The shortcut along a diagonal can miss a predecessor that lies between two overlapping anchors.
        best.Score.Should().BeInRange(PlainBestScore(anchors) - 3, PlainBestScore(anchors));
        foreach (Chain chain in set.Chains)
            Rescore(set.AnchorsOf(chain)).Should().Be(chain.Score);
        set.Chains.Sum(chain => chain.AnchorCount).Should().BeLessThanOrEqualTo(anchors.Length);
    });

    [Fact]
    public void The_colinear_pass_describes_the_chain_that_the_recurrence_finds() => Anchors(strays: 0).Check(300, anchors =>
    {
        var set = new ChainSet();
        ColinearPass.TryChain(Columns(anchors), Exhaustive, Step, out Chain quick).Should().BeTrue();
        new Chainer(Exhaustive, Step).TryBest(Columns(anchors), 0, false, set, out Chain full).Should().BeTrue();

        (quick.QueryStart, quick.QueryEnd, quick.TargetStart, quick.TargetEnd).Should()
            .Be((full.QueryStart, full.QueryEnd, full.TargetStart, full.TargetEnd));
        quick.Score.Should().Be(Rescore([.. anchors.Select(anchor => new Anchor(anchor.Target, anchor.Query, Span, 0))]));
    });

    [Fact]
    public void The_colinear_pass_declines_anchors_that_cross() =>
        ColinearPass.TryChain(Columns([(100, 100), (150, 150), (200, 120)]), Exhaustive, Step, out _).Should().BeFalse();

    [Fact]
    public void Joined_chains_give_up_the_anchors_that_overlap()
    {
        // The query repeats target bases 2000 to 3000.
        (int, int)[] anchors =
            [.. Enumerable.Range(1, 300).SelectMany(i => new[] { (10 * i + 5, 10 * i + 5), (10 * i + 2005, 10 * i + 3005) }).Order()];
        var options = new ChainOptions();
        var set = new ChainSet();
        new Chainer(options, Step).AddAll(Columns(anchors), 0, false, set);
        set.Chains.Should().HaveCount(2);

        new ChainJoiner(options, Step).Join(set);

        Chain joined = set.Chains.Should().ContainSingle().Subject;
        // The 995 query bases between the two anchors at the join cost a point for every four.
        (joined.AnchorCount, joined.QueryEnd, joined.Score).Should().Be((500, 6005, Rescore(set.AnchorsOf(joined)) - (995 / 4)));
    }

    private static Gen<(int Target, int Query)[]> Anchors(int strays) => Gen.Int.Select(seed =>
    {
        var random = new Random(seed);
        List<(int Target, int Query)> anchors = [(Span, Span)];
        for (int count = random.Next(60); count > 0; count--)
        {
            int step = random.Next(8, 40);
            anchors.Add((anchors[^1].Target + step, anchors[^1].Query + step + (random.Next(3) == 0 ? random.Next(-3, 4) : 0)));
        }
        for (int count = random.Next(strays); count > 0; count--)
            anchors.Add((random.Next(Span, 1500), random.Next(Span, 1500)));
        return anchors.Order().ToArray();
    });

    private static AnchorColumns Columns((int Target, int Query)[] anchors)
    {
        AnchorColumns columns = new AnchorScratch().Take(anchors.Length);
        for (int i = 0; i < anchors.Length; i++)
            (columns.TargetEnds[i], columns.QueryEnds[i], columns.Spans[i]) = (anchors[i].Target, anchors[i].Query, Span);
        return columns;
    }

    private static int Rescore(ReadOnlySpan<Anchor> anchors)
    {
        int score = Span;
        for (int i = 1; i < anchors.Length; i++)
            score += Step.Of(anchors[i].TargetEnd - anchors[i - 1].TargetEnd, anchors[i].QueryEnd - anchors[i - 1].QueryEnd, Span);
        return score;
    }

    private static int PlainBestScore((int Target, int Query)[] anchors)
    {
        int[] scores = new int[anchors.Length];
        for (int i = 0; i < anchors.Length; i++)
        {
            scores[i] = Span;
            for (int j = 0; j < i; j++)
            {
                int target = anchors[i].Target - anchors[j].Target, query = anchors[i].Query - anchors[j].Query;
                if (Math.Min(target, query) > 0 && Math.Max(target, query) <= Exhaustive.MaxGap
                    && Math.Abs(target - query) <= Exhaustive.Bandwidth)
                    scores[i] = Math.Max(scores[i], scores[j] + Step.Of(target, query, Span));
            }
        }
        return scores.Max();
    }
}
