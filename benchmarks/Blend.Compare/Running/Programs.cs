using System.ComponentModel;
using System.Diagnostics;

namespace Blend.Compare.Running;

/// <summary>Finds and runs other programs.</summary>
internal static class Programs
{
    private const int ErrorLinesShown = 10;

    /// <summary>The full path of a program given by its path, or by a name to look for on the PATH.</summary>
    public static string Find(string program, string? remedy = null)
    {
        string[] folders = program.Contains(Path.DirectorySeparatorChar)
            ? [Environment.CurrentDirectory]
            : (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        return folders.Select(folder => Path.GetFullPath(Path.Combine(folder, program))).FirstOrDefault(File.Exists)
            ?? throw new CompareException(remedy is null ? $"{program} is missing" : $"{program} is missing: {remedy}");
    }

    /// <summary>Runs a program to its successful end and returns what it printed.</summary>
    /// <param name="onLogLine">Gets the process's id and each line of its stderr, as that is written.</param>
    public static string Run(string program, IEnumerable<string> arguments, TimeSpan timeLimit, Action<int, string>? onLogLine = null)
    {
        using Process process = Start(program, arguments);
        Task<string> printed = process.StandardOutput.ReadToEndAsync();
        List<string> log = [];
        var logging = Task.Run(() =>
        {
            while (process.StandardError.ReadLine() is { } line)
            {
                onLogLine?.Invoke(process.Id, line);
                log.Add(line);
            }
        });
        if (!process.WaitForExit(timeLimit))
        {
            process.Kill(entireProcessTree: true);
            throw new CompareException($"stopped after {timeLimit.TotalSeconds} s");
        }

        logging.Wait();
        return process.ExitCode == 0
            ? printed.Result
            : throw new CompareException($"exit code {process.ExitCode}: {string.Join('\n', log.TakeLast(ErrorLinesShown))}");
    }

    /// <summary>The command line that runs a command with its stdout in a file.</summary>
    public static string[] Into(string output, IEnumerable<string> command) => ["bash", "-c", "exec \"$@\" >\"$0\"", output, .. command];

    /// <summary>Runs a command with its stdout in a file, and returns its stderr.</summary>
    public static string RunInto(string output, IEnumerable<string> command, TimeSpan timeLimit)
    {
        string[] words = Into(output, command);
        List<string> log = [];
        Run(words[0], words[1..], timeLimit, (_, line) => log.Add(line));
        return string.Join('\n', log);
    }

    private static Process Start(string program, IEnumerable<string> arguments)
    {
        var command = new ProcessStartInfo(Find(program), arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        try
        {
            return Process.Start(command)!;
        }
        catch (Win32Exception error)
        {
            throw new CompareException(error.Message);
        }
    }
}
