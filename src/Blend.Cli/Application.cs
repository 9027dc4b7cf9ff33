using Blend.Formats;
using Blend.Mapping;
using Blend.Sequences;

namespace Blend.Cli;

/// <summary>Runs one command line, and turns its outcome into an exit code.</summary>
internal static class Application
{
    public const int Success = 0, Failure = 1;

    /// <summary>What a shell reports for a program that SIGPIPE ended.</summary>
    public const int OutputClosed = 141;

    /// <summary>Help and the version go to <paramref name="console"/>; records go straight to the output's descriptor.</summary>
    public static int Run(string[] args, TextWriter console, TextWriter errors)
    {
        try
        {
            if (args.Length == 0)
            {
                errors.Write(HelpText.Build());
                return Failure;
            }
            Settings settings = CommandLine.Parse(args);
            if (settings.ShowsHelp)
                console.Write(HelpText.Build());
            else if (settings.ShowsVersion)
                console.WriteLine(Product.Version);
            else
                Map(settings, args, errors);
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

    private static void Map(Settings settings, string[] args, TextWriter errors)
    {
        if (settings.Paths.Count < 2)
            throw new BlendException("a target file and at least one query file are needed; see blend --help");
        if (settings.OutputPath is not (null or "-") && settings.Paths.Find(path => InputFiles.AreSameFile(path, settings.OutputPath)) is { } input)
            throw new BlendException($"-o {settings.OutputPath} would overwrite the input {input}");

        var log = new RunLog(errors);
        var job = new MapJob(settings.Options, settings.Paths[0], settings.Paths[1..])
        {
            Threads = settings.Threads,
            QueryBasesInMemory = settings.QueryBasesInMemory,
            CommandLine = string.Join(' ', ["blend", .. args]),
            Log = log.Write,
        };
        log.Write($"version {Product.Version}, {Simd.PathName} path, {settings.Threads} threads; {settings.PresetName}: {settings.Options.Seeds}");
        using (OutputSink output = OutputSink.Open(settings.OutputPath))
        {
            job.Run(output);
            output.Commit();
        }
        log.Flush();
    }
}
