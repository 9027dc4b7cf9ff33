using System.IO.Compression;
using Blend.Compression;
using Blend.Reading;
using Blend.Tests.Compression;
using CsCheck;

namespace Blend.Tests.Reading;

public sealed class GzipCutsTests : IDisposable
{
    private const int Shards = 3;

    private static readonly byte[] Fastq = FilePartTests.Make("fastq");
    private static readonly byte[] Packed = Compressing.Gzip(Fastq, CompressionLevel.Optimal);

    private readonly Workbench _bench = new();

    private string Reads => _bench.PathOf("reads.gz");

    private string Cuts => _bench.PathOf("cuts");

    [Theory]
    [InlineData("fastq", 6, int.MaxValue)]
    [InlineData("fastq", 0, int.MaxValue)]
    [InlineData("fastq", 2, 500_000)]
    [InlineData("crlf", 1, 3000)]
    [InlineData("fasta", 2, int.MaxValue)]
    public void The_parts_in_order_are_the_whole_file_and_no_mates_are_parted(string form, int level, int memberLength)
    {
        byte[] text = FilePartTests.Make(form);
        var options = new ZLibCompressionOptions { CompressionLevel = level };
        byte[][] members = [.. text.Chunk(Math.Min(memberLength, text.Length)).Select(member => Compressing.Gzip(member, options))];
        File.WriteAllBytes(Reads, [.. members.SelectMany(member => member), .. new byte[100]]);

        IReadOnlyList<GzipCut> cuts = GzipCutFinder.Find(Reads, Shards, threads: 3);
        List<TextRecord>[] parts = ReadParts(cuts);

        parts.SelectMany(part => part).SequenceEqual(ReaderBench.All(text)).Should().BeTrue();
        parts.Select(part => part.Count).Should().HaveCount(Shards).And.OnlyContain(count => count % 2 == 0 && count > 500);
        GzipCutFinder.Find(Reads, Shards, threads: 1).Select(Place).Should().Equal(cuts.Select(Place));

        static (long, ContentSum, int) Place(GzipCut cut) => (cut.Restart.Bit, cut.Restart.Sum, cut.Distance);
    }

    [Fact]
    public void Damage_anywhere_after_the_cuts_were_made_fails_some_part()
    {
        File.WriteAllBytes(Reads, Packed);
        IReadOnlyList<GzipCut> cuts = GzipCutFinder.Find(Reads, Shards, threads: 2);
        Gen.OneOf(Gen.Int[Compressing.FixedHeaderLength, Packed.Length - 20], Gen.Int[Packed.Length - 8, Packed.Length - 1]).Check(10, at =>
        {
            File.WriteAllBytes(Reads, [.. Packed[..at], (byte)(Packed[at] ^ 0x55), .. Packed[(at + 1)..]]);
            FluentActions.Invoking(() => ReadParts(cuts)).Should().Throw<BlendException>().WithMessage("*the gzip data is *");
        });
    }

    [Fact]
    public void A_false_restart_is_refused_by_the_part_that_ends_there()
    {
        File.WriteAllBytes(Reads, Packed);
        GzipCut cut = GzipCutFinder.Find(Reads, 2, threads: 2).Single();
        GzipRestart sound = cut.Restart;
        GzipRestart[] restarts =
        [
            sound with { Bit = sound.Bit + 1 }, sound with { Bit = 16L * Packed.Length }, sound with { Sum = default },
            sound with { Window = [(byte)~sound.Window[0], .. sound.Window[1..]] },
        ];
        foreach (GzipRestart restart in restarts)
        {
            FluentActions.Invoking(() => ReadPart(null, cut with { Restart = restart }))
                .Should().Throw<BlendException>().WithMessage("*has changed since its cuts were made");
        }
    }

    [Fact]
    public void Wrapped_FASTQ_other_content_and_huge_blocks_get_no_cuts()
    {
        var options = new ZLibCompressionOptions { CompressionLevel = 2 };
        // At its fastest, the runtime's compressor makes blocks of a megabyte or more.
        byte[][] files =
            [Compressing.Gzip(FilePartTests.Make("wrapped"), options), Compressing.Gzip(Fastq[1..], options), Compressing.Gzip(Fastq)];
        foreach (byte[] file in files)
        {
            File.WriteAllBytes(Reads, file);
            GzipCutFinder.Find(Reads, Shards, threads: 2).Should().BeEmpty();
        }
    }

    [Fact]
    public void A_shard_reads_only_its_part_and_shares_out_the_reads_of_other_files()
    {
        string[] files = [Prepare(), _bench.Fasta("small.fa", ("x", "A"), ("y", "C"), ("z", "G")), Reads];
        Cut(files);

        string[][] names = [.. Enumerable.Range(1, Shards)
            .Select(i => _bench.Run($"--paf-no-hit --cuts {Cuts} --shard {i}/{Shards}", files).Rows.Select(row => row[0]).ToArray())];

        names.Select(shard => shard[0]).Should().Equal("x", "y", "z");
        names.SelectMany(shard => shard[1..]).SequenceEqual(ReaderBench.All(Fastq).Select(read => read.Name)).Should().BeTrue();
    }

    [Fact]
    public void Cuts_that_are_not_for_this_job_are_refused()
    {
        string target = Prepare(), shard = $"--cuts {Cuts} --shard 2/{Shards}";
        Cut(target, Reads);
        byte[] sound = File.ReadAllBytes(Cuts);

        _bench.Refusal($"--cuts {Cuts} --shard 1/2", target, Reads).Should().EndWith("the cuts are for 3 shards, not for 2");
        _bench.Refusal(shard, target, Reads, Reads).Should().EndWith("the cuts are for 1 query file(s), not for 2");
        _bench.Refusal(shard, target, target).Should().Contain($"the cuts are not for {target} as it is now");
        _bench.Refusal($"--cuts {target} --shard 1/2", target, Reads).Should().Contain("not a file of cuts");
        File.WriteAllBytes(Cuts, sound[..^1]);
        _bench.Refusal(shard, target, Reads).Should().Contain("the cuts are truncated");
        File.WriteAllBytes(Cuts, [.. sound[..1000], (byte)~sound[1000], .. sound[1001..]]);
        _bench.Refusal(shard, target, Reads).Should().Contain("the cuts are damaged");
    }

    [Fact]
    public void Misused_flags_are_refused_or_warned_of()
    {
        string target = Prepare();
        _bench.Refusal("--cut-into 3", target, Reads).Should().Contain("needs --cuts");
        _bench.Refusal($"--cut-into 3 --cuts {Cuts} --shard 1/3", target, Reads).Should().Contain("cannot go with --shard");
        _bench.Refusal($"--cut-into 3 --cuts {Reads}", target, Reads).Should().Contain("would overwrite the input");
        _bench.Run($"--shard 1/{Shards}", target, Reads).Errors.Should().Contain("which --cuts would spare them");

        File.WriteAllBytes(Reads, Packed[..^100]);
        _bench.Refusal($"--cut-into 3 --cuts {Cuts}", target, Reads).Should().EndWith("the gzip data is truncated");
        File.Exists(Cuts).Should().BeFalse();

        Cut(target, target);
        _bench.Run($"--cuts {Cuts}", target, target).Errors.Should().Contain("--cuts has no effect without --shard");
    }

    public void Dispose() => _bench.Dispose();

    // Returns a target.
    private string Prepare()
    {
        File.WriteAllBytes(Reads, Packed);
        return _bench.Fasta("target.fa", ("t", "ACGT"));
    }

    private void Cut(params string[] files) => _bench.Run($"--cuts {Cuts} --cut-into {Shards}", files).Output.Should().BeNull();

    private List<TextRecord>[] ReadParts(IReadOnlyList<GzipCut> cuts) =>
        [.. Enumerable.Range(0, cuts.Count + 1).Select(i => ReadPart(cuts.ElementAtOrDefault(i - 1), cuts.ElementAtOrDefault(i)))];

    private List<TextRecord> ReadPart(GzipCut? from, GzipCut? to)
    {
        var part = new GzipPart(from, to, "reads");
        FileStream file = File.OpenRead(Reads);
        file.Position = part.FirstByte;
        using var reader = new SequenceReader(file, "reads", threads: 2, part) { SharedFrom = 0 };
        return ReaderBench.All(reader);
    }
}
