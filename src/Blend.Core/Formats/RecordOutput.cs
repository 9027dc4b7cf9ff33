using Blend.Sequences;

namespace Blend.Formats;

/// <summary>Takes formatted records to the output, in the form that its name asks for.</summary>
internal sealed class RecordOutput(string? path, OutputOptions options) : IDisposable
{
    private readonly OutputSink _sink = OutputSink.Open(path);

    public void WriteHeader(SequenceCatalog catalog, QueryFiles queries, string commandLine)
    {
        if (options.Format != OutputFormat.Sam)
            return;
        var header = new TextBuffer();
        SamHeader.Write(catalog, options.ReadGroup is { } group ? [group.Line] : queries.ReadGroupLines(), commandLine, header);
        Write(header);
    }

    /// <summary>Returns what one worker calls on each batch's text, to turn it in place into the output's bytes.</summary>
    public Action<TextBuffer> NewEncoder() => _ => GC.KeepAlive(_sink);

    public void Write(TextBuffer encoded) => _sink.Write(encoded.Written);

    public void Commit() => _sink.Commit();

    public void Dispose() => _sink.Dispose();
}
