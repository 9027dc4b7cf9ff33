using System.Globalization;
using System.Text;
using Blend.Platform;

namespace Blend.Tests.Platform;

public class TextBufferTests
{
    [Fact]
    public void Pieces_join_and_survive_growth()
    {
        var buffer = new TextBuffer().Append("gone");
        buffer.Clear();
        buffer.Append((byte)'a').Append('\t').Append("b"u8).Append("é").Append('µ').Append(-12);
        buffer.Extend(1000).Fill((byte)'x');

        Text(buffer).Should().Be("a\tbéµ-12" + new string('x', 1000));
    }

    [Fact]
    public void Integers_print_in_decimal()
    {
        var random = new Random(1);
        long[] powers = [.. Enumerable.Range(0, 19).Select(exponent => (long)Math.Pow(10, exponent))];
        long[] values =
        [
            long.MinValue, long.MaxValue,
            .. powers.SelectMany(power => new[] { power - 1, power, -power }),
            .. Enumerable.Range(0, 10_000).SelectMany(i => new[] { i, i * 10_000L, random.NextInt64() >> random.Next(63) }),
        ];
        var buffer = new TextBuffer();
        foreach (long value in values)
            buffer.Append(value).Append(' ');

        Text(buffer).Should().Be(string.Concat(values.Select(value => value.ToString(CultureInfo.InvariantCulture) + " ")));
    }

    [Theory]
    [InlineData(0, "0.0000")]
    [InlineData(1, "1.0000")]
    [InlineData(0.99996, "1.0000")]
    [InlineData(0.03125, "0.0312")]
    [InlineData(0.09375, "0.0938")]
    [InlineData(12.5, "12.5000")]
    [InlineData(-0.25, "-0.2500")]
    public void Fractions_print_as_in_C(double value, string expected) =>
        Text(new TextBuffer().AppendFixed4(value)).Should().Be(expected);

    [Fact]
    public void Fractions_near_a_tie_round_by_their_exact_value()
    {
        for (int step = 0; step < 10_000; step++)
        {
            double value = (step + 0.5) / 10_000;
            decimal exact = decimal.Parse(value.ToString("F27", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
            Text(new TextBuffer().AppendFixed4(value)).Should().Be(Math.Round(exact, 4).ToString(CultureInfo.InvariantCulture));
        }
    }

    private static string Text(TextBuffer buffer) => Encoding.UTF8.GetString(buffer.Written);
}
