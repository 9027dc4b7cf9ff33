using Blend.Chaining;
using Blend.Hits;
using Blend.Runs;
using Blend.Seeding;
using Blend.Simulation;
using Blend.Tests.Mapping;
using CsCheck;

namespace Blend.Tests.Hits;

public class Minimap2ScaleTests : MappingBench
{
    private static readonly Gen<Chain> Chains = Gen.Select(Gen.Int[1, 60], Gen.Int[1, 15], Gen.Int[0, 3000], Gen.Int[0, 50])
        .Select((anchors, covers, bare, penalty) => new Chain
        {
            AnchorCount = anchors,
            Matches = anchors * covers,
            Score = (anchors * covers) - penalty,
            Columns = (anchors * covers) + bare,
            QueryEnd = (anchors * covers) + bare,
            TargetEnd = (anchors * covers) + bare,
        });

    [Theory]
    [InlineData("ava-ont", "--neighbors 3 -k13 -w15", "-k15 -w5", 0.02)]
    [InlineData("ava-ont", "--neighbors 3 -k13 -w15", "-k15 -w5", 0.08)]
    [InlineData("ava-ont", "--neighbors 3 -k17 -w15", "-k15 -w5", 0.05)]
    [InlineData("ava-hifi", "", "--immediate -H -k21 -w14", 0.003)]
    public void Sparse_seeds_report_the_matches_of_the_dense_ones(string preset, string sparse, string dense, double errorRate)
    {
        ErrorModel errors = ErrorModel.Ont.WithRate(errorRate);
        string path = Bench.Fasta("reads.fa", ("a", errors.Apply(Random, Genome)), ("b", errors.Apply(Random, Genome)));

        Row ours = Bench.Run($"-x {preset} {sparse}", path, path).Rows.Single();
        Row theirs = Bench.Run($"-x {preset} {dense}", path, path).Rows.Single();

        ((double)ours.Number(9) / theirs.Number(9)).Should().BeApproximately(1, 0.1);
        ((double)ours.Number(10) / theirs.Number(10)).Should().BeApproximately(1, 0.03);
    }

    [Fact]
    public void Seeds_that_stand_for_no_others_change_nothing()
    {
        var asked = new ChainOptions { MinScore = 100, MinAnchors = 10 };
        var scale = new Minimap2Scale(SeedOptions.Minimizers(15, 10), asked);
        scale.ForChaining.Should().Be(asked);
        Chains.Check(200, chain =>
        {
            scale.Restated(chain).Should().Be(chain);
            scale.Accepts(chain).Should().Be(chain.Score >= 100 && chain.AnchorCount >= 10);
        });
    }

    [Fact]
    public void The_least_score_applies_to_the_reported_one_and_matches_fit_the_span()
    {
        SeedOptions preset = Presets.Find("ava-ont")!.Options.Seeds;
        foreach (SeedOptions seeds in preset.Sparser)
        {
            var scale = new Minimap2Scale(preset.Using(seeds), new ChainOptions { MinScore = 200, MinAnchors = 1 });
            Chains.Check(100, chain =>
            {
                Chain restated = scale.Restated(chain);
                restated.Matches.Should().BeInRange(chain.Matches, chain.QueryEnd - chain.QueryStart);
                scale.Accepts(chain).Should().Be(restated.Score >= 200);
            });
        }
    }

    [Theory]
    [InlineData("-n 260", 1)]
    [InlineData("-n 420", 0)]
    [InlineData("-m 850", 1)]
    [InlineData("-m 1100", 0)]
    public void Thresholds_count_in_the_dense_seeds(string flag, int lines)
    {
        // A thousand bases hold about 330 minimizers of a window of 5, and 65 of a window of 30.
        string path = Bench.Fasta("reads.fa", ("a", Genome[..1000]), ("b", Genome[..1000]));

        Bench.Run($"-x ava-ont --neighbors 3 -k13 -w30 {flag}", path, path).Rows.Should().HaveCount(lines);
    }
}
