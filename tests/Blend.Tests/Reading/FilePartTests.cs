using Blend.Pipeline;
using Blend.Reading;
using Blend.Tests.Compression;

namespace Blend.Tests.Reading;

public sealed class FilePartTests : IDisposable
{
    private const int Shards = 3;

    // Mates, whose lines of qualities often start as a header or a separator does.
    private static readonly TextRecord[] Reads = MakeReads();

    private readonly Workbench _bench = new();

    [Theory]
    [InlineData("fastq", 0)]
    [InlineData("fastq", 0xFF00)]
    [InlineData("crlf", 777)]
    [InlineData("fasta", 0)]
    [InlineData("bam", 0)]
    public void The_parts_in_order_are_the_whole_file_and_no_mates_are_parted(string form, int blockSize)
    {
        byte[] file = blockSize > 0 ? Compressing.Bgzf(Make(form), blockSize) : Make(form);

        List<TextRecord>[] parts = [.. Enumerable.Range(1, Shards).Select(number => ReadPart(file, number))];

        parts.SelectMany(part => part).SequenceEqual(ReaderBench.All(file)).Should().BeTrue();
        parts.Select(part => part.Count).Should().OnlyContain(count => count % 2 == 0 && count > Reads.Length / (Shards + 1));
    }

    [Fact]
    public void Plain_gzip_wrapped_FASTQ_contigs_and_small_files_are_not_divided()
    {
        byte[] contig = ReaderBench.Bytes($">a\n{new string('A', 1_000_000)}\n>b\nA\n");
        foreach (byte[] file in new[] { Compressing.Gzip(Make("fastq")), Make("wrapped"), contig, Make("fastq")[..100_000] })
        {
            using FilePart? part = Open(file, 1);
            part.Should().BeNull();
        }
    }

    [Fact]
    public void The_last_part_of_a_truncated_file_is_refused() =>
        FluentActions.Invoking(() => ReadPart(Make("bam")[..^Compressing.BgzfEnd.Length], Shards))
            .Should().Throw<BlendException>().WithMessage("*lacks its end-of-file block");

    [Fact]
    public void A_shard_reads_only_its_part_and_shares_out_the_reads_of_other_files()
    {
        string target = _bench.Fasta("target.fa", ("t", "ACGT")), large = _bench.PathOf("large.fq");
        string small = _bench.Fasta("small.fa", ("x", "A"), ("y", "C"), ("z", "G"));
        File.WriteAllBytes(large, Make("fastq"));

        string[][] names = [.. Enumerable.Range(1, Shards)
            .Select(i => _bench.Run($"--paf-no-hit --shard {i}/{Shards}", target, large, small).Rows.Select(row => row[0]).ToArray())];

        names.SelectMany(shard => shard[..^1]).SequenceEqual(Reads.Select(read => read.Name)).Should().BeTrue();
        names.Select(shard => shard[^1]).Should().Equal("x", "y", "z");
    }

    public void Dispose() => _bench.Dispose();

    private static TextRecord[] MakeReads()
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, 4000).Select(i => new TextRecord($"r{i / 2}/{1 + (i % 2)}", "",
            ReaderBench.RandomText(random, "ACGT", 300), ReaderBench.RandomText(random, "@@++>AI5:?D", 300)))];
    }

    internal static byte[] Make(string form) => form == "bam"
        ? PlainBam.File("@HD\tVN:1.6\n", [.. Reads.Select(read => new BamRead(read.Name, 4, read.Bases, read.Qualities))])
        : ReaderBench.Bytes(string.Concat(Reads.Select(read => form switch
        {
            "fasta" => $">{read.Name}\n{read.Bases[..200]}\n{read.Bases[200..]}\n",
            "wrapped" => $"@{read.Name}\n{read.Bases[..150]}\n{read.Bases[150..]}\n+\n{read.Qualities[..150]}\n{read.Qualities[150..]}\n",
            _ => $"@{read.Name} c\n{read.Bases}\n+\n{read.Qualities}\n".ReplaceLineEndings(form == "crlf" ? "\r\n" : "\n"),
        })));

    private FilePart? Open(byte[] file, int number)
    {
        File.WriteAllBytes(_bench.PathOf("reads"), file);
        return FilePart.Open(_bench.PathOf("reads"), new Shard(number, Shards));
    }

    private List<TextRecord> ReadPart(byte[] file, int number)
    {
        using var reader = new SequenceReader(Open(file, number)!.AsStream(), ReaderBench.FileName, threads: 2);
        return ReaderBench.All(reader);
    }
}
