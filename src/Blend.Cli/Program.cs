using Blend.Cli;

using DescriptorWriter console = new(1), errors = new(2);
if (args is not [ManPage.FlagName])
    return Application.Run(args, console, errors, !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb");

console.Write(ManPage.Text());
return Application.Success;
