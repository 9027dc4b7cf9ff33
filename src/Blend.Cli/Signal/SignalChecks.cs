using Blend.Files;
using Blend.Platform;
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
        RunFiles.CheckPipes(inputs);

        // A folder's files are inputs too, but listing them is worth it only if there is something to overwrite.
        if (Exists(settings.OutputPath) || Exists(settings.IndexPath))
            inputs.AddRange(SignalPaths.Expand(reads).Select(file => file.Path));
        RunFiles.CheckSpares("-o", settings.OutputPath, inputs);
        RunFiles.CheckSpares("-d", settings.IndexPath, inputs);
        if (reads.Count > 0)
            RunFiles.CheckApart("-d", settings.IndexPath, settings.OutputPath);
    }

    private static bool Exists(string? path) => path is not null && Posix.Identify(path).Kind != FileKind.Missing;
}
