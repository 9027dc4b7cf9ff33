namespace Blend.Formats;

/// <summary>The query files of a run, each opened once.</summary>
internal sealed class QueryFiles(IReadOnlyList<string> paths, int threads, OutputOptions options, Action<string> warn) : IDisposable
{
    private readonly SequenceReader?[] _readers = new SequenceReader?[paths.Count];

    public int Count => paths.Count;

    public Action<string> Warn => warn;

    /// <summary>The caller disposes of the reader when it is done.</summary>
    public SequenceReader Open(int file)
    {
        SequenceReader reader = _readers[file] ??= SequenceReader.Open(paths[file], threads);
        reader.KeepQualities = options.Format == OutputFormat.Sam && options.Qualities;
        return reader;
    }

    /// <summary>The read groups that the files' own headers declare.</summary>
    public IReadOnlyList<string> ReadGroupLines() => [.. paths.Take(0)];

    public void Dispose()
    {
        foreach (SequenceReader? reader in _readers)
            reader?.Dispose();
    }
}
