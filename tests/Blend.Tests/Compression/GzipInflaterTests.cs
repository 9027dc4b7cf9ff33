using System.IO.Compression;
using Blend.Compression;
using Blend.Files;
using Blend.Reading;
using Blend.Tests.Reading;
using CsCheck;
using static Blend.Tests.Compression.Compressing;

namespace Blend.Tests.Compression;

public class GzipInflaterTests
{
    private static readonly byte[] Reads = Fastq(1500);

    [Fact]
    public void Any_gzip_inflates_as_it_does_in_the_runtime() =>
        Gen.Select(Gen.Int, Gen.Int[0, 6], Gen.Enum<ZLibCompressionStrategy>(), Gen.Int[1, 4]).Check(16, item =>
        {
            (int seed, int level, ZLibCompressionStrategy strategy, int threads) = item;
            var random = new Random(seed);
            byte[] content = [.. Reads[..random.Next(Reads.Length)], .. Compressible(random, 200_000)];
            var options = new ZLibCompressionOptions { CompressionLevel = level, CompressionStrategy = strategy };
            // Flushing leaves the empty stored blocks that pigz does.
            int member = random.GetItems([3000, 200_000, content.Length], 1)[0], flush = random.GetItems([128 << 10, int.MaxValue], 1)[0];
            byte[] file = [.. content.Chunk(member).SelectMany(piece => Gzip(piece, options, flush))];

            Decompress(file, threads).SequenceEqual(Gunzip(file)).Should().BeTrue();
        });

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Short_and_long_blocks_of_either_kind_of_code_may_follow_each_other(int threads)
    {
        var random = new Random(threads);
        List<byte> file = [];
        for (int at = 0, length; at < Reads.Length; at += length)
        {
            length = Math.Min(Reads.Length - at, random.GetItems([20, 300, 300, 1500, 3000, 20_000], 1)[0]);
            var strategy = random.Next(2) == 0 ? ZLibCompressionStrategy.Fixed : ZLibCompressionStrategy.Default;
            file.AddRange(Gzip(Reads[at..(at + length)], new ZLibCompressionOptions { CompressionStrategy = strategy }, flushEvery: 9000));
        }

        Decompress([.. file], threads).SequenceEqual(Reads).Should().BeTrue();
    }

    [Fact]
    public void A_file_is_read_by_several_threads_at_once()
    {
        using var bench = new Workbench();
        byte[] file = [.. Bgzf(Reads), .. Gzip(Reads, CompressionLevel.Optimal)];
        File.WriteAllBytes(bench.PathOf("reads.gz"), file);
        using SequenceReader reader = SequenceReader.Open(bench.PathOf("reads.gz"), threads: 3);

        ReaderBench.All(reader).SequenceEqual(ReaderBench.All([.. Reads, .. Reads])).Should().BeTrue();
        reader.BytesRead.Should().Be(file.Length);
    }

    [Fact]
    public void A_guess_from_the_middle_gives_the_true_bytes_once_it_has_its_window()
    {
        const int Skipped = 100_000, Window = 32 << 10;
        byte[] file = Gzip(Reads, CompressionLevel.Optimal);
        var segment = new GzipSegment();
        segment.Claim(new InputBuffer(new MemoryStream(file[Skipped..]), "file"), 1, file.Length);
        using var guess = new GzipGuess();

        guess.TryInflate(segment).Should().BeTrue();

        int start = Reads.Length - guess.Length;
        start.Should().BeInRange(Skipped, 5 * Skipped);
        byte[] window = Reads[(start - Window)..start], bytes = new byte[guess.Length];
        guess.PassWindow(window);
        guess.Resolve(bytes);
        bytes.SequenceEqual(Reads.AsSpan(start)).Should().BeTrue();
        window.SequenceEqual(Reads.AsSpan(^Window)).Should().BeTrue();
    }

    [Fact]
    public void Blocks_that_are_only_the_content_of_stored_ones_do_not_mislead()
    {
        byte[] inner = Gzip(Reads, CompressionLevel.Optimal);
        Decompress(Gzip(inner, CompressionLevel.NoCompression), threads: 4).SequenceEqual(inner).Should().BeTrue();
    }

    [Fact]
    public void Content_that_outgrows_a_guess_is_whole()
    {
        byte[] content = [.. Reads, .. new byte[GzipGuess.MostSymbols + 100_000], .. Reads];
        Decompress(Gzip(content, CompressionLevel.Optimal), threads: 4).SequenceEqual(content).Should().BeTrue();
    }

    [Fact]
    public void Damage_or_a_cut_anywhere_in_a_large_file_is_refused()
    {
        byte[] file = Gzip(Reads, CompressionLevel.Optimal);
        Gen.Int[FixedHeaderLength, file.Length - 1].Check(20, place =>
        {
            byte[] damaged = [.. file];
            damaged[place] ^= 0x55;
            FluentActions.Invoking(() => Decompress(damaged, threads: 3)).Should().Throw<BlendException>().WithMessage("file: the gzip *");
            FluentActions.Invoking(() => Decompress(file[..place], threads: 3)).Should().Throw<BlendException>().WithMessage("*truncated");
        });
    }

    [Fact]
    public void The_sums_of_two_parts_join_to_that_of_the_whole() => Gen.Select(Gen.Int[0, 70_000], Gen.Int[0, 70_000]).Check(30, item =>
        ContentSum.Of(Reads.AsSpan(0, item.Item1)).Then(ContentSum.Of(Reads.AsSpan(item.Item1, item.Item2)))
            .Should().Be(ContentSum.Read(Gzip(Reads[..(item.Item1 + item.Item2)]).AsSpan(^8))));

    private static byte[] Fastq(int count)
    {
        var random = new Random(1);
        return ReaderBench.Bytes(string.Concat(Enumerable.Range(0, count).Select(i =>
            $"@read{i}\n{ReaderBench.RandomText(random, "ACGT", 400)}\n+\n{ReaderBench.RandomText(random, "+5:?DIIII", 400)}\n")));
    }
}
