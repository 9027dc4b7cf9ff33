using System.Text;
using Blend.Platform;
using Blend.Writing;
using CsCheck;

namespace Blend.Tests.Writing;

public class PafWriterTests
{
    // Of any number of digits, and often on either side of a power of ten.
    private static readonly Gen<int> Number = Gen.OneOf(
        Gen.Select(Gen.Int[0, 9], Gen.Int[0, 1], (power, less) => (int)Math.Pow(10, power) - less),
        Gen.Select(Gen.Int[0, int.MaxValue], Gen.Int[0, 30], (number, shift) => number >> shift));

    [Fact]
    public void The_columns_are_those_of_plain_formatting() => Gen.Select(Number.Array[9], Gen.Bool, Gen.Int[1, 300]).Check(200, sample =>
    {
        (int[] n, bool isReverse, int nameLength) = sample;
        string target = new('t', nameLength);

        TextBuffer text = PafWriter.AppendColumns(
            new(), new("query"u8, n[0], n[1], n[2]), isReverse, new(Encoding.ASCII.GetBytes(target), n[3], n[4], n[5]), n[6], n[7], n[8]);

        Encoding.ASCII.GetString(text.Written).Should()
            .Be($"query\t{string.Join('\t', n[..3])}\t{(isReverse ? '-' : '+')}\t{target}\t{string.Join('\t', n[3..])}");
    });
}
