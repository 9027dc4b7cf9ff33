using Blend.Reading;
using Blend.Sequences;
using Blend.Tests.Compression;

namespace Blend.Tests.Reading;

public class SequenceReaderTests
{
    [Theory]
    [InlineData(">a x y\nACGT\n>b\nGG\n")]
    [InlineData(">a x y\nAC\nGT\n>b\nG\nG")]
    [InlineData(">a x y\r\nAC\r\nGT\r\n>b\r\nGG\r\n")]
    [InlineData(">a x y\rAC\rGT\r>b\rGG\r")]
    [InlineData("\n\n>a\tx y \n\n AC \t\n\nGT\n \n>b \nGG\n\n")]
    [InlineData("\u00EF\u00BB\u00BF>a x y\nacgu\n\u00EF\u00BB\u00BF>b\ngG\n")]
    [InlineData("; made by hand\n# >c\n> a x y\n;old style\nAC\nGT\n#\n>\tb\nGG\n;")]
    public void Every_layout_of_FASTA_gives_the_same_records(string text) =>
        ReaderBench.All(text).Should().Equal(new TextRecord("a", "x y", "ACGT"), new TextRecord("b", "", "GG"));

    [Theory]
    [InlineData("@a x\nACGT\n+\n@I+I\n@b\nGG\n+\n>~\n")]
    [InlineData("@a x\nACGT\n+a x\n@I+I\n@b\nGG\n+b\n>~")]
    [InlineData("@a x\nAC\nGT\n+\n@I\n+I\n@b\nG\nG\n+\n>\n~\n")]
    [InlineData("@a x\r\nACGT\r\n+\r\n@I\r\n+I\r\n\r\n@b\r\nGG\r\n+\r\n>~ \r\n")]
    [InlineData("# run 1\n@a x\nACGT\n+\n@I+I\n--\n@ b\nGG\n+\n>~\n--")]
    public void Every_layout_of_FASTQ_gives_the_same_records(string text) =>
        ReaderBench.All(text).Should().Equal(new TextRecord("a", "x", "ACGT", "@I+I"), new TextRecord("b", "", "GG", ">~"));

    [Theory]
    [InlineData(">a\n--AC\n-\nG.T*\n", "")]
    [InlineData("@a\n..AC.G.T.\n+\n#;--#;--#\n", "#;--#;--#")]
    public void A_gap_keeps_its_place_as_N_with_one_warning(string text, string qualities)
    {
        List<string> warnings = [];
        using SequenceReader reader = ReaderBench.Open(ReaderBench.Bytes(text + text), bytesPerRead: 1);
        reader.Warn = warnings.Add;

        ReaderBench.All(reader).Should().Equal(Enumerable.Repeat(new TextRecord("a", "", "NNACNGNTN", qualities), 2));
        warnings.Should().ContainSingle().Which.Should().Match("reads.fq: record 1 (a)*is read as N");
    }

    [Fact]
    public void Formats_mix_and_records_may_be_empty() =>
        ReaderBench.All(">a\n@b\n\n+\n\n@c\n+\n>d\nN\n@e\nA\n+\nI\n>f").Select(record => record.Name + record.Bases)
            .Should().Equal("a", "b", "c", "dN", "eA", "f");

    [Theory]
    [InlineData("")]
    [InlineData("\r\n \n")]
    [InlineData("\u00EF\u00BB\u00BF")]
    public void Blank_input_has_no_records(string text) => ReaderBench.All(text).Should().BeEmpty();

    [Theory]
    [InlineData("ACGT\n", "not FASTA, FASTQ or BAM: it starts with 'A', not with '>' or '@'")]
    [InlineData("@a\nA\n+\nI\nb\nA\n+\nI\n", "record 2 (after a): the header starts with 'b'*")]
    [InlineData(">a\nA\n> \nA\n", "record 2: the name is empty*")]
    [InlineData("@a\nA\n+\nI\n--x\n", "record 2 (after a): the header starts with '-'*")]
    [InlineData(">a\0b\nA\n", "record 1 (a): the name contains byte 0x00")]
    [InlineData(">a\nAC\nG1T\n", "record 1 (a): the sequence has '1' at position 4, which is not a letter")]
    [InlineData(">a\nAC GT\n", "record 1 (a): the sequence has a space at position 3*")]
    [InlineData(">a\nAC>b\nGT\n", "record 1 (a): the sequence has '>' at position 3*")]
    [InlineData(">a\nAC\n\u00C1\n", "record 1 (a): the sequence has byte 0xC1 at position 3*")]
    [InlineData(">a\nAC\n+\nII\n", "record 1 (a): a '+' line follows the sequence*")]
    [InlineData("@a\nAC\n@b\nAC\n+\nII\n", "record 1 (a): the '+' line is missing*")]
    [InlineData("@a\nAC", "record 1 (a): the record is truncated*")]
    [InlineData("@a\nACG\n+\nII", "record 1 (a): the record is truncated: the input ends after 2 of 3 quality values")]
    [InlineData("@a\nAC\n+\nIII\n", "record 1 (a): the sequence has 2 bases but 3 quality values")]
    [InlineData("@a\nACG\n+\nII\n@b\nA\n+\nI\n", "record 1 (a): the sequence has 3 bases but 2 quality values")]
    [InlineData("@a\nACGTA\n+\nII\n@b c\nA\n+\nI\n", "record 1 (a): the sequence has 5 bases but 2 quality values")]
    [InlineData("@a\nAC\n+\n\n@bb\nA\n+\nI\n", "record 1 (a): the sequence has 2 bases but 0 quality values")]
    [InlineData("@a\nA\n+\nI\n@b\nA\n+\nI\nc\n", "record 3 (after b): the header starts with 'c'*")]
    [InlineData("@a\nA\n+\nI\n@b\nAC\n+\nI\0\n", "record 2 (b): quality value 2 is byte 0x00*")]
    [InlineData("@a\nACG\n+\nI\u007FI\n", "record 1 (a): quality value 2 is byte 0x7F, outside the range '!' to '~'")]
    public void Bad_input_names_the_file_the_record_and_the_cause(string text, string message) =>
        ReaderBench.Error(ReaderBench.Bytes(text)).Should().Match($"{ReaderBench.FileName}: {message}");

    [Theory]
    [InlineData("@a\nACGTACGTA\n+\nII\n@b\nAC\n+\nII\n@c\nA\n+\nI\n", "*9 bases but 2 quality values")]
    [InlineData("@a\nACGTACG\n+\n\n@b\nAC\n+\nII\n@c\nA\n+\nI\n", "*7 bases but 0 quality values")]
    public void A_whole_record_cannot_pass_for_missing_qualities(string text, string message) =>
        ReaderBench.Error(ReaderBench.Bytes(text)).Should().Match(message);

    [Theory]
    [InlineData("CRAM\u0003", "CRAM; pipe it in, by giving <(samtools view -u FILE)")]
    [InlineData("@HD\tVN:1.6\n", "SAM")]
    [InlineData("BZh91AY", "bzip2 data; pipe it in, by giving <(bzip2 -dc FILE)")]
    [InlineData("\u00FD7zXZ\0", "xz data; pipe it in, by giving <(xz -dc FILE)")]
    [InlineData("PK\u0003\u0004", "a zip archive; pipe it in, by giving <(unzip -p FILE)")]
    [InlineData("BLOW5\u0001", "BLOW5, which holds raw signal; see blend signal")]
    [InlineData("#slow5_version\t0.2.0", "SLOW5")]
    [InlineData("\u008BPOD\r\n", "POD5")]
    [InlineData("\u0089HDF\r\n", "FAST5")]
    [InlineData("BLENDIDX", "a saved Blend index")]
    [InlineData("MMI\u0002", "a minimap2 .mmi index")]
    public void Other_formats_are_named(string start, string format) =>
        ReaderBench.Error(ReaderBench.Bytes(start), bytesPerRead: 1).Should().Contain($"not FASTA, FASTQ or BAM, but {format}");

    [Fact]
    public void A_tar_archive_is_named_inside_gzip_too()
    {
        byte[] archive = ReaderBench.Bytes("reads.fq".PadRight(257, '\0') + "ustar\000");
        ReaderBench.Error(Compressing.Gzip(archive)).Should().Contain("a tar archive; pipe it in, by giving <(tar -xOf FILE)");
    }

    [Fact]
    public void Dropped_qualities_are_still_validated()
    {
        using SequenceReader reader = ReaderBench.Open(ReaderBench.Bytes("@a\nAC\n+\nII\n@b\nAC\n+\nIII\n@c\nA\n+\nI\n"));
        using var batch = new SequenceBatch();
        reader.KeepQualities = false;

        reader.ReadInto(batch).Should().BeTrue();
        reader.Invoking(r => r.ReadInto(batch)).Should().Throw<BlendException>().WithMessage("*record 2 (b)*");
        reader.Invoking(r => r.ReadInto(batch)).Should().Throw<BlendException>("reading must not resume after a fault");
        ReaderBench.Records(batch).Should().Equal(new TextRecord("a", "", "AC"));
    }

    [Fact]
    public void Fill_stops_at_the_record_that_reaches_the_target()
    {
        using SequenceReader reader = ReaderBench.Open(ReaderBench.Bytes(">a\nAAA\n>b\nCCC\n>c\nG\n"));
        using var batch = new SequenceBatch();

        (reader.Fill(batch, 4), batch.Count, batch.BaseCount).Should().Be((true, 2, 6L));
        (reader.Fill(batch, long.MaxValue), batch.Count, batch.BaseCount).Should().Be((true, 1, 1L));
        (reader.Fill(batch, 4), batch.Count, batch.BaseCount).Should().Be((false, 0, 0L));
    }

    [Theory]
    [InlineData(0, 5000)]
    [InlineData(100_000, 30)]
    public void Records_without_bases_do_not_grow_a_batch_without_limit(int commentLength, int count)
    {
        string text = string.Concat(Enumerable.Repeat($">a {new string('x', commentLength)}\n", count));
        using SequenceReader reader = ReaderBench.Open(ReaderBench.Bytes(text));
        using var batch = new SequenceBatch();

        reader.Fill(batch, 1000).Should().BeTrue();
        batch.Count.Should().BeLessThan(count / 2);
        (batch.Count + ReaderBench.All(reader).Count).Should().Be(count);
    }

    [Fact]
    public void Lines_may_be_longer_than_every_buffer()
    {
        var random = new Random(1);
        string bases = ReaderBench.RandomText(random, "ACGT", 700_001), qualities = ReaderBench.RandomText(random, "@+I", 700_001);
        ReaderBench.All($"@a {bases}\n{bases}\n+\n{qualities}\n").Should().Equal(new TextRecord("a", bases, bases, qualities));
    }

    [Fact]
    public void Added_records_are_normalised_or_refused_whole()
    {
        using var batch = new SequenceBatch();
        batch.Add("a"u8, "acgu"u8, "IIII"u8, "x"u8);
        batch.Invoking(b => b.Add("bad"u8, "AC-"u8)).Should().Throw<ArgumentException>();
        batch.Invoking(b => b.Add("bad"u8, "AC"u8, "I"u8)).Should().Throw<ArgumentException>();
        batch.Add("b"u8, "N"u8);

        ReaderBench.Records(batch).Should().Equal(new TextRecord("a", "x", "ACGT", "IIII"), new TextRecord("b", "", "N"));
    }
}
