using System.ComponentModel;
using System.Diagnostics;
using System.IO.Pipes;
using Blend.Platform;

namespace Blend.Files;

/// <summary>One run of samtools, which reads and writes CRAM for Blend.</summary>
internal sealed class Samtools : IDisposable
{
    private readonly string _failure;
    private readonly Process _process;
    private readonly Thread _listener;
    private string _errors = "";
    private bool _isDisposed;

    /// <param name="failure">How the message of a fault starts.</param>
    /// <param name="arguments">Paths among them must be absolute, or samtools may take them for options or addresses.</param>
    public Samtools(string failure, params IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(Find(failure), arguments);
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        // Without it, samtools before 1.22 asks a public server for any reference that it lacks.
        if (Environment.GetEnvironmentVariable("REF_PATH") is null or "")
            start.Environment["REF_PATH"] = "/dev/null/%s";
        try
        {
            _process = Process.Start(start)!;
        }
        catch (Win32Exception fault)
        {
            throw new BlendException($"{failure}: cannot start {start.FileName}: {Posix.Describe(fault.NativeErrorCode)}", fault);
        }
        _failure = failure;
        _listener = new Thread(() => _errors = _process.StandardError.ReadToEnd()) { IsBackground = true };
        _listener.Start();
    }

    /// <summary>Set by the command line. A library must not take over the handling of its host's child processes.</summary>
    public static bool IsAllowed { get; set; }

    /// <summary>A path that leads to its standard input.</summary>
    public string InputPath => $"/dev/fd/{((PipeStream)_process.StandardInput.BaseStream).SafePipeHandle.DangerousGetHandle()}";

    /// <summary>The program's path. Throws if it has none.</summary>
    public static string Find(string failure) => (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .Select(folder => Path.GetFullPath(Path.Join(folder, "samtools"))).FirstOrDefault(File.Exists)
        ?? throw new BlendException($"{failure}: CRAM needs samtools, which is not on the PATH; install it, or use BAM");

    /// <summary>Gives the next of its output. At the end that is 0, or its first error is thrown.</summary>
    public int Read(Span<byte> bytes)
    {
        if (_process.StandardOutput.BaseStream.Read(bytes) is > 0 and int count)
            return count;
        _listener.Join();
        _process.WaitForExit();
        if (_process.ExitCode == 0)
            return 0;
        string[] lines = _errors.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        string cause = Array.Find(lines, line => !line.StartsWith("[W::", StringComparison.Ordinal)) ?? $"exit code {_process.ExitCode}";
        throw new BlendException($"{_failure}: samtools failed: {cause}");
    }

    public void ReadAll(Action<ReadOnlySpan<byte>> take)
    {
        byte[] bytes = new byte[64 << 10];
        for (int count; (count = Read(bytes)) > 0;)
            take(bytes.AsSpan(0, count));
    }

    public void EndInput() => _process.StandardInput.Close();

    public void Kill() => _process.Kill(entireProcessTree: true);

    public void Dispose()
    {
        if (Interlocked.Exchange(ref _isDisposed, true))
            return;
        Kill();
        _listener.Join();
        _process.Dispose();
    }
}
