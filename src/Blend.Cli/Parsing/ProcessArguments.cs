using Blend.Platform;

namespace Blend.Cli.Parsing;

/// <summary>The command line as the system has it. .NET gives a link's target for its name, and changes bytes that are not UTF-8.</summary>
internal static class ProcessArguments
{
    private const string Source = "/proc/self/cmdline";

    /// <summary>The name by which the program was started, and its arguments, of which .NET's are given.</summary>
    public static (string Program, string[] Arguments) Of(string[] args)
    {
        // Each word ends with a zero. Under "dotnet blend.dll", more than one comes before the arguments.
        string[] words = File.Exists(Source) ? SystemText.Decode(File.ReadAllBytes(Source)).Split('\0')[..^1] : [];
        if (words.Length <= args.Length)
            return (Environment.GetCommandLineArgs()[0], args);
        return (words[0], [.. args.Zip(words[^args.Length..], (arg, word) => arg.Contains('\uFFFD') ? word : arg)]);
    }
}
