using Blend.Platform;

namespace Blend.Files;

/// <summary>Finds what is wrong with a run's paths before the long work starts, and before any file is harmed.</summary>
internal static class RunFiles
{
    public static void CheckInputs(IReadOnlyList<string> inputs)
    {
        foreach (string input in inputs)
            InputFiles.CheckReadable(input);
        CheckPipes(inputs);
    }

    public static void CheckPipes(IEnumerable<string> inputs)
    {
        string[] pipes = [.. inputs.Where(InputFiles.IsStream)];
        if (Array.Find(pipes, pipe => pipes.Count(other => InputFiles.AreSameFile(pipe, other)) > 1) is { } twice)
            throw new BlendException($"{twice}: a pipe cannot be read twice; save it to a file first");
    }

    /// <summary>Refuses outputs that would replace an input or one another. The further ones are null if they are not wanted.</summary>
    public static void CheckOutputs(IReadOnlyList<string> inputs, string? output, params (string Flag, string? Path)[] further)
    {
        CheckSpares("-o", output, inputs);
        CheckFurtherOutputs(inputs, [output], further);
    }

    /// <summary>The same for the further ones alone, given the outputs that are taken. Among those, null is standard output.</summary>
    public static void CheckFurtherOutputs(
        IEnumerable<string> inputs, IEnumerable<string?> earlierOutputs, IEnumerable<(string Flag, string? Path)> further)
    {
        List<string?> taken = [.. earlierOutputs];
        foreach ((string flag, string? path) in further.Where(other => other.Path is not null))
        {
            CheckSpares(flag, path, inputs);
            taken.ForEach(earlier => CheckApart(flag, path, earlier));
            taken.Add(path);
        }
    }

    /// <summary>Refuses an output that is one of the inputs.</summary>
    public static void CheckSpares(string flag, string? output, IEnumerable<string> inputs)
    {
        if (output is not null && !InputFiles.IsStream(output)
            && inputs.FirstOrDefault(input => InputFiles.AreSameFile(input, output)) is { } harmed)
            throw new BlendException($"{flag} {output} would overwrite the input {harmed}");
    }

    /// <summary>Refuses a second output that is the first, for which null means standard output.</summary>
    public static void CheckApart(string flag, string? output, string? first)
    {
        if (output is not (null or "" or "/dev/null") && InputFiles.AreSameFile(Located(output), Located(first ?? "-")))
            throw new BlendException($"{flag} {output} and another output would go to the same place; name another file");
    }

    /// <summary>An output's path from a folder without links. The output need not exist yet, but its folder must.</summary>
    public static string Located(string output) => output == "-"
        ? "/dev/stdout"
        : Path.Join(Posix.Resolve(Path.GetDirectoryName(output) is { Length: > 0 } folder ? folder : "."), Path.GetFileName(output));
}
