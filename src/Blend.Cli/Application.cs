using Blend.Cli.Logging;
using Blend.Cli.Map;
using Blend.Cli.Parsing;
using Blend.Cli.Plot;
using Blend.Cli.Signal;
using Blend.Cli.Sketches;
using Blend.Files;

namespace Blend.Cli;

/// <summary>Runs one command line, and turns its outcome into an exit code.</summary>
internal static class Application
{
    public const int Success = 0, Failure = 1;

    /// <summary>What a shell reports for a program that SIGPIPE ended.</summary>
    public const int OutputClosed = 141;

    public static Subcommand[] Subcommands { get; } = [.. SketchCommands.All, .. SignalCommands.All, .. PlotCommand.All];

    public static int Run(string[] args, TextWriter console, TextWriter errors, bool logsToTerminal = false)
    {
        try
        {
            if (args.Length == 0)
            {
                errors.Write(MapCommand.Help(withRare: false, Subcommands));
                return Failure;
            }
            var log = new RunLog(errors, logsToTerminal);
            if (Array.Find(Subcommands, command => command.Name == args[0]) is { } subcommand)
                subcommand.Run(new Invocation(args[1..], console, log));
            else
                MapCommand.Run(new Invocation(args, console, log), Subcommands);
            log.Flush();
            return Success;
        }
        catch (OutputClosedException)
        {
            return OutputClosed;
        }
        catch (Exception fault)
        {
            errors.WriteLine($"blend: {Describe(fault)}".ReplaceLineEndings(" "));
            return Failure;
        }
    }

    private static string Describe(Exception fault) => fault switch
    {
        BlendException => fault.Message,
        OutOfMemoryException => "out of memory",
        _ => $"internal error ({fault.GetType().Name}: {fault.Message}); please report it with the command and its input",
    };
}
