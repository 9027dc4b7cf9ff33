using System.Diagnostics;
using System.IO.Pipes;
using Blend.Files;
using Blend.Reading;
using Blend.Tests.Reading;

namespace Blend.Tests.Files;

public sealed class FileTests : IDisposable
{
    private readonly string _folder = Directory.CreateTempSubdirectory("blend-test-").FullName;

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    [Fact]
    public void Unreadable_paths_name_the_cause()
    {
        FluentActions.Invoking(() => InputFiles.CheckReadable(At("none.fa")))
            .Should().Throw<BlendException>().WithMessage("cannot read *none.fa: no such file or directory");
        FluentActions.Invoking(() => SequenceReader.Open(_folder))
            .Should().Throw<BlendException>().WithMessage("cannot read *: it is a directory");
        FluentActions.Invoking(() => InputFiles.CheckReadable("")).Should().Throw<BlendException>().WithMessage("*is empty");
    }

    [Fact]
    public void One_file_is_recognised_through_any_path_or_link()
    {
        File.WriteAllText(At("a"), "same");
        File.WriteAllText(At("copy"), "same");
        File.CreateSymbolicLink(At("link"), "a");

        InputFiles.AreSameFile(At("a"), At("./a")).Should().BeTrue();
        InputFiles.AreSameFile(At("a"), At("link")).Should().BeTrue();
        InputFiles.AreSameFile("-", "-").Should().BeTrue();
        InputFiles.AreSameFile(At("a"), At("copy")).Should().BeFalse();
        InputFiles.AreSameFile(At("none"), At("neither")).Should().BeFalse();
    }

    [SkippableFact]
    public void Hard_links_are_one_file()
    {
        Skip.IfNot(OperatingSystem.IsLinux());
        File.WriteAllText(At("a"), "text");
        Run("ln", At("a"), At("b"));
        InputFiles.AreSameFile(At("a"), At("b")).Should().BeTrue();
    }

    [Fact]
    public async Task A_named_pipe_is_checked_without_blocking_then_written_and_read_in_place()
    {
        Run("mkfifo", At("pipe"));
        InputFiles.CheckReadable(At("pipe"));
        Task writer = Task.Run(() => WriteAndCommit(At("pipe"), ">a\nACGT\n"));
        using SequenceReader reader = SequenceReader.Open(At("pipe"));

        ReaderBench.All(reader).Should().Equal(new TextRecord("a", "", "ACGT"));
        await writer;
    }

    [Fact]
    public void Output_replaces_the_old_file_only_at_commit()
    {
        File.WriteAllText(At("out"), "old");
        using (OutputSink abandoned = OutputSink.Open(At("out")))
            abandoned.Write("partial"u8);
        File.ReadAllText(At("out")).Should().Be("old");

        WriteAndCommit(At("out"), "new");
        File.ReadAllText(At("out")).Should().Be("new");
        Directory.GetFiles(_folder).Should().Equal(At("out"));
    }

    [Fact]
    public void Output_reaches_a_caller_that_holds_the_empty_file_open()
    {
        using var held = new StreamReader(new FileStream(At("out"), FileMode.Create, FileAccess.ReadWrite, FileShare.ReadWrite));
        WriteAndCommit(At("out"), "text");

        held.ReadToEnd().Should().Be("text");
        Directory.GetFiles(_folder).Should().Equal(At("out"));
    }

    [Theory]
    [InlineData("new")]
    [InlineData("a much longer result")]
    public void Output_reaches_every_name_of_a_file_but_only_at_commit(string text)
    {
        File.WriteAllText(At("out"), "older");
        Run("ln", At("out"), At("other"));
        using (OutputSink abandoned = OutputSink.Open(At("out")))
            abandoned.Write("partial"u8);
        File.ReadAllText(At("other")).Should().Be("older");

        WriteAndCommit(At("out"), text);
        File.ReadAllText(At("other")).Should().Be(text);
    }

    [Fact]
    public void Output_goes_through_a_link_even_to_a_file_that_does_not_exist_yet()
    {
        File.CreateSymbolicLink(At("link"), "target");
        WriteAndCommit(At("link"), "text");

        File.ReadAllText(At("target")).Should().Be("text");
        new FileInfo(At("link")).LinkTarget.Should().Be("target");
    }

    [Fact]
    public void Unwritable_paths_name_the_cause()
    {
        FluentActions.Invoking(() => OutputSink.Open(At("none/out")))
            .Should().Throw<BlendException>().WithMessage("cannot write *out: no such file or directory");
        FluentActions.Invoking(() => OutputSink.Open(_folder)).Should().Throw<BlendException>().WithMessage("*is a directory");
    }

    [SkippableFact]
    public void A_full_disk_is_an_error()
    {
        Skip.IfNot(File.Exists("/dev/full"));
        using OutputSink sink = OutputSink.Open("/dev/full");
        sink.Invoking(s => s.Write("text"u8)).Should().Throw<BlendException>().WithMessage("*no space left on device");
    }

    [Fact]
    public void A_closed_pipe_has_an_exception_of_its_own()
    {
        using var pipe = new AnonymousPipeServerStream(PipeDirection.Out);
        pipe.DisposeLocalCopyOfClientHandle();
        using OutputSink sink = OutputSink.Open($"/dev/fd/{pipe.SafePipeHandle.DangerousGetHandle()}");

        sink.Invoking(s => s.Write("text"u8)).Should().Throw<OutputClosedException>();
    }

    [Fact]
    public void Writers_that_share_a_descriptor_do_not_overwrite_each_other()
    {
        using (var shared = File.OpenHandle(At("out"), FileMode.Create, FileAccess.Write))
        {
            WriteAndCommit($"/dev/fd/{shared.DangerousGetHandle()}", "one ");
            WriteAndCommit($"/dev/fd/{shared.DangerousGetHandle()}", "two");
        }
        File.ReadAllText(At("out")).Should().Be("one two");
    }

    private static void WriteAndCommit(string path, string text)
    {
        using OutputSink sink = OutputSink.Open(path);
        sink.Write(ReaderBench.Bytes(text));
        sink.Commit();
    }

    private static void Run(string program, params string[] arguments)
    {
        using Process process = Process.Start(program, arguments);
        process.WaitForExit();
        process.ExitCode.Should().Be(0);
    }

    private string At(string name) => Path.Join(_folder, name);
}
