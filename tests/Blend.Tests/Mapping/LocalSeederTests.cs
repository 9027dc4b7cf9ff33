using System.Text;
using Blend.Chaining;
using Blend.Hits;
using Blend.Mapping.Gaps;
using Blend.Mapping.Tiles;
using Blend.Sequences;
using Blend.Simulation;
using CsCheck;

namespace Blend.Tests.Mapping;

public class LocalSeederTests
{
    private const int Origin = 1000;

    [Fact]
    public void A_planted_match_is_chained_and_every_anchor_is_exact() =>
        Gen.Select(Gen.ULong, Gen.Int[24, 200], Gen.Int[0, 1800], Gen.Bool).Check(200, item =>
        {
            (SeededRandom random, int length, int at, bool isReverse) = (new(item.Item1), item.Item2, item.Item3, item.Item4);
            string target = Genomes.Random(random, 2000), planted = target.Substring(at, length);
            string query = $"{Genomes.Random(random, 50)}{(isReverse ? Dna.ReverseComplement(planted) : planted)}NNACGTTGCA";
            var window = new Strands(Codes(query), Codes(Dna.ReverseComplement(query)), Codes(target), 0, Origin, false);
            var set = new ChainSet();

            new LocalSeeder(StrandChoice.Both).Find(window, new Interval(20, query.Length), set);

            Chain best = set.Chains.MaxBy(chain => chain.Score);
            (best.IsReverse, best.TargetStart <= Origin + at + 1, best.TargetEnd >= Origin + at + length - 1)
                .Should().Be((isReverse, true, true));
            foreach (Chain chain in set.Chains)
            {
                string strand = chain.IsReverse ? Dna.ReverseComplement(query) : query;
                foreach (Anchor anchor in set.AnchorsOf(chain))
                    strand[..anchor.QueryEnd][^anchor.Span..].Should().Be(target[..(anchor.TargetEnd - Origin)][^anchor.Span..]);
            }
        });

    private static byte[] Codes(string letters) => Bases.Encode(Encoding.ASCII.GetBytes(letters));
}
