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

/// <summary>Takes formatted records to the output: as text, plain or compressed, or as BAM or CRAM, sorted or not.</summary>
internal sealed class RecordOutput : IDisposable
{
    private readonly OutputOptions _options;
    private readonly OutputSink _sink;
    private readonly string? _path;
    private readonly bool _isBam;
    private readonly TextCompressor? _compressor;
    private CramOutput? _cram;
    private Func<BamEncoder>? _newBamEncoder;
    private SortedBam? _sorted;

    public RecordOutput(string? path, OutputOptions options)
    {
        (_path, _options, _isBam) = (path, options, options.IsBamAt(path));
        if (_isBam && options.Format != OutputFormat.Sam)
            throw new BlendException($"cannot write {path ?? "the output"}: only SAM records can be stored as BAM or CRAM");
        _compressor = NewCompressor();
        _sink = OutputSink.Open(path);
    }

    public int Threads { get; init; } = 1;

    /// <summary>How the path of a temporary file starts, or null for one beside the output.</summary>
    public string? FilePrefix { get; init; }

    public CramReference? Reference { get; init; }

    public RunCounters Counters { get; init; } = new();

    public Action<string> Log { get; init; } = _ => { };

    public string? TemporaryPrefix => _sink.TemporaryPrefix;

    private OutputSink Encoded => _cram?.Bam ?? _sink;

    // BAM that goes through a pipe to samtools is not worth compressing.
    private int BamLevel => _cram is null ? _options.CompressLevel : 0;

    public void WriteHeader(SequenceCatalog catalog, Func<IReadOnlyList<string>> originLines, Action<string> warn)
    {
        if (_options.Format != OutputFormat.Sam)
            return;
        SamHeader.CheckNames(catalog, warn);
        var header = new TextBuffer();
        SamHeader.Write(catalog, originLines(), header, _options.Sorts);
        if (_isBam)
        {
            _cram = _options.IsCramAt(_path) ? new CramOutput(_sink, catalog, Reference, _options, Threads, warn) : null;
            var binary = new TextBuffer();
            int[] numbers = SamHeader.WriteBam(header.Written, catalog, binary);
            _newBamEncoder = () => new BamEncoder(catalog, numbers);
            header.Clear();
            new BgzfDeflater(BamLevel).Deflate(binary.Written, header);
            if (_options.Sorts)
            {
                // The folder of the output has room for the records, which the system's often lacks.
                var settings = new SortSettings(_options.SortMemory, Threads, FilePrefix ?? TemporaryPrefix);
                int longest = Enumerable.Range(0, catalog.Count).Select(catalog.Length).DefaultIfEmpty().Max();
                _sorted = new SortedBam(Encoded, settings, numbers.Count(number => number >= 0), longest, warn);
            }
        }
        Write(header.Written);
    }

    /// <summary>Returns what one worker calls on each batch, to turn its text into what <see cref="Write(OutputBatch)"/> takes.</summary>
    public Action<OutputBatch> NewEncoder()
    {
        TextCompressor? compressor = NewCompressor();
        if (!_isBam)
            return batch => compressor?.CompressInPlace(batch.Text);
        BamEncoder encoder = _newBamEncoder?.Invoke() ?? throw new InvalidOperationException("The header must be written first.");
        var records = new TextBuffer();
        BamDeflater? deflater = null;
        return batch =>
        {
            records.Clear();
            encoder.Encode(batch.Text.Written, records);
            batch.Text.Clear();
            if (_sorted is null)
                (deflater ??= new BamDeflater(BamLevel)).Deflate(records.Written, batch.Text);
            else
                batch.Unsorted = _sorted.Sorter.Copy(records.Written);
        };
    }

    public void Write(OutputBatch batch)
    {
        if (batch.Unsorted is { } records)
            _sorted!.Sorter.Add(records);
        else
            Encoded.Write(batch.Text.Written);
    }

    /// <summary>Writes text that no worker has encoded.</summary>
    public void Write(ReadOnlySpan<byte> text) => Encoded.Write(_compressor is null ? text : _compressor.Compress(text));

    public void Commit()
    {
        _sorted?.Commit(BamLevel, Counters, Log);
        // Written only now, so that whoever reads a failed run from a pipe sees that it is truncated.
        if (_sorted is null)
            Encoded.Write(_isBam ? Bgzf.EndBlock : _compressor is null ? [] : _compressor.Ending);
        if (_cram is not null)
            _cram.Commit();
        else if (_sorted is null)
            _sink.Commit();
    }

    public void Dispose()
    {
        _sorted?.Dispose();
        _cram?.Dispose();
        _sink.Dispose();
    }

    private TextCompressor? NewCompressor() => !_isBam && TextCompressor.Suits(_path) ? new(_path!, _options.CompressLevel) : null;
}
