using System.IO.Compression;
using Blend.Pipeline;
using Blend.Reading;
using Blend.Sequences;
using Blend.Tests.Reading;
using static Blend.Tests.Compression.Compressing;

namespace Blend.Tests.Compression;

public class CompressedInputTests
{
    private static readonly byte[] Small = Fasta(3, 30), Large = Fasta(300, 5000);

    [Theory]
    [InlineData(1, int.MaxValue)]
    [InlineData(3, 1001)]
    public void Gzip_and_BGZF_read_as_the_plain_text_does(int threads, int bytesPerRead)
    {
        List<TextRecord> expected = ReaderBench.All(Large);
        byte[] members = [.. Large.Chunk(100_003).SelectMany(piece => Gzip(piece))];
        foreach (byte[] file in new[] { Gzip(Large), members, Bgzf(Large), Bgzf(Large, 997) })
            ReaderBench.All(file, bytesPerRead, threads).Should().Equal(expected);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(int.MaxValue)]
    public void Files_joined_by_cat_are_read_whole(int bytesPerRead)
    {
        byte[][] kinds = [Gzip(Small), Bgzf(Small, 50), [.. BgzfEnd, .. Gzip(Small), .. BgzfEnd]];
        foreach (byte[] joined in kinds.SelectMany(_ => kinds, (a, b) => (byte[])[.. a, .. b, .. a]))
            ReaderBench.All(joined, bytesPerRead, threads: 2).Should().Equal(ReaderBench.All([.. Small, .. Small, .. Small]));
    }

    [Theory]
    [InlineData(1, 1001)]
    [InlineData(3, int.MaxValue)]
    public void Zstd_reads_as_the_plain_text_does_in_any_framing(int threads, int bytesPerRead)
    {
        byte[] skippable = [0x50, 0x2A, 0x4D, 0x18, 2, 0, 0, 0, 7, 7];
        byte[] frames = [.. Large.Chunk(ChunkQueue.UsualSize / 2).SelectMany(piece => Zstd(piece))];
        foreach (byte[] file in new[] { Zstd(Large), frames, [.. skippable, .. Zstd([]), .. frames, .. skippable] })
            ReaderBench.All(file, bytesPerRead, threads).Should().Equal(ReaderBench.All(Large));
    }

    [Fact]
    public void A_zstd_frame_too_large_to_hold_is_streamed_between_others()
    {
        byte[] huge = new byte[20 << 20];
        Large.CopyTo(huge, huge.Length - Large.Length);
        Decompress([.. Zstd(Large), .. Zstd(Small), .. Zstd(huge), .. Zstd(Small), .. Zstd(Large)], threads: 3)
            .SequenceEqual([.. Large, .. Small, .. huge, .. Small, .. Large]).Should().BeTrue();
    }

    [Theory]
    [InlineData("\0", 1)]
    [InlineData("\0", 10_240)]
    [InlineData("\0", 300_000)]
    [InlineData("\n", 1)]
    [InlineData(" \t\r\n", 2)]
    public void Zeros_and_white_space_after_a_member_are_padding(string unit, int count)
    {
        byte[] padding = ReaderBench.Bytes(string.Concat(Enumerable.Repeat(unit, count)));
        foreach (byte[] file in new[] { Gzip(Small), Bgzf(Small), Gzip(Large), Zstd(Small) })
            ReaderBench.All([.. file, .. padding, .. file, .. padding], threads: 2).Should().Equal(ReaderBench.All([.. file, .. file]));
    }

    [Fact]
    public void Damaged_zstd_is_refused()
    {
        byte[] file = Zstd(Small);
        for (int length = 4; length < file.Length; length++)
            ReaderBench.Error(file[..length]).Should().Be("reads.fq: the zstd data is truncated", $"it is cut at {length}");
        ReaderBench.Error([.. file, .. Small]).Should().Be("reads.fq: the zstd data is corrupt");
        ReaderBench.Error([.. file[..^1], (byte)~file[^1]]).Should().Be("reads.fq: the zstd data is corrupt");
        ReaderBench.Error(Gzip(file)).Should().Contain("compressed twice");
    }

    [Fact]
    public void An_empty_archive_has_no_records()
    {
        ReaderBench.All(BgzfEnd).Should().BeEmpty();
        ReaderBench.All(Convert.FromHexString("1f8b080000000000000303000000000000000000")).Should().BeEmpty();
    }

    [Theory]
    [InlineData(CompressionLevel.NoCompression)]
    [InlineData(CompressionLevel.Optimal)]
    public void Gzip_cut_anywhere_but_between_members_is_truncated(CompressionLevel level)
    {
        const byte ExtraAndName = 4 | 8;
        byte[] first = Gzip(Small, level);
        byte[] file = [.. first, .. first[..3], ExtraAndName, .. first[4..FixedHeaderLength], 20, 0, .. new byte[20],
            .. "reads.fq\0"u8, .. first[FixedHeaderLength..]];

        ReaderBench.All(file).Should().HaveCount(6);
        foreach (int length in Enumerable.Range(2, file.Length - 2).Where(length => length != first.Length))
            ReaderBench.Error(file[..length]).Should().Be("reads.fq: the gzip data is truncated", $"it is cut at {length}");
    }

    [Fact]
    public void BGZF_cut_anywhere_is_truncated()
    {
        byte[] file = Bgzf(Small, 50);
        for (int length = 2; length < file.Length; length++)
            ReaderBench.Error(file[..length], threads: 2).Should().Contain("is truncated", $"it is cut at {length}");
        ReaderBench.Error(file[..^BgzfEnd.Length]).Should().EndWith("lacks its end-of-file block");
    }

    [Fact]
    public void FASTQ_may_lack_the_last_BGZF_block_if_its_last_record_is_whole()
    {
        byte[] text = ReaderBench.Bytes("@a\nACGT\n+\nIIII\n@b\nGG\n+\nII\n");
        var warnings = new List<string>();
        foreach (byte[] file in new[] { Bgzf(text, 7), Bgzf(text, 7)[..^BgzfEnd.Length] })
        {
            warnings.Should().BeEmpty();
            using SequenceReader reader = ReaderBench.Open(file, threads: 2);
            reader.Warn = warnings.Add;
            ReaderBench.All(reader).Should().Equal(ReaderBench.All(text));
        }

        warnings.Should().ContainSingle().Which.Should().StartWith("reads.fq: the BGZF data lacks its end-of-file block");
        ReaderBench.Error(Bgzf(text[..^2], 7)[..^BgzfEnd.Length]).Should().StartWith("reads.fq: record 2 (b): the record is truncated");
        ReaderBench.Error(PlainBam.File("", new BamRead("a", 4, "A"))[..^BgzfEnd.Length]).Should().EndWith("lacks its end-of-file block");
    }

    [Theory]
    [InlineData("x")]
    [InlineData("\0\0\0\0x")]
    [InlineData("\n>a\nACGT\n")]
    public void Bytes_after_the_last_member_are_an_error(string garbage)
    {
        foreach (byte[] file in new[] { Gzip(Small), Bgzf(Small), Gzip(Large) })
            ReaderBench.Error([.. file, .. ReaderBench.Bytes(garbage)]).Should().EndWith("followed by bytes that are not gzip");
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_flipped_bit_is_reported_as_damage_and_not_as_a_bad_record(bool asBgzf)
    {
        byte[] file = asBgzf ? Bgzf(Large) : Gzip(Large, CompressionLevel.NoCompression);
        int trailer = file.Length - 8 - (asBgzf ? BgzfEnd.Length : 0);
        foreach (int position in new[] { 100, file.Length / 2, trailer, trailer + 4, trailer + 7 })
        {
            byte[] damaged = [.. file];
            damaged[position] ^= 0x40;
            ReaderBench.Error(damaged, threads: 2).Should().Be("reads.fq: the gzip data is corrupt");
        }
    }

    [Fact]
    public void A_reader_left_early_closes_its_stream()
    {
        var stream = new MemoryStream(Bgzf([.. Large, .. Large, .. Large, .. Large]));
        using var batch = new SequenceBatch();
        using (var reader = new SequenceReader(stream, ReaderBench.FileName, threads: 2))
            reader.ReadInto(batch).Should().BeTrue();
        stream.CanRead.Should().BeFalse();
    }

    private static byte[] Fasta(int count, int length)
    {
        var random = new Random(count);
        return ReaderBench.Bytes(
            string.Concat(Enumerable.Range(0, count).Select(i => $">r{i}\n{ReaderBench.RandomText(random, "ACGT", length)}\n")));
    }
}
