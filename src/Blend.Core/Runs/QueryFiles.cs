using Blend.Compression;
using Blend.Files;
using Blend.Pipeline;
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

    /// <summary>For each file, that part if it is gzip that has been cut. It may be empty.</summary>
    public IReadOnlyList<GzipPart?> GzipParts { get; init; } = [];

    public CramReference? Reference { get; init; }

    /// <summary>Whether qualities and tags are read even if the records have no use for them.</summary>
    public bool KeepsAll { get; init; }

    public int Count => paths.Count;

    /// <summary>The size of all that is to be read, or NaN if there is a pipe or CRAM.</summary>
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
            reader = _readers[file] = OpenPart(file) ?? SequenceReader.Open(paths[file], threads, Reference);

        bool isSam = options.Format == OutputFormat.Sam;
        reader.KeepQualities = KeepsAll || (isSam && options.Qualities);
        reader.NamesForSam = isSam;
        reader.Warn = warn;
        reader.KeepTags = isSam && options.ReadGroup is null && !CanLookAhead(file) ? KeptTags.AllButReadGroup
            : isSam || options.Comments || KeepsAll ? KeptTags.All
            : KeptTags.None;
        return reader;
    }

    /// <summary>The header lines that tell where the reads came from: read groups, programs up to this run, and comments.</summary>
    public IReadOnlyList<string> OriginLines(string commandLine)
    {
        var groups = new OrderedDictionary<string, (ReadGroup Group, int File, string Line)>();
        (HashSet<string> differing, List<string> comments, ProgramHistory programs) = ([], [], new());
        foreach (int file in Enumerable.Range(0, Count).Where(CanLookAhead))
        {
            ReadOrigin origin = Origin(file);
            IReadOnlyDictionary<string, string> programIds = programs.Add(origin.Programs);
            comments.AddRange(origin.Comments);
            foreach (ReadGroup group in options.ReadGroup is null ? origin.Groups : [])
            {
                string line = HeaderLine.With(group.Line, "PG:", id => programIds.GetValueOrDefault(id, id));
                if (groups.TryAdd(group.Id, (group, file, line)) || groups[group.Id].Group == group)
                    continue;
                (ReadGroup first, int firstFile, _) = groups[group.Id];
                if (first.Sample != group.Sample)
                {
                    throw new BlendException($"{paths[file]}: read group {group.Id} names another sample than in {paths[firstFile]}; "
                        + "map the files apart, or give -R");
                }
                if (differing.Add(group.Id))
                    warn($"{paths[file]}: read group {group.Id} is described otherwise in {paths[firstFile]}, whose line is kept");
            }
        }
        return
        [
            .. options.ReadGroup is { } given ? [given.Line] : groups.Values.Select(entry => entry.Line),
            .. programs.Lines,
            programs.NextLine(options.ProgramId, "blend", Product.Version, commandLine),
            .. comments.Distinct(),
        ];
    }

    public void Dispose()
    {
        foreach (SequenceReader reader in _readers.Values)
            reader.Dispose();
    }

    private static double SizeOf(string path)
    {
        using Stream? file = InputFiles.IsStream(path) || CramInput.Suits(path) ? null : InputFiles.Open(path);
        return file?.Length ?? double.NaN;
    }

    private SequenceReader? OpenPart(int file)
    {
        if (GzipParts.ElementAtOrDefault(file) is { } gzip)
        {
            Stream stream = InputFiles.Open(paths[file]);
            stream.Position = gzip.FirstByte;
            return Divided(file, stream, gzip.LengthIn(stream.Length), gzip);
        }
        return FilePart.Open(paths[file], Part) is { } part ? Divided(file, part.AsStream(), part.Length) : null;
    }

    private SequenceReader Divided(int file, Stream part, long length, GzipPart? gzip = null)
    {
        _divided.Add(file);
        Bytes += length - SizeOf(paths[file]);
        // Records are counted from the start of the part.
        return new SequenceReader(part, $"{paths[file]}, part {Part}", threads, gzip);
    }

    // One writer may feed several named pipes, in turn or at once. Waiting for the start of each could then wait for ever.
    private bool CanLookAhead(int file) => Count == 1 || !InputFiles.IsNamedPipe(paths[file]);

    private ReadOrigin Origin(int file)
    {
        if (file == 0 || InputFiles.IsStream(paths[file]))
            return Open(file).Origin();
        using SequenceReader reader = SequenceReader.Open(paths[file], 1, Reference);
        return reader.Origin();
    }
}
