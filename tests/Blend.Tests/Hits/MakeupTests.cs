using Blend.Hits;
using Blend.Simulation;
using CsCheck;

namespace Blend.Tests.Hits;

public class MakeupTests
{
    [Fact]
    public void Complexity_is_that_of_the_plain_formula_in_either_case() =>
        Gen.Select(Gen.ULong, Gen.Int[1, 3500], Gen.OneOfConst(1, 2, 3, 6, 20, 171, 5000), Gen.Double[0, 0.2]).Check(200, item =>
        {
            string bases = Genomes.Satellite(new SeededRandom(item.Item1), item.Item2, item.Item3, item.Item4);

            ComplexityOf(bases).Should().BeApproximately(PlainComplexity(bases), 1e-9);
            ComplexityOf(bases.ToLowerInvariant()).Should().Be(ComplexityOf(bases));
        });

    [Theory]
    [InlineData(100)]
    [InlineData(1000)]
    [InlineData(50_000)]
    public void Random_sequence_of_any_length_is_fully_complex(int length) =>
        ComplexityOf(Genomes.Random(new SeededRandom(1), length)).Should().Be(1);

    [Theory]
    [InlineData("")]
    [InlineData("A")]
    [InlineData("CA")]
    [InlineData("TTAGGG")]
    public void A_microsatellite_has_next_to_none(string unit) =>
        ComplexityOf(string.Concat(Enumerable.Repeat(unit, 100))).Should().BeInRange(0, 0.03);

    private static double ComplexityOf(string bases) => MakeupGauge.ComplexityOf(System.Text.Encoding.ASCII.GetBytes(bases));

    // Each base ends a word of 7, the first ones as if A came before them. A word is new once in each block of 1000.
    private static double PlainComplexity(string bases)
    {
        string padded = "AAAAAA" + bases;
        int novel = Enumerable.Range(0, bases.Length).Select(at => (at / 1000, padded.Substring(at, 7))).Distinct().Count();
        double entropy = bases.CountBy(letter => letter).Select(count => (double)count.Value / bases.Length).Sum(p => -p * Math.Log2(p));
        return Math.Min(1, entropy / 2 * novel / bases.Length / 0.85);
    }
}
