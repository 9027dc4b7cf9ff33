using Blend.Cli.Diff;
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

    public static Subcommand[] Subcommands { get; } =
        [AniCommand.Command, EndsCommand.Command, SignalCommands.Command, PlotCommand.Command, DiffCommand.Command];

    public static int Run(string[] args, TextWriter console, TextWriter errors, bool logsToTerminal = false, string program = "blend")
    {
        try
        {
            if (args.Length == 0)
            {
                errors.Write(MapHelp.Brief(Subcommands));
                return Failure;
            }
            Samtools.IsAllowed = true;
            var log = new RunLog(errors, logsToTerminal);
            bool isCalledMinimap2 = Path.GetFileNameWithoutExtension(program) == "minimap2";
            var invocation = new Invocation(args, console, log) { IsCalledMinimap2 = isCalledMinimap2 };
            if (Array.Find(Subcommands, command => command.Name == args[0]) is { } subcommand)
                subcommand.Run(invocation with { Arguments = args[1..] });
            else
                MapCommand.Run(invocation, Subcommands);
            log.Flush();
            return Success;
        }
        catch (OutputClosedException)
        {
            return OutputClosed;
        }
        catch (Exception fault)
        {
            errors.WriteLine(RunLog.Printable($"blend: {Faults.Describe(fault)}"));
            return Failure;
        }
    }
}
