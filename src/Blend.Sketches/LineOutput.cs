using Blend.Platform;
using Blend.Writing;

namespace Blend.Sketches;

/// <summary>Gathers lines of text, and passes them to an output in large blocks.</summary>
/// <param name="path">Null for standard output.</param>
internal sealed class LineOutput(string? path) : IDisposable
{
    private const int BlockBytes = 60_000;

    private readonly RecordOutput _output = new(path, new OutputOptions());

    /// <summary>Where the current line is written.</summary>
    public TextBuffer Text { get; } = new();

    public void EndLine()
    {
        if (Text.Append('\n').Length >= BlockBytes)
            Flush();
    }

    public void Commit()
    {
        Flush();
        _output.Commit();
    }

    public void Dispose() => _output.Dispose();

    private void Flush()
    {
        _output.Write(Text.Written);
        Text.Clear();
    }
}
