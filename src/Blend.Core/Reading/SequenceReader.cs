using System.Runtime.ExceptionServices;
using Blend.Compression;
using Blend.Files;
using Blend.Sam;
using Blend.Sequences;

namespace Blend.Reading;

/// <summary>
/// Reads FASTA, FASTQ and BAM, plain, gzip or zstd, from a file or a pipe. Bad input throws a <see cref="BlendException"/> that
/// names the input, the record and the cause. Its properties are set before the first record is read.
/// </summary>
internal sealed class SequenceReader : IDisposable
{
    // Empty reads and long headers take memory but add no bases, so a batch is bounded by records and bytes too.
    private const int FewestBasesPerRecord = 16, MostBytesPerBase = 8;
    private const int RecordsAlwaysAllowed = 1 << 10, BytesAlwaysAllowed = 1 << 20, MostRecords = 1 << 30;

    private readonly InputBuffer _input;
    private readonly InputText _content;
    private readonly TextCursor _text;
    private readonly InputReport _report;
    private readonly int _threads;
    private ParallelParser? _parser;
    private BamParser? _bam;
    private bool _hasLooked, _hasBegun;
    private ExceptionDispatchInfo? _fault;

    /// <param name="stream">The input, which this owns.</param>
    /// <param name="displayName">What messages call it.</param>
    /// <param name="threads">How many decompress it, and how many parse it.</param>
    /// <param name="part">See <see cref="InputText.Part"/>.</param>
    public SequenceReader(Stream stream, string displayName, int threads = 1, GzipPart? part = null)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(threads, 1);
        (DisplayName, _threads, _input) = (displayName, threads, new InputBuffer(stream, displayName));
        // Unlike FASTA, a FASTQ record shows whether it is whole.
        _content = new InputText(_input, threads) { Part = part, MayLackEndBlock = () => _parser is { IsInFastq: true } };
        _text = new TextCursor(_content);
        _report = new InputReport(_text, displayName);
    }

    /// <summary>What messages call the input.</summary>
    public string DisplayName { get; }

    /// <inheritdoc cref="InputBuffer.BytesRead"/>
    public long BytesRead => _input.BytesRead;

    public bool IsDisposed { get; private set; }

    /// <summary>Whether qualities are copied to the batch. They are validated either way.</summary>
    public bool KeepQualities { get; set; } = true;

    /// <summary>Which tags of a BAM record become its comment, in the form that <see cref="BamTags"/> describes.</summary>
    public KeptTags KeepTags { get; set; }

    /// <summary>Whether a name's leading <c>@</c>, which would turn a SAM record into a header line, is escaped.</summary>
    public bool NamesForSam { get; set; }

    /// <summary>Threads share the parsing of FASTA or FASTQ of this many bytes. Less would not repay their start and memory.</summary>
    public long SharedFrom { get; set; } = 8 << 20;

    /// <summary>Hears once of each kind of flaw that does not stop the reading.</summary>
    public Action<string>? Warn { get => _report.Warn; set => _report.Warn = value; }

    /// <summary>Whether the first record was FASTA.</summary>
    public bool IsFasta { get; private set; }

    /// <summary>Opens a file, or standard input for <c>-</c>. The reference is one that CRAM may have been aligned to.</summary>
    public static SequenceReader Open(string path, int threads = 1, CramReference? reference = null) =>
        new(CramInput.Open(path, threads, reference), InputFiles.DisplayName(path), threads);

    /// <summary>Starts to read ahead, if the input is compressed, without waiting for its first record.</summary>
    public void Begin() => _content.Begin();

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
        _parser?.Dispose();
        _text.Dispose();
    }

    private bool Parse(SequenceBatch batch)
    {
        if (_parser?.Parse(batch) ?? _bam!.Parse(batch, KeepQualities, NamesForSam, KeepTags))
            return true;
        if (_content.LacksEndBlock)
            _report.WarnOnce("the BGZF data lacks its end-of-file block; bcl2fastq writes none, but any other file may be truncated");
        return false;
    }

    private bool ParseFirst(SequenceBatch batch)
    {
        Start();
        _hasBegun = true;
        if (_bam is null)
            _parser = new ParallelParser(_text, _report, new ParseOptions(KeepQualities, NamesForSam));
        if (_parser is not null && _threads > 1)
            _content.WrapWhenLong(SharedFrom, (rest, offset) => _parser.Share(rest, offset, _threads));
        if (Parse(batch))
        {
            IsFasta = _parser is { IsInFastq: false };
            return true;
        }
        // No error, since a barcode or a filter may leave no reads. But a failed earlier step looks the same.
        _report.WarnOnce("there are no reads in it");
        return false;
    }

    private void Start()
    {
        if (!_hasLooked && _text.Ahead.StartsWith(BamHeader.Magic))
            _bam = _content.IsCutShort ? throw BgzfInflater.LacksEnd(DisplayName) : new BamParser(_text, _report);
        _hasLooked = true;
    }
}
