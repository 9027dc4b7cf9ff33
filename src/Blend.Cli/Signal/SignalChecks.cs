using Blend.Formats;
using Blend.Signal.Formats;

namespace Blend.Cli.Signal;

/// <summary>Finds what is wrong with a signal command's paths before the long work starts, and before any file is harmed.</summary>
internal static class SignalChecks
{
    public static void Check(SignalSettings settings, List<string> reads)
    {
        string?[] others = [settings.ModelPath, settings.Abundance.OrganismsPath, .. settings.Paths[..^reads.Count]];
        List<string> inputs = [.. others.OfType<string>()];
        inputs.ForEach(InputFiles.CheckReadable);
        inputs.AddRange(reads);
        List<string> pipes = inputs.FindAll(InputFiles.IsStream);
        if (pipes.Find(pipe => pipes.Count(other => InputFiles.AreSameFile(pipe, other)) > 1) is { } twice)
            throw new BlendException($"{twice}: a pipe cannot be read twice; save it to a file first");

        // A folder's files are inputs too, but listing them is worth it only if there is something to overwrite.
        if (File.Exists(settings.OutputPath) || File.Exists(settings.IndexPath))
            inputs.AddRange(SignalPaths.Expand(reads).Select(file => file.Path));
        foreach ((string flag, string? output) in new[] { ("-o", settings.OutputPath), ("-d", settings.IndexPath) })
        {
            if (output is null || InputFiles.IsStream(output))
                continue;
            if (inputs.Find(input => InputFiles.AreSameFile(input, output)) is { } harmed)
                throw new BlendException($"{flag} {output} would overwrite the input {harmed}");
        }
        string? index = settings.IndexPath;
        if (reads.Count > 0 && index is not null && InputFiles.AreSameFile(Located(index), Located(settings.OutputPath)))
            throw new BlendException($"-d {index} and the records would go to the same place; name another with -o");
    }

    private static string Located(string? output) => output is null or "" or "-" ? "/dev/stdout" : Path.GetFullPath(output);
}
