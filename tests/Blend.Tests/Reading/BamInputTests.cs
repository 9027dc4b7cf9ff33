using System.Text;
using Blend.Platform;
using Blend.Reading;
using Blend.Simulation;
using Blend.Tests.Compression;
using Blend.Writing;
using static Blend.Tests.Reading.PlainBam;

namespace Blend.Tests.Reading;

public class BamInputTests
{
    private const int Unmapped = 4, Reverse = 16, First = 0x41, Second = 0x81, Secondary = 0x100, Supplementary = 0x800;
    private const string Modifications = "MMZC+m,0;\0MLBC\u0001\0\0\0\u00C8";

    [Fact]
    public void Reads_of_every_length_come_back_as_they_were_sequenced()
    {
        var random = new Random(1);
        TextRecord[] reads = [.. Enumerable.Range(0, 140).Select(length =>
            new TextRecord($"r{length}", "", ReaderBench.RandomText(random, "ACGTN", length),
                ReaderBench.RandomText(random, "!5I~", length)))];
        byte[] forward = Raw("", reads.Select(read => new BamRead(read.Name, Unmapped, read.Bases, read.Qualities)));
        byte[] reverse = Raw("", reads.Select(read =>
            new BamRead(read.Name, Reverse, Dna.ReverseComplement(read.Bases), string.Concat(read.Qualities.Reverse()))));

        foreach (byte[] file in new[] { forward, Compressing.Bgzf(forward, 7), Compressing.Gzip(reverse), Compressing.Bgzf(reverse) })
            ReaderBench.All(file, bytesPerRead: 13, threads: 2).Should().Equal(reads);
    }

    [Fact]
    public void Ambiguous_bases_are_complemented_and_qualities_may_be_absent_or_too_high() =>
        ReaderBench.All(File("", new("a", Reverse, "MRWSYKVHDBN"), new("b", 0, "AC", "I\u00F0")))
            .Should().Equal(new TextRecord("a", "", "NVHDBMRSWYK"), new TextRecord("b", "", "AC", "I~"));

    [Fact]
    public void Only_primary_records_count_and_the_first_mate_comes_first() =>
        ReaderBench.All(File("", new("a", First, "A"), new("a", First | Supplementary, "N"), new("a", Second, "C"),
                new("b", Second, "C"), new("b", Second | Secondary, ""), new("b", First, "A"),
                new("c", Second, "C"), new("d", Second, "C"), new("d", First, "A"), new("d", First, "G"), new("e", Second, "C")))
            .Select(read => read.Name + read.Bases).Should().Equal("aA", "aC", "bA", "bC", "cC", "dA", "dC", "dG", "eC");

    [Fact]
    public void Tags_of_every_type_are_spelled_as_in_SAM() =>
        Read(new("a", Unmapped, "A", Tags: "aaA!abc\u00FFacC\u00FFads\0\u0080aeS\0\u0080afi\0\0\0\u0080agI\u00FF\u00FF\u00FF\u00FF"
                + $"ahf\0\0\u00C0?aiZx y\0ajH1A\0akBs{Int(2)}\u00FF\u00FF\u0002\0alBf{Int(1)}\0\0\u00C0\u007FamBC{Int(0)}anZ\0"))
            .Tags.Should().Be("aa:A:! ab:i:-1 ac:i:255 ad:i:-32768 ae:i:32768 af:i:-2147483648 ag:i:4294967295 ah:f:1.5 ai:Z:x y aj:H:1A "
                + "ak:B:s,-1,2 al:B:f,nan am:B:C an:Z:");

    [Theory]
    [InlineData(0, "NMC\u0001MDZ1\0SAZx\0tsA+XSC\u0001tsC\u0007RGZg\0", "ts:i:7 RG:Z:g")]
    [InlineData(Unmapped, "NMC\u0001XAZumi\0", "XA:Z:umi")]
    [InlineData(Reverse, "OQZ123\0E2ZAAC\0" + Modifications, "OQ:Z:321 E2:Z:GTT MM:Z:C+m,0; ML:B:C,200")]
    [InlineData(Unmapped, "COZa\tb\nc\0", "CO:Z:a%09b%0Ac")]
    public void Only_tags_that_outlast_the_old_alignment_are_kept(int flag, string tags, string expected) =>
        Read(new("a", flag, "GCG", Tags: tags)).Should().Be((expected, ""));

    [Theory]
    [InlineData(true, "", false)]
    [InlineData(true, "MNC\u0003", true)]
    [InlineData(false, "MNC\u0009", false)]
    public void Modifications_are_dropped_with_a_warning_once_the_read_was_cut(bool isClipped, string length, bool stay)
    {
        var (tags, warnings) =
            Read(new("a", 0, "GCG", Tags: Modifications + length) { Cigar = isClipped ? [3 << 4, (6 << 4) | 5] : [3 << 4] });

        tags.Should().Be(stay ? "MM:Z:C+m,0; ML:B:C,200 MN:i:3" : "");
        warnings.Contains("base modifications", StringComparison.Ordinal).Should().Be(!stay);
        warnings.Contains("hard-clipped", StringComparison.Ordinal).Should().Be(isClipped);
    }

    [Fact]
    public void Mates_that_were_sorted_apart_draw_a_warning() =>
        Read(new("a", First, "A"), "@HD\tVN:1.6\tSO:coordinate\n").Warnings.Should().Match("reads.fq: record 1 (a)*samtools collate*");

    [Fact]
    public void A_name_cannot_hold_white_space() =>
        ReaderBench.All(File("", new("a\tb\nc d", 0, "A"), new("", 0, "A"))).Select(read => read.Name).Should().Equal("a%09b%0Ac%20d", "*");

    [Theory]
    [InlineData("A=", "", "record 2 (b): the sequence has '='*")]
    [InlineData("A", "xyZopen", "record 2 (b): the BAM record is corrupt: its tag xy is malformed")]
    [InlineData("A", "xyBI\u00FF\u00FF\u00FF\u00FF", "record 2 (b): *its tag xy is malformed")]
    [InlineData("A", "xyq1", "record 2 (b): *its tag xy is malformed")]
    [InlineData("A", "\n\tA1", "record 2 (b): *is malformed")]
    public void A_bad_record_is_named(string bases, string tags, string message) =>
        ReaderBench.Error(File("", new("a", 0, "A"), new("b", 0, bases, Tags: tags))).Should().Match($"reads.fq: {message}");

    [Fact]
    public void A_file_cut_inside_the_header_or_a_record_is_truncated()
    {
        byte[] header = Raw("@CO\ttext\n"), whole = Raw("@CO\ttext\n", new BamRead("a", 0, "ACG", "III", Modifications));
        foreach (int length in Enumerable.Range(4, whole.Length - 4).Where(length => length != header.Length))
        {
            ReaderBench.Error(Compressing.Bgzf(whole[..length])).Should()
                .Be(length < header.Length ? "reads.fq: the BAM header is truncated" : "reads.fq: record 1: the BAM record is truncated");
        }
        ReaderBench.Error([.. whole, .. whole]).Should().EndWith("join BAM files with samtools cat");
        ReaderBench.Error([.. header, 0xFF, 0xFF, 0xFF, 0x7F]).Should().Contain("over the limit of 1 GB");
    }

    [Fact]
    public void A_file_without_its_last_block_is_refused_before_any_read()
    {
        using var bench = new Workbench();
        byte[] file = File("", Enumerable.Repeat(new BamRead("a", 0, new string('A', 5000)), 100));
        System.IO.File.WriteAllBytes(bench.PathOf("cut.bam"), file[..^Compressing.BgzfEnd.Length]);
        using SequenceReader reader = SequenceReader.Open(bench.PathOf("cut.bam"));

        reader.Invoking(r => r.Origin()).Should().Throw<BlendException>().WithMessage("*cut.bam: the BGZF data is truncated*");
    }

    /// <summary>The tags that the reader passes on, apart by spaces, and its warnings.</summary>
    private static (string Tags, string Warnings) Read(BamRead read, string header = "")
    {
        string warnings = "";
        using SequenceReader reader = ReaderBench.Open(File(header, read));
        (reader.KeepTags, reader.Warn) = (KeptTags.All, line => warnings += line);
        var text = new TextBuffer();
        new QueryTags(new OutputOptions { Comments = true }).WritePaf(ReaderBench.Bytes(ReaderBench.All(reader).Single().Comment), text);
        return (Encoding.Latin1.GetString(text.Written).Replace('\t', ' ').TrimStart(), warnings);
    }
}
