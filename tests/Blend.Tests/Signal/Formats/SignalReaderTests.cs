using System.Diagnostics;
using Blend.Signal.Formats;
using static Blend.Tests.Signal.Formats.TestRead;

namespace Blend.Tests.Signal.Formats;

public sealed class SignalReaderTests : IDisposable
{
    private readonly Workbench _bench = new();

    public static TheoryData<string> Forms => [.. ExampleFiles.Forms];

    public void Dispose() => _bench.Dispose();

    [Theory]
    [MemberData(nameof(Forms))]
    public void Every_form_gives_the_reads_back_in_batches_of_any_size(string form)
    {
        string path = _bench.Write("no-extension", ExampleFiles.Make(form));
        foreach (long batchBytes in (long[])[0, 1500, long.MaxValue])
            ReadAll(batchBytes, path).Should().Equal(Examples);
    }

    [Theory]
    [MemberData(nameof(Forms))]
    public void Decoding_allocates_nothing_once_warm(string form)
    {
        using var reader = SignalReader.Open([_bench.Write("reads", ExampleFiles.Make(form))]);
        var batch = new SignalBatch();
        var decoder = new SignalDecoder();
        reader.Fill(batch, long.MaxValue).Should().BeTrue();
        Allocations.OnceWarm(() =>
        {
            for (int i = 0; i < batch.Count; i++)
                decoder.Decode(batch, i);
        }).Should().Be(0);
    }

    [Theory]
    [InlineData("slow5")]
    [InlineData("blow5 none none")]
    [InlineData("blow5 zlib svb")]
    [InlineData("blow5 zstd none")]
    public void A_long_flat_read_outgrows_every_buffer(string form)
    {
        TestRead[] reads = [Examples[0], Examples[1] with { Samples = [.. new short[540_000], 5] }, Examples[3]];
        ReadAll(_bench.Write("reads", ExampleFiles.Make(form, reads))).Should().Equal(reads);
    }

    [Fact]
    public void A_batch_ends_with_the_record_that_reaches_its_size()
    {
        using var reader = SignalReader.Open([_bench.Write("reads", ExampleFiles.Make("blow5 none none"))]);
        var batch = new SignalBatch();
        List<int> counts = [];
        while (reader.Fill(batch, 1550))
            counts.Add(batch.Count);
        counts.Should().Equal(2, 4);
        reader.Fill(batch, 1550).Should().BeFalse();
        batch.Count.Should().Be(0);
    }

    [Fact]
    public void A_folder_is_read_depth_first_by_name_and_other_files_are_passed_over()
    {
        _bench.Write("run/b/z.fast5", Fast5Writing.Single(Examples[4], "zlib"));
        _bench.Write("run/b/y.dat", ExampleFiles.Make("pod5 current vbz", [Examples[3]]));
        _bench.Write("run/c.slow5", ExampleFiles.Make("slow5", [Examples[5]]));
        _bench.Write("run/Z.blow5", ExampleFiles.Make("blow5 zlib svb", [Examples[1]]));
        _bench.Write("run/Z.blow5.idx", "SLOW5IDX");
        _bench.Write("run/._Z.blow5", "a file manager's notes");
        _bench.Write("run/empty.txt", "");
        Directory.CreateSymbolicLink(_bench.PathOf("run/b/up"), "..");
        File.CreateSymbolicLink(_bench.PathOf("run/dangling"), "nowhere");
        string first = _bench.Write("x", Fast5Writing.Single(Examples[0], "whole"));

        ReadAll(first, _bench.PathOf("run")).Should().Equal(Examples[0], Examples[1], Examples[3], Examples[4], Examples[5]);
    }

    [Theory]
    [InlineData("absent", "cannot read *absent: no such file or directory")]
    [InlineData("bare", "*bare: the folder holds no SLOW5, BLOW5, POD5 or FAST5 file")]
    [InlineData("run", "*run/cut.POD5: the file is empty")]
    [InlineData("bare/reads.fa", "*reads.fa: this looks like FASTA or FASTQ*")]
    public void Every_path_is_checked_before_any_is_read(string name, string message)
    {
        _bench.Write("bare/reads.fa", [.. ">r\nACGT\n"u8]);
        _bench.Write("run/cut.POD5", []);
        string sound = _bench.Write("run/a.slow5", ExampleFiles.Make("slow5"));
        FluentActions.Invoking(() => SignalReader.Open([sound, _bench.PathOf(name)])).Should().Throw<BlendException>().WithMessage(message);
    }

    [Theory]
    [InlineData("slow5")]
    [InlineData("blow5 zlib svb")]
    [InlineData("pod5 current vbz")]
    public async Task Only_the_sequential_formats_come_through_a_pipe(string form)
    {
        string pipe = _bench.PathOf("pipe");
        using (var mkfifo = Process.Start("mkfifo", [pipe]))
            await mkfifo.WaitForExitAsync();
        byte[] bytes = ExampleFiles.Make(form);
        var writing = Task.Run(() =>
        {
            using var stream = new FileStream(pipe, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, 0);
            stream.Write(form.StartsWith('p') ? bytes.AsSpan(0, 100) : bytes);
        });
        if (form.StartsWith('p'))
            Refusal(pipe).Should().Contain("cannot be read from a pipe");
        else
            ReadAll(pipe).Should().Equal(Examples);
        await writing;
    }

    [Fact]
    public void Text_may_come_from_a_Windows_editor() =>
        ReadAll(_bench.Write("reads", $"\uFEFF{Slow5Writing.Text(Examples)}\n".ReplaceLineEndings("\r\n"))).Should().Equal(Examples);
}
