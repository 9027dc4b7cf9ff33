using Blend.Files;
using Blend.Pipeline;
using Blend.Platform;
using Blend.Reading;
using Blend.Sam;
using Blend.Writing;

namespace Blend.Runs;

/// <summary>The query files of a run. A pipe is opened once, and no more files are open at a time than must be.</summary>
internal sealed class QueryFiles(IReadOnlyList<string> paths, int threads, OutputOptions options, Action<string> warn) : IDisposable
{
    private readonly Dictionary<int, SequenceReader> _readers = [];
    private readonly HashSet<int> _divided = [];

    /// <summary>Of each file that can be divided, only this part is read.</summary>
    public Shard Part { get; init; } = Shard.Whole;

    public int Count => paths.Count;

    /// <summary>The size of all that is to be read, or NaN if there is a pipe.</summary>
    public double Bytes { get; private set; } = paths.Sum(SizeOf);

    /// <summary>Whether a file that is open gives only its <see cref="Part"/>.</summary>
    public bool IsDivided(int file) => _divided.Contains(file);

    /// <summary>The caller disposes of the reader when it is done.</summary>
    public SequenceReader Open(int file)
    {
        // Thousands of finished readers would otherwise keep their buffers to the end of the run.
        foreach (int finished in _readers.Keys.Where(other => _readers[other].IsDisposed).ToArray())
            _readers.Remove(finished);
        if (!_readers.TryGetValue(file, out SequenceReader? reader))
            reader = _readers[file] = OpenPart(file) ?? SequenceReader.Open(paths[file], threads);

        bool isSam = options.Format == OutputFormat.Sam;
        reader.KeepQualities = isSam && options.Qualities;
        reader.NamesForSam = isSam;
        reader.Warn = warn;
        reader.KeepTags = isSam && options.ReadGroup is null && !CanLookAhead(file) ? KeptTags.AllButReadGroup
            : isSam || options.Comments ? KeptTags.All
            : KeptTags.None;
        return reader;
    }

    /// <summary>The read groups that the files' own headers declare, each once.</summary>
    public IReadOnlyList<string> ReadGroupLines()
    {
        var declared = new OrderedDictionary<string, (ReadGroup Group, int File)>();
        var differing = new HashSet<string>();
        foreach (int file in Enumerable.Range(0, Count).Where(CanLookAhead))
        {
            foreach (ReadGroup group in ReadGroups(file))
            {
                if (declared.TryAdd(group.Id, (group, file)) || declared[group.Id].Group == group)
                    continue;
                (ReadGroup first, int firstFile) = declared[group.Id];
                if (first.Sample != group.Sample)
                {
                    throw new BlendException($"{paths[file]}: read group {group.Id} names another sample than in {paths[firstFile]}; "
                        + "map the files apart, or give -R");
                }
                if (differing.Add(group.Id))
                    warn($"{paths[file]}: read group {group.Id} is described otherwise in {paths[firstFile]}, whose line is kept");
            }
        }
        return [.. declared.Values.Select(entry => entry.Group.Line)];
    }

    public void Dispose()
    {
        foreach (SequenceReader reader in _readers.Values)
            reader.Dispose();
    }

    private static double SizeOf(string path) => InputFiles.IsStream(path) ? double.NaN : new FileInfo(Posix.Resolve(path) ?? path).Length;

    private SequenceReader? OpenPart(int file)
    {
        if (FilePart.Open(paths[file], Part) is not { } part)
            return null;
        _divided.Add(file);
        Bytes += part.Length - SizeOf(paths[file]);
        // Records are counted from the start of the part.
        return new SequenceReader(part.AsStream(), $"{paths[file]}, part {Part}", threads);
    }

    // One writer may feed several named pipes, in turn or at once. Waiting for the start of each could then wait for ever.
    private bool CanLookAhead(int file) => Count == 1 || !InputFiles.IsNamedPipe(paths[file]);

    private IReadOnlyList<ReadGroup> ReadGroups(int file)
    {
        if (file == 0 || InputFiles.IsStream(paths[file]))
            return Open(file).ReadGroups();
        using SequenceReader reader = SequenceReader.Open(paths[file]);
        return reader.ReadGroups();
    }
}
