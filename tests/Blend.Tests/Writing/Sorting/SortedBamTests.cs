using System.Globalization;
using Blend.Sequences;
using Blend.Tests.Compression;
using Blend.Tests.Reading;
using Blend.Writing;

namespace Blend.Tests.Writing.Sorting;

/// <summary>What an index answers is held against samtools and pysam in the end-to-end checks.</summary>
public sealed class SortedBamTests : IDisposable
{
    private readonly Workbench _bench = new();

    private string Bam => _bench.PathOf("out.bam");

    [Theory]
    [InlineData(0, 1)]
    [InlineData(40_000, 3)]
    [InlineData(40_000, 500_000)]
    public void Records_come_by_target_position_and_strand_and_else_in_input_order_whatever_the_threads_and_memory(int count, int places)
    {
        var random = new Random(places);
        string[] lines = [.. Enumerable.Range(0, count).Select(i => random.Next(10) == 0
            ? $"r{i}\t4\t*\t0\t0\t*\t*\t0\t0\tACGT\t*\n"
            : $"r{i}\t{16 * random.Next(2)}\t{"ba"[random.Next(2)]}\t{1 + random.Next(places)}\t60\t4M\t*\t0\t0\tACGT\t*\n")];
        IEnumerable<string> expected =
            from line in lines
            let fields = line.Split('\t')
            orderby "ba*".IndexOf(fields[2][0]), int.Parse(fields[3], CultureInfo.InvariantCulture), fields[1] == "16"
            select line;

        (byte[] bam, byte[] index) = (Write(lines, threads: 1, memory: 100_000_000), File.ReadAllBytes(Bam + ".bai"));

        string text = PlainBam.ToSam(Compressing.Gunzip(bam)).Text;
        text.Should().StartWith("@HD\tVN:1.6\tSO:coordinate\n");
        text.EndsWith("@CO\tlast\n" + string.Concat(expected), StringComparison.Ordinal).Should().BeTrue();
        foreach (long memory in new[] { 100_000, 900_000 })
        {
            Write(lines, threads: 3, memory).SequenceEqual(bam).Should().BeTrue();
            File.ReadAllBytes(Bam + ".bai").SequenceEqual(index).Should().BeTrue();
        }
    }

    [Fact]
    public void A_target_past_512_Mb_takes_a_CSI_index_which_replaces_the_other_kind()
    {
        string[] lines = ["r\t0\ta\t536870000\t60\t4M\t*\t0\t0\tACGT\t*\n"];
        foreach ((int length, string ending) in new[] { (1 << 29, ".bai"), ((1 << 29) + 1, ".csi"), (1 << 29, ".bai") })
        {
            Write(lines, threads: 1, memory: 100_000, length);
            Directory.GetFiles(_bench.PathOf("")).Should().BeEquivalentTo(Bam, Bam + ending);
        }
    }

    [Fact]
    public void The_index_may_not_overwrite_an_input_or_another_output()
    {
        string reads = _bench.Fasta("reads.fa", ("r", "ACGT")), index = _bench.Fasta("output.bai", ("t", "ACGT"));
        _bench.Refusal("--sort", index, reads).Should().Contain("would overwrite the input");
        _bench.Refusal($"--sort --stats {index}", reads, reads).Should().Contain("the same place");
    }

    [Theory]
    [InlineData("-a --sort-memory 1G", "--sort-memory has no effect without --sort")]
    [InlineData("-a --compress-level 1", "--compress-level has no effect unless the output is compressed")]
    public void A_flag_without_effect_draws_a_warning(string flags, string warning)
    {
        string reads = _bench.Fasta("reads.fa", ("r", "ACGT"));
        _bench.Run(flags, reads, reads).Errors.Should().Contain(warning);
    }

    public void Dispose() => _bench.Dispose();

    private byte[] Write(string[] lines, int threads, long memory, int targetLength = 1_000_000)
    {
        var catalog = new SequenceCatalog();
        catalog.Add("b"u8, 1_000_000);
        catalog.Add("a"u8, targetLength);
        catalog.Seal();
        var options = new OutputOptions { Format = OutputFormat.Sam, Sorts = true, SortMemory = memory };
        using (var output = new RecordOutput(Bam, options) { Threads = threads })
        {
            output.WriteHeader(catalog, () => ["@CO\tlast"], _ => { });
            Action<OutputBatch> encode = output.NewEncoder();
            foreach (string[] some in lines.Chunk(100 * threads))
            {
                var batch = new OutputBatch();
                batch.Text.Append(string.Concat(some));
                encode(batch);
                output.Write(batch);
            }
            output.Commit();
        }
        return File.ReadAllBytes(Bam);
    }
}
