using Blend.Cli;

return Application.Run(args, Console.Out, Console.Error);
