using Blend.Reading;

namespace Blend.Tests.Reading;

public class LimitTests
{
    private const int ReadAhead = 1 << 20;

    [Theory]
    [InlineData(">", 'a', InputLimits.Name, "record 1 (aaa*...): the name is longer than the limit of 65535 bytes")]
    [InlineData(">a", '\0', InputLimits.Name, "record 1 (a): the name contains byte 0x00")]
    [InlineData(">a ", 'x', InputLimits.Line, "record 1 (a): the header is longer than the limit of 128 MB")]
    [InlineData("@a\nA\n+", 'x', InputLimits.Line, "record 1 (a): the '+' line is longer than the limit of 128 MB")]
    [InlineData("@a\nA\n+\n", 'I', InputLimits.Line, "record 1 (a): a quality line is far longer than the sequence")]
    [InlineData("BAM\u0001\u00FF\u00FF\u00FF\u007F", 'x', InputLimits.Line, "a line of the BAM header*the limit of 128 MB")]
    [InlineData("", '\0', 0, "not FASTA, FASTQ or BAM*")]
    public void An_endless_line_is_refused_at_its_limit(string start, char filler, int limit, string message)
    {
        var stream = new EndlessStream(ReaderBench.Bytes(start), (byte)filler);
        using var reader = new SequenceReader(stream, ReaderBench.FileName);

        reader.Invoking(ReaderBench.All).Should().Throw<BlendException>().WithMessage($"reads.fq: {message}");
        stream.Given.Should().BeLessThan(limit + ReadAhead);
    }

    [Theory]
    [InlineData("\n")]
    [InlineData(" comment\n")]
    public void A_name_may_reach_its_limit(string end) =>
        ReaderBench.All($">{new string('a', InputLimits.Name)}{end}A").Single().Name.Should().HaveLength(InputLimits.Name);

    [Fact]
    public void A_claimed_length_takes_no_memory()
    {
        byte[] file = [.. PlainBam.Raw(""), .. BitConverter.GetBytes(InputLimits.BamRecord)];
        long before = GC.GetAllocatedBytesForCurrentThread();
        ReaderBench.Error(file).Should().EndWith("truncated");
        (GC.GetAllocatedBytesForCurrentThread() - before).Should().BeLessThan(InputLimits.BamRecord / 100);
    }

    private sealed class EndlessStream(byte[] start, byte filler) : MemoryStream(start)
    {
        public long Given { get; private set; }

        public override int Read(Span<byte> buffer)
        {
            buffer[base.Read(buffer)..].Fill(filler);
            Given += buffer.Length;
            return buffer.Length;
        }
    }
}
