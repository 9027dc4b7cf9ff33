using System.IO.Compression;
using Blend.Tests.ShortReads;
using static Blend.Tests.ShortReads.PairBench;

namespace Blend.Tests.Writing;

public sealed class UnmappedReadsTests : IDisposable
{
    private readonly PairBench _bench = new();

    private Workbench Files => _bench.Files;

    private string Left => Files.PathOf("left");

    private string Right => Files.PathOf("right");

    [Theory]
    [InlineData("")]
    [InlineData("-a -t3 -K1")]
    [InlineData("-aQ --sam-hit-only")]
    [InlineData("-x sr")]
    public void Reads_without_a_hit_come_out_as_they_went_in(string flags)
    {
        string foreign = Fastq("x 1:N:0 two words", Foreign()), empty = Fastq("trimmed", "");
        string reads = Files.Write("q.fq", foreign + Fastq("host", Forward(0, 500)) + empty);

        Outcome outcome = Files.Run($"{flags} --unmapped {Left}", _bench.Reference, reads);

        File.ReadAllText(Left).Should().Be(foreign + empty);
        outcome.Rows.SelectMany(row => row.Fields).Should()
            .Equal(Files.Run(flags, _bench.Reference, reads).Rows.SelectMany(row => row.Fields));
    }

    [Theory]
    [InlineData(">a\nACGT\n", "left", ">a\nACGT\n")]
    [InlineData(">a\nACGT\n", "left.fq", "@a\nACGT\n+\n\"\"\"\"\n")]
    [InlineData("@a\nACGT\n+\nIIII\n", "left.fasta", ">a\nACGT\n")]
    [InlineData("@a\nACGT\n+\nIIII\n", "left.fa.gz", ">a\nACGT\n")]
    public void The_name_chooses_the_format(string reads, string name, string expected)
    {
        Files.Run($"--unmapped {Files.PathOf(name)}", _bench.Reference, Files.Write("q", reads));

        using Stream file = File.OpenRead(Files.PathOf(name));
        using var text = new StreamReader(Path.GetExtension(name) == ".gz" ? new GZipStream(file, CompressionMode.Decompress) : file);
        text.ReadToEnd().Should().Be(expected);
    }

    [Fact]
    public void A_pair_is_written_only_if_neither_mate_maps()
    {
        (string one, string two) = (Fastq("c/1", Foreign(100)), Fastq("c/2", Foreign(120)));
        string first = Files.Write("1.fq", Fastq("a/1", Foreign()) + Fastq("b/1", Forward(0)) + one);
        string second = Files.Write("2.fq", Fastq("a/2", Reverse(300)) + Fastq("b/2", Foreign()) + two);

        Files.Run($"-x sr --unmapped {Left}", _bench.Reference, first, second);
        File.ReadAllText(Left).Should().Be(one + two);
        Files.Run($"-ax sr --unmapped {Left} --unmapped2 {Right}", _bench.Reference, first, second);
        (File.ReadAllText(Left), File.ReadAllText(Right)).Should().Be((one, two));
    }

    [Fact]
    public void The_tags_of_a_BAM_query_become_the_comment()
    {
        string read = Fastq("a\tBC:Z:ACGT", Foreign()), bam = Files.PathOf("q.bam");
        Files.Run("-y", "-o", bam, _bench.Reference, Files.Write("q.fq", read));

        Files.Run($"--unmapped {Left}", _bench.Reference, bam);

        File.ReadAllText(Left).Should().Be(read);
    }

    [Theory]
    [InlineData("-x sr --unmapped2 RIGHT", "--unmapped2 needs --unmapped")]
    [InlineData("--unmapped LEFT --unmapped2 RIGHT", "--unmapped2 needs pairs")]
    [InlineData("-x sr --unmapped LEFT --unmapped2 RIGHT", "alone has no mate")]
    [InlineData("-x sr --unmapped LEFT --unmapped2 LEFT", "would go to the same place")]
    [InlineData("--unmapped LEFT --stats LEFT", "would go to the same place")]
    [InlineData("--unmapped QUERY", "would overwrite the input")]
    [InlineData("--unmapped LEFT.bam", "only SAM records")]
    [InlineData("--unmapped LEFT --cuts RIGHT --cut-into 2", "only writes the cuts")]
    [InlineData("-x ava-ont --unmapped LEFT", "not compared with themselves")]
    public void What_would_lose_or_mix_up_reads_is_refused(string flags, string cause)
    {
        string reads = Files.Fasta("q.fa", ("alone", Foreign()));

        Files.Refusal(flags.Replace("LEFT", Left).Replace("RIGHT", Right).Replace("QUERY", reads), _bench.Reference, reads)
            .Should().Contain(cause);
        Directory.GetFiles(Files.PathOf("")).Should().BeEquivalentTo(_bench.Reference, reads);
    }

    public void Dispose() => _bench.Dispose();

    private static string Fastq(string header, string bases) => $"@{header}\n{bases}\n+\n{bases.Replace('A', '#')}\n";
}
