using Blend.Compression;
using Blend.Files;
using Blend.Pipeline;
using Blend.Platform;

namespace Blend.Reading;

/// <summary>
/// A shard's own part of a plain or BGZF file, made to read like a whole file. Every shard looks for all the cuts, so that all agree
/// on where they lie and on whether the file can be divided at all.
/// </summary>
/// <remarks>
/// Other gzip needs a <see cref="GzipCutFinder"/> first. Inflating from its middle takes the 32 kB of content before that place, which
/// depend on all earlier content, and its one checksum covers the whole file.
/// </remarks>
internal sealed class FilePart : IDisposable
{
    /// <summary>A smaller part saves less than the search for the cuts costs.</summary>
    public const int SmallestPart = 256 << 10;

    /// <summary>A search starts with enough for two usual reads, and gives up where records are whole contigs.</summary>
    public const int ShortestSearch = 64 << 10, LongestSearch = 16 << 20;

    private readonly FileStream _file;
    private readonly ContentWindow _window;

    // What is still to be read: each is some bytes that were made here, and then a range of the file.
    private readonly List<(ReadOnlyMemory<byte> Made, long Start, long End)> _pieces = [];

    private FilePart(FileStream file) => (_file, _window) = (file, new ContentWindow(file.SafeFileHandle));

    /// <summary>The number of bytes that it gives.</summary>
    public long Length { get; private set; }

    /// <summary>Null if the file is a pipe, is small, or cannot be cut.</summary>
    public static FilePart? Open(string path, Shard shard)
    {
        if (shard.IsWhole || InputFiles.IsStream(path))
            return null;
        var file = (FileStream)InputFiles.Open(path);
        FilePart? chosen = null;
        try
        {
            return chosen = file.Length >= (long)SmallestPart * shard.Count && new FilePart(file) is var part && part.TryChoose(shard)
                ? part
                : null;
        }
        catch (IOException fault)
        {
            throw new BlendException($"cannot read {path}: {Posix.Describe(fault)}", fault);
        }
        finally
        {
            if (chosen is null)
                file.Dispose();
        }
    }

    /// <summary>The stream owns this object.</summary>
    public Stream AsStream() => new PulledStream(Read, owned: this);

    public void Dispose() => _file.Dispose();

    private int Read(Span<byte> bytes)
    {
        for (; _pieces is [var (made, start, end), ..]; _pieces.RemoveAt(0))
        {
            if (!made.IsEmpty)
            {
                int count = Math.Min(made.Length, bytes.Length);
                made.Span[..count].CopyTo(bytes);
                _pieces[0] = (made[count..], start, end);
                return count;
            }
            if (start < end)
            {
                int count = (int)Math.Min(bytes.Length, end - start);
                _file.SafeFileHandle.ReadExactly(bytes[..count], start);
                _pieces[0] = (made, start + count, end);
                return count;
            }
        }
        return 0;
    }

    private bool TryChoose(Shard shard)
    {
        ReadOnlySpan<byte> start = _window.Show(0, BamHeader.Magic.Length);
        bool isBam = start.StartsWith(BamHeader.Magic);
        RecordBorders.Search? search = isBam ? RecordBorders.InBam : RecordBorders.ForText(start);
        if (search is null || (isBam ? Find(0, RecordBorders.AfterBamHeader) : default(FilePlace)) is not { } firstRecord)
            return false;

        List<FilePlace> cuts = [firstRecord];
        while (cuts.Count < shard.Count)
        {
            if (Find(_file.Length / shard.Count * cuts.Count, search) is not { } cut || !cuts[^1].Precedes(cut))
                return false;
            cuts.Add(cut);
        }
        cuts.Add(new FilePlace(_file.Length));

        Add(default, firstRecord);
        Add(cuts[shard.Number - 1], cuts[shard.Number]);
        // The last part ends as the file does, so that a truncated one is noticed.
        if (_window.IsBgzf && shard.Number < shard.Count)
            _pieces.Add((Bgzf.EndBlock.ToArray(), 0, 0));
        Length = _pieces.Sum(piece => piece.Made.Length + piece.End - piece.Start);
        return true;
    }

    private FilePlace? Find(long offset, RecordBorders.Search search)
    {
        for (int length = ShortestSearch; length <= LongestSearch; length *= 4)
        {
            if (search(_window.Show(offset, length)) is >= 0 and int index)
                return _window.PlaceOf(index);
        }
        return null;
    }

    // A block that is cut is replaced by one that holds only the wanted side.
    private void Add(FilePlace from, FilePlace to)
    {
        if (from.Offset == to.Offset)
        {
            _pieces.Add((Rewrite(from.Offset, from.InBlock..to.InBlock), 0, 0));
            return;
        }
        _pieces.Add(from.InBlock == 0 ? (default, from.Offset, to.Offset) : (Rewrite(from.Offset, from.InBlock..), _window.End, to.Offset));
        _pieces.Add((Rewrite(to.Offset, ..to.InBlock), 0, 0));
    }

    private ReadOnlyMemory<byte> Rewrite(long blockOffset, Range kept)
    {
        var blocks = new TextBuffer();
        new BgzfDeflater(level: 0).Deflate(_window.Show(blockOffset, 1)[kept], blocks);
        return blocks.Written.ToArray();
    }
}
