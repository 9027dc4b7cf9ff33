using System.IO.Compression;
using Blend.Compression;
using Blend.Platform;
using CsCheck;

namespace Blend.Tests.Compression;

public class BgzfDeflaterTests
{
    [Fact]
    public void The_runtime_inflates_any_content_and_sections_at_any_level() => Gen.Select(Gen.Int, Gen.Int[0, 9]).Check(60, item =>
    {
        var random = new Random(item.Item1);
        List<byte> bytes = [];
        List<Section> sections = [];
        for (int parts = random.Next(1, 12); parts > 0; parts--)
        {
            int length = (int)Math.Pow(70_000, random.NextDouble());
            bytes.AddRange(random.Next(4) switch
            {
                0 => Noise(random, length),
                1 => Enumerable.Repeat((byte)random.Next(256), length),
                2 => Enumerable.Range(0, length).Select(_ => (byte)-Math.Log2(1 - random.NextDouble())),
                _ => Compressing.Compressible(random, length),
            });
            if (random.Next(4) > 0)
                sections.Add(new Section(bytes.Count, (Content)random.Next(3)));
        }
        Inflate(Deflate([.. bytes], item.Item2, [.. sections])).SequenceEqual(bytes).Should().BeTrue();
    });

    [Fact]
    public void Blocks_stay_within_their_limit_even_for_noise_in_many_sections()
    {
        byte[] noise = Noise(new Random(1), 200_000);
        Inflate(Deflate(noise, 5, [.. Enumerable.Range(1, 1000).Select(i => new Section(200 * i, Content.Bases))]))
            .SequenceEqual(noise).Should().BeTrue();
        Bgzf.EndBlock.ToArray().Should().Equal(Compressing.BgzfEnd);
    }

    [Fact]
    public void Bases_and_qualities_with_codes_of_their_own_beat_a_general_compressor()
    {
        var random = new Random(2);
        byte[] pairs = [.. Enumerable.Range(0, 16).Select(pair => (byte)((16 << (pair / 4)) | (1 << (pair % 4))))];
        byte[] read = [.. random.GetItems(pairs, 10_000), .. random.GetItems<byte>([3, 10, 17, 22, 27, 35, 40, 93], 20_000)];

        int length = Deflate(read, BgzfDeflater.UsualLevel, [new(10_000, Content.Bases), new(30_000, Content.Qualities)]).Length;

        length.Should().BeLessThan((((10_000 * 4) + (20_000 * 3)) / 8) + 500);
        length.Should().BeLessThan(Compressing.Gzip(read, CompressionLevel.SmallestSize).Length);
    }

    [Fact]
    public void Higher_levels_give_smaller_blocks()
    {
        byte[] bytes = Compressing.Compressible(new Random(3), 200_000);
        int[] lengths = [.. new[] { 0, 1, 5, 9 }.Select(level => Deflate(bytes, level, []).Length)];
        lengths.Should().BeInDescendingOrder().And.OnlyHaveUniqueItems();
    }

    private static byte[] Noise(Random random, int length)
    {
        byte[] noise = new byte[length];
        random.NextBytes(noise);
        return noise;
    }

    private static byte[] Deflate(byte[] bytes, int level, Section[] sections)
    {
        var blocks = new TextBuffer();
        new BgzfDeflater(level).Deflate(bytes, blocks, sections);
        return blocks.Written.ToArray();
    }

    // Block by block, so that a wrong stated length shows.
    private static List<byte> Inflate(byte[] blocks)
    {
        List<byte> content = [];
        for (int start = 0, end; start < blocks.Length; start = end)
            content.AddRange(Compressing.Gunzip(blocks[start..(end = start + BitConverter.ToUInt16(blocks, start + 16) + 1)]));
        return content;
    }
}
