using Blend.Alignment;
using Blend.Mapping.Tiles;
using Blend.Sequences;
using Blend.Tests.ShortReads;
using CsCheck;

namespace Blend.Tests.Mapping;

public sealed class WordScannerTests
{
    [Fact]
    public void Finds_the_diagonal_with_the_most_matches_and_forgets_the_read()
    {
        var scanner = new WordScanner();
        Gen.Select(Gen.Int[0, 15_000], Gen.Int[36, 300], Gen.Int[0, 400]).Check(50, given =>
        {
            (int origin, int length, int start) = given;
            byte[] target = Codes(PairBench.Forward(origin, 700));
            byte[] query = Codes(PairBench.Substituted(PairBench.Forward(origin + start, length), length / 2));
            int plain = Enumerable.Range(0, target.Length - length + 1)
                .MaxBy(diagonal => query.Where((code, i) => code == target[diagonal + i]).Count());
            scanner.Find(query, target, new WordMatch[3]).ToArray().Select(match => match.Diagonal).Should().Equal(plain);
            scanner.Find(Codes(new string('C', length)), target, new WordMatch[3]).Length.Should().Be(0);
        });
    }

    private static byte[] Codes(string letters) => Bases.Encode(System.Text.Encoding.ASCII.GetBytes(letters));
}
