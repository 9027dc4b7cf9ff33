using Blend.Platform;
using Microsoft.Win32.SafeHandles;

namespace Blend.Files;

/// <summary>A stream's bytes with look-ahead, for which pipes cannot seek. It owns the stream.</summary>
internal sealed class InputBuffer(Stream stream, string displayName) : IKeptChunkSource
{
    // Holds any BGZF block, and stays in the L2 cache between the system's copy and the parser's.
    private const int Capacity = 128 << 10;

    private readonly byte[] _bytes = GC.AllocateUninitializedArray<byte>(Capacity);
    private readonly SafeFileHandle? _file = stream is FileStream { CanSeek: true } file ? file.SafeFileHandle : null;
    private int _start, _end;
    private bool _ended;

    public string DisplayName => displayName;

    /// <summary>The bytes taken from the stream so far, before any decompression.</summary>
    public long BytesRead { get; private set; }

    public bool IsFile => _file is not null;

    /// <summary>0 for a pipe.</summary>
    public long FileLength { get; } = stream is FileStream { CanSeek: true } ? stream.Length : 0;

    public static InputBuffer Open(string path) => new(InputFiles.Open(path), InputFiles.DisplayName(path));

    /// <summary>Shows the bytes ahead: at least <paramref name="count"/>, unless the input ends first.</summary>
    public ReadOnlySpan<byte> Peek(int count)
    {
        if (_end - _start < count)
        {
            _bytes.AsSpan(_start.._end).CopyTo(_bytes);
            (_start, _end) = (0, _end - _start);
            while (_end < count && !_ended)
                _end += ReadStream(_bytes.AsSpan(_end));
        }
        return _bytes.AsSpan(_start.._end);
    }

    /// <summary>Passes over bytes that <see cref="Peek"/> has shown.</summary>
    public void Skip(int count) => _start += count;

    public int Read(Span<byte> destination)
    {
        ReadOnlySpan<byte> ahead = Peek(1);
        int count = Math.Min(ahead.Length, destination.Length);
        ahead[..count].CopyTo(destination);
        Skip(count);
        return count;
    }

    /// <summary>Fills <paramref name="destination"/> unless the input ends first, and returns how much that was.</summary>
    public int ReadFully(Span<byte> destination)
    {
        int length = 0;
        while (length < destination.Length && (_start < _end || !_ended))
        {
            // A large read goes past the buffer.
            Span<byte> rest = destination[length..];
            length += _start == _end && rest.Length >= Capacity / 2 ? ReadStream(rest) : Read(rest);
        }
        return length;
    }

    /// <summary>
    /// Passes over bytes of a file without reading them, so that any thread can get them from <see cref="ReadAt"/>. False for a pipe,
    /// and unless <paramref name="spare"/> more follow.
    /// </summary>
    public bool TryClaim(int count, int spare, out long offset)
    {
        offset = IsFile ? stream.Position - (_end - _start) : 0;
        if (!IsFile || offset + count + spare > FileLength)
            return false;
        BytesRead += count - (_end - _start);
        (stream.Position, _start, _end, _ended) = (offset + count, 0, 0, false);
        return true;
    }

    public void ReadAt(long offset, Span<byte> bytes)
    {
        try
        {
            _file!.ReadExactly(bytes, offset);
        }
        catch (IOException fault)
        {
            throw CannotRead(fault);
        }
    }

    /// <summary>Fills <paramref name="end"/> with a file's last bytes, without moving. False where that cannot be done.</summary>
    public bool TryReadEnd(Span<byte> end)
    {
        try
        {
            return IsFile && stream.Length >= end.Length && RandomAccess.Read(_file!, end, stream.Length - end.Length) == end.Length;
        }
        catch (IOException)
        {
            // Reading in order will meet the same fault, and report it.
            return false;
        }
    }

    public ArraySegment<byte> NextChunk()
    {
        int count = Peek(1).Length;
        Skip(count);
        return new ArraySegment<byte>(_bytes, _start - count, count);
    }

    // A pipe gives what it has. Waiting for more could stall a writer that feeds two pipes of mates in step.
    public void Claim(KeptChunk chunk)
    {
        byte[] buffer = chunk.Buffer ??= GC.AllocateUninitializedArray<byte>(KeptChunk.MostBytes);
        chunk.UnreadOffset = TryClaim(buffer.Length, spare: 0, out long offset) ? offset : null;
        int count = chunk.UnreadOffset is not null ? buffer.Length : _start < _end || _ended ? Read(buffer) : ReadStream(buffer);
        chunk.Bytes = new ArraySegment<byte>(buffer, 0, count);
    }

    public void Load(KeptChunk chunk)
    {
        if (chunk.UnreadOffset is { } offset)
            ReadAt(offset, chunk.Bytes);
    }

    // The chunk keeps its buffer for its next claim.
    public void Release(KeptChunk chunk) => chunk.Bytes = default;

    public void Dispose() => stream.Dispose();

    private int ReadStream(Span<byte> destination)
    {
        try
        {
            int count = stream.Read(destination);
            BytesRead += count;
            _ended = count == 0;
            return count;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw CannotRead(fault);
        }
    }

    private BlendException CannotRead(Exception fault) => new($"cannot read {displayName}: {Posix.Describe(fault)}", fault);
}
