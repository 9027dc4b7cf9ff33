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
    public static string Run(string program, IEnumerable<string> arguments, TimeSpan timeLimit)
    {
        using var printed = new MemoryStream();
        Run(program, arguments, timeLimit, printed);
        return System.Text.Encoding.UTF8.GetString(printed.ToArray());
    }

    /// <summary>Runs a program to its successful end, and copies what it prints to <paramref name="output"/>.</summary>
    public static void Run(string program, IEnumerable<string> arguments, TimeSpan timeLimit, Stream output)
    {
        using Process process = Start(program, arguments);
        Task copying = process.StandardOutput.BaseStream.CopyToAsync(output);
        Task<string> log = process.StandardError.ReadToEndAsync();
        if (!process.WaitForExit(timeLimit))
        {
            process.Kill(entireProcessTree: true);
            throw new CompareException($"stopped after {timeLimit.TotalSeconds} s");
        }

        copying.Wait();
        if (process.ExitCode != 0)
        {
            string ending = string.Join('\n', log.Result.Trim().Split('\n').TakeLast(ErrorLinesShown));
            throw new CompareException($"exit code {process.ExitCode}: {ending}");
        }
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
