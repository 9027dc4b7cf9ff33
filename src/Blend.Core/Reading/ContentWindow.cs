using Blend.Compression;
using Blend.Compression.Deflate;
using Blend.Platform;
using Microsoft.Win32.SafeHandles;

namespace Blend.Reading;

/// <summary>A place in the content of a file.</summary>
/// <param name="Offset">A byte of the file. In BGZF, a block starts there.</param>
/// <param name="InBlock">How far into that block's content the place lies.</param>
internal readonly record struct FilePlace(long Offset, int InBlock = 0)
{
    public bool Precedes(FilePlace other) => (Offset, InBlock).CompareTo((other.Offset, other.InBlock)) < 0;
}

/// <summary>Shows the content of a plain or BGZF file from any point on, without reading what comes before.</summary>
internal sealed class ContentWindow
{
    private readonly SafeFileHandle _file;
    private readonly Inflater _inflater = new();
    private readonly TextBuffer _stored = new(), _content = new();
    private readonly List<(long Offset, int ContentStart)> _blocks = [];
    private long _start;

    public ContentWindow(SafeFileHandle file)
    {
        _file = file;
        IsBgzf = Bgzf.BlockLength(Read(0, Bgzf.LargestBlock, _stored)) > 0;
    }

    public bool IsBgzf { get; }

    /// <summary>In BGZF, the offset that follows the last block shown.</summary>
    public long End { get; private set; }

    /// <summary>About <paramref name="length"/> bytes, from the offset or the first block after it. Valid until the next call.</summary>
    public ReadOnlySpan<byte> Show(long offset, int length)
    {
        _start = offset;
        if (!IsBgzf)
            return Read(offset, length, _content);

        ReadOnlySpan<byte> stored = Read(offset, length + (2 * Bgzf.LargestBlock), _stored);
        _content.Clear();
        _blocks.Clear();
        for (int at = 0; at < stored.Length && _content.Length < length;)
        {
            // Bytes that only look like the start of a block will not have its checksum.
            int blockLength = Bgzf.BlockLength(stored[at..]), contentStart = _content.Length;
            if (blockLength > 0 && blockLength <= stored.Length - at && TryAppend(stored.Slice(at, blockLength)))
            {
                _blocks.Add((offset + at, contentStart));
                End = offset + (at += blockLength);
                continue;
            }
            _content.Truncate(contentStart);
            at = _blocks.Count == 0 ? at + 1 : stored.Length;
        }
        return _content.Written;
    }

    /// <summary>Where one of the bytes shown lies.</summary>
    public FilePlace PlaceOf(int index) => IsBgzf && _blocks.FindLast(block => block.ContentStart <= index) is var (offset, contentStart)
        ? new FilePlace(offset, index - contentStart)
        : new FilePlace(_start + index);

    private bool TryAppend(ReadOnlySpan<byte> block) =>
        Bgzf.ContentLength(block) is >= 0 and int length && Bgzf.TryInflate(_inflater, block, _content.Extend(length));

    private ReadOnlySpan<byte> Read(long offset, int length, TextBuffer bytes)
    {
        bytes.Clear();
        Span<byte> room = bytes.Extend((int)Math.Clamp(RandomAccess.GetLength(_file) - offset, 0, length));
        _file.ReadExactly(room, offset);
        return room;
    }
}
