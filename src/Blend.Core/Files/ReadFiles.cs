using Blend.Platform;

namespace Blend.Files;

/// <summary>Finds the files of reads in a folder, such as a run's fastq_pass.</summary>
internal static class ReadFiles
{
    private static readonly string[] Endings = [".fq", ".fastq", ".fa", ".fasta", ".fna", ".fas", ".bam", ".cram"];

    /// <summary>The ending, before any for compression, that marks a file of reads; or null.</summary>
    public static string? FormatEnding(string path)
    {
        string name = path.ToLowerInvariant();
        string ending = Path.GetExtension(Path.GetExtension(name) is ".gz" or ".bgz" or ".zst" ? Path.ChangeExtension(name, null) : name);
        return Endings.Contains(ending) ? ending : null;
    }

    /// <summary>The paths, with each folder replaced by the files of reads under it that are not hidden.</summary>
    public static List<string> Expand(IEnumerable<string> paths) => [.. paths.SelectMany(path => IsFolder(path) ? In(path) : [path])];

    public static bool IsFolder(string path) => path != InputFiles.StandardInput && Posix.Identify(path).Kind == FileKind.Directory;

    /// <summary>All that is under a folder, by the ordinal order of the names, depth first.</summary>
    public static IEnumerable<string> Under(string folder, HashSet<FileIdentity> visited) =>
        // A link may lead back to a folder above it.
        (visited.Add(Posix.Identify(folder)) ? Names(folder) : []).Select(name => Path.Join(folder, name))
            .SelectMany(path => IsFolder(path) ? Under(path, visited) : [path]);

    private static string[] In(string folder)
    {
        string[] files = [.. Under(folder, []).Where(path => FormatEnding(path) is not null && !IsHidden(path[folder.Length..]))];
        return files.Length > 0 ? files : throw new BlendException($"{folder}: no file in it is named as FASTQ, FASTA, BAM or CRAM");
    }

    private static bool IsHidden(string path) => path.Split('/').Any(name => name.StartsWith('.'));

    private static string[] Names(string folder)
    {
        try
        {
            string[] entries = Directory.GetFileSystemEntries(Posix.Resolve(folder) ?? folder);
            return [.. entries.Select(entry => Path.GetFileName(entry)).Order(StringComparer.Ordinal)];
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new BlendException($"cannot read {folder}: {Posix.Describe(fault)}", fault);
        }
    }
}
