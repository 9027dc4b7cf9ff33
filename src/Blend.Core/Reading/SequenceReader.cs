using System.Runtime.ExceptionServices;
using Blend.Compression;
using Blend.Files;
using Blend.Sam;
using Blend.Sequences;

namespace Blend.Reading;

/// <summary>
/// Reads FASTA, FASTQ and BAM, plain, gzip or zstd, from a file or a pipe. Bad input throws a <see cref="BlendException"/> that
/// names the input, the record and the cause.
/// </summary>
internal sealed class SequenceReader : IDisposable
{
    // Empty reads and long headers take memory but add no bases, so a batch is bounded by records and bytes too.
    private const int FewestBasesPerRecord = 16, MostBytesPerBase = 8;
    private const int RecordsAlwaysAllowed = 1 << 10, BytesAlwaysAllowed = 1 << 20, MostRecords = 1 << 30;

    private readonly TextCursor _text;
    private readonly InputReport _report;
    private RecordParser? _parser;
    private BamParser? _bam;
    private bool _hasBegun;
    private ExceptionDispatchInfo? _fault;

    /// <summary>Reads from <paramref name="stream"/>, which it owns. It is decompressed on <paramref name="threads"/>.</summary>
    public SequenceReader(Stream stream, string displayName, int threads = 1)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(threads, 1);
        DisplayName = displayName;
        _text = new TextCursor(new InputBuffer(stream, displayName), threads);
        _report = new InputReport(_text, displayName);
    }

    /// <summary>What messages call the input.</summary>
    public string DisplayName { get; }

    /// <inheritdoc cref="InputBuffer.BytesRead"/>
    public long BytesRead => _text.BytesRead;

    public bool IsDisposed { get; private set; }

    /// <summary>Whether qualities are copied to the batch. They are validated either way.</summary>
    public bool KeepQualities { get; set; } = true;

    /// <summary>Which tags of a BAM record become its comment, in the form that <see cref="BamTags"/> describes.</summary>
    public KeptTags KeepTags { get; set; }

    /// <summary>Whether a name's leading <c>@</c>, which would turn a SAM record into a header line, is escaped.</summary>
    public bool NamesForSam { get; set; }

    /// <summary>Hears once of each kind of flaw that does not stop the reading.</summary>
    public Action<string>? Warn { get => _report.Warn; set => _report.Warn = value; }

    /// <summary>Opens a file, or standard input for <c>-</c>.</summary>
    public static SequenceReader Open(string path, int threads = 1) =>
        new(InputFiles.Open(path), InputFiles.DisplayName(path), threads);

    /// <summary>Starts to read ahead, if the input is compressed, without waiting for its first record.</summary>
    public void Begin() => _text.Begin();

    /// <summary>What a BAM header says of the reads. This waits for the start of the input.</summary>
    public ReadOrigin Origin()
    {
        Start();
        return _bam?.Header.Origin ?? new ReadOrigin();
    }

    /// <summary>Appends one record. False at the end of the input.</summary>
    public bool ReadInto(SequenceBatch batch)
    {
        // Going on from the middle of a bad record would drop or invent reads.
        _fault?.Throw();
        try
        {
            return _hasBegun ? Parse(batch) : ParseFirst(batch);
        }
        catch (BlendException fault)
        {
            _fault = ExceptionDispatchInfo.Capture(fault);
            throw;
        }
    }

    /// <summary>
    /// Clears the batch, then appends whole records until it holds <paramref name="bases"/>, or as much memory as that many
    /// would usually take. False if there was no record left.
    /// </summary>
    public bool Fill(SequenceBatch batch, long bases)
    {
        long mostRecords = Math.Clamp(bases / FewestBasesPerRecord, RecordsAlwaysAllowed, MostRecords);
        long mostBytes = Math.Max(Math.Min(bases, long.MaxValue / MostBytesPerBase) * MostBytesPerBase, BytesAlwaysAllowed);
        batch.Clear();
        while (ReadInto(batch))
        {
            if (batch.BaseCount >= bases || batch.Count >= mostRecords || batch.ByteCount >= mostBytes)
                break;
        }
        return batch.Count > 0;
    }

    public void Dispose()
    {
        IsDisposed = true;
        _text.Dispose();
    }

    private bool Parse(SequenceBatch batch) =>
        _parser?.Parse(batch, KeepQualities, NamesForSam) ?? _bam!.Parse(batch, KeepQualities, NamesForSam, KeepTags);

    private bool ParseFirst(SequenceBatch batch)
    {
        Start();
        _hasBegun = true;
        if (Parse(batch))
            return true;
        // No error, since a barcode or a filter may leave no reads. But a failed earlier step looks the same.
        _report.WarnOnce("there are no reads in it");
        return false;
    }

    private void Start()
    {
        if (_parser is not null || _bam is not null)
            return;
        if (!_text.Ahead.StartsWith(BamHeader.Magic))
            _parser = new RecordParser(_text, _report);
        else if (_text.IsCutShort)
            throw BgzfInflater.LacksEnd(DisplayName);
        else
            _bam = new BamParser(_text, _report);
    }
}
