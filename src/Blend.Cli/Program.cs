using Blend.Cli;

if (args is not [ManPage.FlagName])
    return Application.Run(args, Console.Out, Console.Error);

Console.Out.Write(ManPage.Text());
return Application.Success;
