using System.Text;
using Blend.Platform;
using Blend.Seeding;
using CsCheck;

namespace Blend.Tests.Seeding;

public class SketcherTests
{
    private static readonly Gen<SeedOptions> Options = Gen.Select(
        Gen.Enum<SeedKind>(),
        Gen.Int[1, SeedOptions.MaxItemLength],
        Gen.OneOf(Gen.Int[1, 20], Gen.Int[1, SeedOptions.MaxWindow]),
        Gen.Int[1, 8],
        Gen.OneOf(Gen.Int[8, 64], Gen.OneOfConst(32, 33, 64)),
        Gen.Bool,
        (kind, k, w, n, bits, compress) => new SeedOptions(kind, k, w, n, bits, compress));

    [Fact]
    public void Seeds_equal_the_plain_definition() => Gen.Select(Options, Sequences(700)).Check(300, example =>
    {
        var (options, sequence) = example;
        Sketch(sequence, options).Should().Equal(PlainSketcher.Sketch(sequence, options));
    });

    [Fact]
    public void Seeds_in_narrow_words_equal_the_plain_definition() =>
        Gen.Select(Gen.Int[1, 16], Gen.Int[1, 40], Gen.OneOfConst(3, 5), Gen.Int[8, 32], Sequences(300)).Check(100, example =>
        {
            var (k, w, n, bits, sequence) = example;
            var options = new SeedOptions(SeedKind.Immediate, k, w, n, bits);
            Sketch(sequence, options).Should().Equal(PlainSketcher.Sketch(sequence, options));
        });

    [Fact]
    public void Minimizers_equal_the_plain_ones_however_many_keys_tie()
    {
        var winnower = new Winnower();
        Scratch<ushort> scratch = default;
        Gen<int> windows = Gen.OneOf(Gen.Int[1, 40], Gen.Int[1, SeedOptions.MaxWindow]);
        Gen.Select(Gen.Int, Gen.Int[0, 900], windows, Gen.OneOfConst(1, 3, 50, 65_536)).Check(400, example =>
        {
            var (seed, length, window, distinct) = example;
            var random = new Random(seed);
            ushort[] keys = [.. Enumerable.Range(0, length).Select(_ => (ushort)(ushort.MaxValue - random.Next(distinct)))];
            keys.CopyTo(scratch.Take(length));
            winnower.Pick(scratch.Keep(length), window).ToArray().Should().Equal(PlainSketcher.Minimizers(keys, window));
        });
    }

    [Fact]
    public void The_reverse_complement_has_the_same_hashes_at_mirrored_spans() => Gen.Select(Options, Sequences(9000)).Check(200, example =>
    {
        var (options, sequence) = example;
        Sketch(PlainSketcher.ReverseComplement(sequence), options).Should().Equal(
            Sketch(sequence, options).Reverse()
                .Select(seed => seed with { Start = sequence.Length - seed.End, IsReverse = !seed.IsReverse }));
    });

    [Fact]
    public void Ranges_of_a_sequence_add_up_to_the_whole() => Gen.Select(Options, Sequences(9000), Gen.Double.Unit).Check(200, example =>
    {
        var (options, sequence, share) = example;
        var sketcher = new Sketcher(options);
        byte[] letters = Encoding.ASCII.GetBytes(sequence);
        int cut = (int)(share * letters.Length);
        Seed[] first = [.. sketcher.Sketch(letters, 0, cut)];
        first.Concat(sketcher.Sketch(letters, cut, letters.Length).ToArray()).Should().Equal(Sketch(sequence, options));
    });

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void An_ambiguous_base_restarts_everything(bool strobemers)
    {
        var options = new SeedOptions(strobemers ? SeedKind.Strobemers : SeedKind.Immediate, 9, 10, 7, 30);
        var random = new Random(5);
        string left = random.GetString("ACGT", 300), right = random.GetString("ACGT", 300);
        Seed[] expected = [.. Sketch(left, options), .. Sketch(right, options).Select(seed => seed with { Start = seed.Start + 301 })];

        Sketch($"{left}R{right}", options).Should().NotBeEmpty().And.Equal(expected);
    }

    [Theory]
    [InlineData(1, 10)]
    [InlineData(1, 100)]
    [InlineData(3, 19)]
    public void Density_is_that_of_random_minimizers(int neighbors, int window)
    {
        string sequence = new Random(6).GetString("ACGT", 400_000);
        double density = Sketch(sequence, new SeedOptions(SeedKind.Immediate, 19, window, neighbors, 40)).Length / 400_000.0;
        density.Should().BeApproximately(2.0 / (window + 1), 0.06 / (window + 1));
    }

    private static Seed[] Sketch(string sequence, SeedOptions options) =>
        [.. new Sketcher(options).Sketch(Encoding.ASCII.GetBytes(sequence))];

    // Random stretches, mixed with homopolymers, short tandem repeats and runs of N.
    private static Gen<string> Sequences(int longest) => Gen.Select(Gen.Int, Gen.Int[0, longest], (seed, length) =>
    {
        var random = new Random(seed);
        var text = new StringBuilder();
        while (text.Length < length)
        {
            text.Append(random.Next(6) switch
            {
                0 => new string('N', random.Next(1, 4)),
                1 => string.Concat(Enumerable.Repeat(random.GetString("ACGT", random.Next(1, 4)), random.Next(40))),
                _ => random.GetString("ACGT", random.Next(longest / 3)),
            });
        }
        return text.ToString(0, length);
    });
}
