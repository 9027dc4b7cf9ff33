using Blend.Compression;
using Blend.Files;
using Blend.Hits;
using Blend.Platform;
using Blend.Sam;
using Blend.Sequences;
using Blend.Writing.Sorting;

namespace Blend.Writing;

/// <summary>The records of one batch of queries, on their way from a worker to the output.</summary>
internal sealed class OutputBatch
{
    /// <summary>Their text, and once they are encoded the bytes to write.</summary>
    public TextBuffer Text { get; } = new();

    /// <summary>Where they wait instead, if they are to be sorted.</summary>
    public RecordBatch? Unsorted { get; set; }
}

/// <summary>Takes formatted records to the output: as they are, as BAM, or as sorted BAM.</summary>
internal sealed class RecordOutput : IDisposable
{
    private readonly OutputOptions _options;
    private readonly OutputSink _sink;
    private readonly bool _isBam;
    private Func<BamEncoder>? _newBamEncoder;
    private SortedBam? _sorted;

    public RecordOutput(string? path, OutputOptions options)
    {
        (_options, _isBam) = (options, options.IsBamAt(path));
        if (_isBam && options.Format != OutputFormat.Sam)
            throw new BlendException($"cannot write {path ?? "the output"}: only SAM records can be stored as BAM, not PAF or BED");
        _sink = OutputSink.Open(path);
    }

    public int Threads { get; init; } = 1;

    /// <summary>How the path of a temporary file starts, or null for one beside the output.</summary>
    public string? FilePrefix { get; init; }

    public RunCounters Counters { get; init; } = new();

    public Action<string> Log { get; init; } = _ => { };

    public void WriteHeader(SequenceCatalog catalog, Func<IReadOnlyList<string>> originLines, Action<string> warn)
    {
        if (_options.Format != OutputFormat.Sam)
            return;
        SamHeader.CheckNames(catalog, warn);
        var header = new TextBuffer();
        SamHeader.Write(catalog, originLines(), header, _options.Sorts);
        if (_isBam)
        {
            var binary = new TextBuffer();
            int[] numbers = SamHeader.WriteBam(header.Written, catalog, binary);
            _newBamEncoder = () => new BamEncoder(catalog, numbers);
            header.Clear();
            new BgzfDeflater(_options.CompressLevel).Deflate(binary.Written, header);
            if (_options.Sorts)
            {
                _sorted = new SortedBam(_sink, new SortSettings(_options.SortMemory, Threads, FilePrefix),
                    numbers.Count(number => number >= 0), Enumerable.Range(0, catalog.Count).Select(catalog.Length).DefaultIfEmpty().Max());
            }
        }
        Write(header);
    }

    /// <summary>Returns what one worker calls on each batch, to turn its text into what <see cref="Write(OutputBatch)"/> takes.</summary>
    public Action<OutputBatch> NewEncoder()
    {
        if (!_isBam)
            return _ => { };
        BamEncoder encoder = _newBamEncoder?.Invoke() ?? throw new InvalidOperationException("The header must be written first.");
        var records = new TextBuffer();
        BamDeflater? deflater = null;
        return batch =>
        {
            records.Clear();
            encoder.Encode(batch.Text.Written, records);
            batch.Text.Clear();
            if (_sorted is null)
                (deflater ??= new BamDeflater(_options.CompressLevel)).Deflate(records.Written, batch.Text);
            else
                batch.Unsorted = _sorted.Sorter.Copy(records.Written);
        };
    }

    public void Write(OutputBatch batch)
    {
        if (batch.Unsorted is { } records)
            _sorted!.Sorter.Add(records);
        else
            Write(batch.Text);
    }

    public void Write(TextBuffer encoded) => _sink.Write(encoded.Written);

    public void Commit()
    {
        if (_sorted is not null)
        {
            _sorted.Commit(_options.CompressLevel, Counters, Log);
            return;
        }
        // Written only now, so that whoever reads a failed run from a pipe sees that it is truncated.
        if (_isBam)
            _sink.Write(Bgzf.EndBlock);
        _sink.Commit();
    }

    public void Dispose()
    {
        _sorted?.Dispose();
        _sink.Dispose();
    }
}
