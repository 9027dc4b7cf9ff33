using System.Globalization;
using Blend.Platform;

namespace Blend.Files;

/// <summary>The target as the reference of CRAM, for which samtools needs FASTA, plain or BGZF, with an index beside it.</summary>
internal sealed class CramReference(string target) : IDisposable
{
    private HashSet<(string Name, long Length)>? _sequences;
    private string _path = RunFiles.Located(target);
    private DirectoryInfo? _folder;
    private FatalSignals? _signals;

    /// <summary>The path to give to samtools; or null if it cannot index the target, or finds other sequences in it.</summary>
    public string? PathFor(IEnumerable<(string Name, long Length)> sequences) =>
        sequences.All((_sequences ??= Index()).Contains) ? _path : null;

    public void Dispose()
    {
        _signals?.Dispose();
        _folder?.Delete(recursive: true);
    }

    private HashSet<(string, long)> Index()
    {
        if (InputFiles.IsStream(target))
            return [];
        try
        {
            bool hasIndex = File.Exists($"{_path}.fai");
            if (!hasIndex || File.GetLastWriteTimeUtc($"{_path}.fai") < File.GetLastWriteTimeUtc(Posix.Resolve(_path)!).AddSeconds(-1))
            {
                // An index that may be stale is not Blend's to replace. Beside a link, a new one can lie in a folder of its own.
                if (hasIndex || Posix.WriteError(Path.GetDirectoryName(_path)!) != 0)
                {
                    _signals = new FatalSignals(() => _folder?.Delete(recursive: true));
                    _folder = Directory.CreateTempSubdirectory("blend.");
                    _path = File.CreateSymbolicLink(Path.Join(_folder.FullName, Path.GetFileName(_path)), _path).FullName;
                }
                using var indexing = new Samtools(target, "faidx", _path);
                indexing.ReadAll(_ => { });
            }
            return [.. File.ReadLines($"{_path}.fai").Select(line => line.Split('\t')).Where(cells => cells.Length == 5)
                .Select(cells => (cells[0], long.Parse(cells[1], CultureInfo.InvariantCulture)))];
        }
        catch (Exception fault) when (fault is BlendException or IOException or UnauthorizedAccessException or FormatException)
        {
            return [];
        }
    }
}
