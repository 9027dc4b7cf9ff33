using Blend.Compression;
using Blend.Files;
using Blend.Platform;
using Blend.Sequences;

namespace Blend.Writing;

/// <summary>Takes formatted records to the output, in the form that its name asks for.</summary>
internal sealed class RecordOutput : IDisposable
{
    private readonly OutputOptions _options;
    private readonly OutputSink _sink;
    private readonly bool _isBam;
    private Func<BamEncoder>? _newBamEncoder;

    public RecordOutput(string? path, OutputOptions options)
    {
        (_options, _isBam) = (options, NamesBam(path));
        if (_isBam && options.Format != OutputFormat.Sam)
            throw new BlendException($"cannot write {path}: only SAM records can be stored as BAM, not PAF or BED");
        _sink = OutputSink.Open(path);
    }

    public static bool NamesBam(string? path) => path is not null && path.EndsWith(".bam", StringComparison.OrdinalIgnoreCase);

    public void WriteHeader(SequenceCatalog catalog, Func<IReadOnlyList<string>> readGroupLines, string commandLine, Action<string> warn)
    {
        if (_options.Format != OutputFormat.Sam)
            return;
        SamHeader.CheckNames(catalog, warn);
        var header = new TextBuffer();
        SamHeader.Write(catalog, _options.ReadGroup is { } group ? [group.Line] : readGroupLines(), commandLine, header);
        if (_isBam)
        {
            var binary = new TextBuffer();
            int[] numbers = SamHeader.WriteBam(header.Written, catalog, binary);
            _newBamEncoder = () => new BamEncoder(catalog, numbers);
            header.Clear();
            new BgzfDeflater().Deflate(binary.Written, header);
        }
        Write(header);
    }

    /// <summary>Returns what one worker calls on each batch's text, to turn it in place into the output's bytes.</summary>
    public Action<TextBuffer> NewEncoder()
    {
        if (!_isBam)
            return _ => { };
        BamEncoder encoder = _newBamEncoder?.Invoke() ?? throw new InvalidOperationException("The header must be written first.");
        (TextBuffer records, BgzfDeflater deflater) = (new(), new());
        return text =>
        {
            records.Clear();
            encoder.Encode(text.Written, records);
            text.Clear();
            deflater.Deflate(records.Written, text);
        };
    }

    public void Write(TextBuffer encoded) => _sink.Write(encoded.Written);

    public void Commit()
    {
        // Written only now, so that whoever reads a failed run from a pipe sees that it is truncated.
        if (_isBam)
            _sink.Write(BgzfDeflater.EndBlock);
        _sink.Commit();
    }

    public void Dispose() => _sink.Dispose();
}
