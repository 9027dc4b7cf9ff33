using Blend.Cli;
using Blend.Cli.Map;

using DescriptorWriter console = new(1), errors = new(2);
if (args is not [FeedbackFlags.Manual])
    return Application.Run(args, console, errors, !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb");

console.Write(ManPage.Text());
return Application.Success;
