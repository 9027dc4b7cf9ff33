using System.Text;
using Blend.Sequences;

namespace Blend.Tests.Sequences;

public class BasesTests
{
    private const string Iupac = "ACGTRYKMBDHVSWN", Complements = "TGCAYRMKVHDBSWN";

    [Fact]
    public void Vector_and_tail_loops_agree_with_a_plain_table_at_every_length()
    {
        var random = new Random(1);
        for (int length = 0; length < 100; length++)
        {
            string text = random.GetString(Iupac, length);
            string reversed = string.Concat(text.Reverse().Select(letter => Complements[Iupac.IndexOf(letter)]));
            byte[] letters = Encoding.ASCII.GetBytes(text), result = new byte[length];

            Bases.Encode(letters).Should().Equal(PlainCodes(text));
            Bases.ReverseComplement(PlainCodes(text), result);
            result.Should().Equal(PlainCodes(reversed));
            Bases.ReverseComplementLetters(letters, result);
            Encoding.ASCII.GetString(result).Should().Be(reversed);
        }
    }

    private static byte[] PlainCodes(string text) => [.. text.Select(letter => (byte)Math.Min(4, Iupac.IndexOf(letter)))];
}
