using System.Text;
using Blend.Hits;
using Blend.Platform;
using Blend.Sequences;
using Blend.Writing;
using CsCheck;

namespace Blend.Tests.Writing;

public class OverlapLinesTests
{
    [Fact]
    public void Lines_equal_those_of_the_general_writer() => Gen.Int.Check(200, randomSeed =>
    {
        var random = new Random(randomSeed);
        var catalog = new SequenceCatalog();
        var hits = new Hit[random.Next(4)];
        for (int i = 0; i < hits.Length; i++)
        {
            catalog.Add(Encoding.ASCII.GetBytes(new string('t', random.Next(1, 300))), Number());
            hits[i] = new Hit { Target = i, IsReverse = random.Next(2) == 0, Divergence = random.Next(2) * random.NextDouble() };
            (hits[i].QueryStart, hits[i].QueryEnd, hits[i].TargetStart, hits[i].TargetEnd) = (Number(), Number(), Number(), Number());
            (hits[i].Matches, hits[i].Columns, hits[i].AnchorCount, hits[i].ChainScore) = (Number(), Number(), Number(), Number());
            hits[i].Parent = hits[i];
        }
        var options = new OutputOptions { PafUnmapped = random.Next(2) == 0, Secondaries = random.Next(2) == 0 };
        (TextBuffer expected, TextBuffer actual, int length, int repeatLength) = (new(), new(), Number(), Number());

        new PafWriter(catalog, null, options).Write("query"u8, length, hits, repeatLength, expected);
        new OverlapLines(catalog, options).Write("query"u8, length, hits, repeatLength, actual);

        Encoding.ASCII.GetString(actual.Written).Should().Be(Encoding.ASCII.GetString(expected.Written));

        // Of any number of digits, and often on either side of a power of ten.
        int Number() => random.Next(3) == 0 ? (int)Math.Pow(10, random.Next(10)) - random.Next(2) : random.Next() >> random.Next(31);
    });
}
