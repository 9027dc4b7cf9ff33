using Blend.Platform;

namespace Blend.Files;

/// <summary>Questions about input paths that are answered without opening them, which would consume or block on a pipe.</summary>
internal static class InputFiles
{
    public const string StandardInput = "-";

    /// <summary>What messages call a path.</summary>
    public static string DisplayName(string path) => path == StandardInput ? "standard input" : path;

    /// <summary>Throws if the path cannot be read, so that a typing error shows before the long work starts.</summary>
    public static void CheckReadable(string path)
    {
        if (path == StandardInput)
            return;
        if (path.Length == 0)
            throw new BlendException("an input file name is empty");
        if (Posix.Identify(path).Kind == FileKind.Directory)
            throw new BlendException($"cannot read {path}: it is a directory");
        if (Posix.ReadError(path) is not 0 and int error)
            throw new BlendException($"cannot read {path}: {Posix.Describe(error)}");
    }

    /// <summary>Whether reading the path uses its content up.</summary>
    public static bool IsStream(string path) => path == StandardInput || Identify(path).Kind == FileKind.Special;

    /// <summary>Whether the path is a pipe that a writer has yet to open, unlike standard input or a process substitution.</summary>
    public static bool IsNamedPipe(string path) => IsStream(path) && path is not (StandardInput or "/dev/stdin")
        && Path.GetDirectoryName(path) is not ("/dev/fd" or "/proc/self/fd");

    /// <summary>True for equal strings, and for two paths or links to one file or pipe.</summary>
    public static bool AreSameFile(string a, string b)
    {
        if (a == b)
            return true;
        FileIdentity first = Identify(a);
        return first.Kind != FileKind.Missing && first == Identify(b);
    }

    /// <summary>Opens an unbuffered stream. For a named pipe this waits until a writer opens it too.</summary>
    public static Stream Open(string path)
    {
        if (path == StandardInput)
            return Console.OpenStandardInput();
        CheckReadable(path);
        try
        {
            return new FileStream(NamedFiles.OpenToRead(path), FileAccess.Read, bufferSize: 0);
        }
        catch (IOException fault)
        {
            throw new BlendException($"cannot read {path}: {Posix.Describe(fault)}", fault);
        }
    }

    private static FileIdentity Identify(string path) => Posix.Identify(path == StandardInput ? "/dev/stdin" : path);
}
