using Blend.Formats;

namespace Blend.Mapping;

/// <summary>Finds what is wrong with a job's paths before the long work starts, and before any file is harmed.</summary>
internal static class JobChecks
{
    public static void Check(MapJob job)
    {
        if (job.QueryPaths.Count == 0 && job.IndexPath is null)
            throw new BlendException("no query file is given; see blend --help");
        string[] inputs = job.OverlapsItself ? [job.TargetPath] : [job.TargetPath, .. job.QueryPaths];
        for (int i = 0; i < inputs.Length; i++)
        {
            InputFiles.CheckReadable(inputs[i]);
            CheckSpares("-o", job.OutputPath, inputs[i]);
            CheckSpares("-d", job.IndexPath, inputs[i]);
            if (InputFiles.IsStream(inputs[i]) && inputs[..i].Any(earlier => InputFiles.AreSameFile(earlier, inputs[i])))
                throw new BlendException($"{inputs[i]}: a pipe cannot be read twice; save it to a file first");
        }

        if (job.IndexPath is null && !job.SavesBases)
            job.Warn("--idx-no-seq has no effect without -d");
        if (job.QueryPaths.Count == 0 && (job.OutputPath is not null || !job.Shard.IsWhole))
            job.Warn("no query file is given, so only the index is written; -o and --shard have no effect");
        if (job.QueryPaths.Count > 0 && job.IndexPath is { } index && index != "/dev/null" && AreSameOutput(index, job.OutputPath ?? "-"))
            throw new BlendException($"-d {index} and the records would go to the same place; name another with -o");
    }

    /// <summary>Checks one more file that the run is to write, against the job's inputs and outputs.</summary>
    public static void CheckExtraOutput(MapJob job, string flag, string path)
    {
        foreach (string input in (string[])[job.TargetPath, .. job.QueryPaths])
            CheckSpares(flag, path, input);
        if (path != "/dev/null" && (AreSameOutput(path, job.OutputPath ?? "-") || (job.IndexPath is { } index && AreSameOutput(path, index))))
            throw new BlendException($"{flag} {path} is where the records or the index go; name another file");
    }

    private static void CheckSpares(string flag, string? output, string input)
    {
        if (output is not (null or "-") && !InputFiles.IsStream(output) && InputFiles.AreSameFile(input, output))
            throw new BlendException($"{flag} {output} would overwrite the input {input}");
    }

    private static bool AreSameOutput(string a, string b) => InputFiles.AreSameFile(Located(a), Located(b));

    // An output need not exist yet, but its folder must.
    private static string Located(string output) => output == "-"
        ? "/dev/stdout"
        : Path.Join(Posix.Resolve(Path.GetDirectoryName(output) is { Length: > 0 } folder ? folder : "."), Path.GetFileName(output));
}
