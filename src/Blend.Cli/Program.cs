using System.Runtime;
using Blend.Cli;
using Blend.Cli.Map;
using Blend.Cli.Parsing;

// As the project file has it. Under a memory limit, memory-limit.c overrides that.
GCSettings.LatencyMode = GCLatencyMode.Batch;

using DescriptorWriter console = new(1), errors = new(2);
if (args is [FeedbackFlags.Manual])
{
    console.Write(ManPage.Text());
    return Application.Success;
}

(string program, string[] arguments) = ProcessArguments.Of(args);
bool logsToTerminal = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
return Application.Run(arguments, console, errors, logsToTerminal, program);
