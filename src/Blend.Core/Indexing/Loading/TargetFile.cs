using Blend.Files;
using Blend.Indexing.Files;
using Blend.Reading;

namespace Blend.Indexing.Loading;

/// <summary>An open target, told by its first bytes to be sequences, a saved index or a minimap2 index. It may be a pipe.</summary>
internal sealed class TargetFile : IDisposable
{
    // Null for a stream that has no path.
    private readonly string? _path;
    private readonly InputBuffer _input;

    public TargetFile(string path)
    {
        _path = path;
        _input = InputBuffer.Open(path);
    }

    /// <summary>Takes over a stream of sequences.</summary>
    public TargetFile(Stream sequences, string displayName) => _input = new InputBuffer(sequences, displayName);

    public string DisplayName => _input.DisplayName;

    public bool IsSavedIndex => StartsWith(IndexHeader.Magic);

    public bool IsMinimapIndex => StartsWith(MmiSequences.Magic);

    /// <summary>Maps a saved index into memory, or with <paramref name="preloads"/> reads all of it in order.</summary>
    public IndexContents OpenIndex(int threads, bool preloads = false) => IndexReader.Open(preloads ? null : _path, _input, threads);

    /// <summary>The sequences of anything but a saved index. The reader is valid while this object is.</summary>
    public SequenceReader OpenSequences(int threads)
    {
        if (IsMinimapIndex)
            return new SequenceReader(PulledStream.Of(new MmiSequences(_input).Text()), DisplayName, threads);
        // Only a pipe needs to be read through the buffer that holds its first bytes.
        return _path is null || InputFiles.IsStream(_path)
            ? new SequenceReader(new PulledStream(_input.Read), DisplayName, threads)
            : SequenceReader.Open(_path, threads);
    }

    public void Dispose() => _input.Dispose();

    private bool StartsWith(ReadOnlySpan<byte> magic) => _input.Peek(magic.Length).StartsWith(magic);
}
