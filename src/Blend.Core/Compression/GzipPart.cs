using Blend.Pipeline;

namespace Blend.Compression;

/// <summary>All that an inflater must know to start in the middle of a gzip file.</summary>
/// <param name="Bit">Where in the file a block starts.</param>
/// <param name="Window">The 32 kB of content before it.</param>
/// <param name="Sum">That of the member's content before it.</param>
internal sealed record GzipRestart(long Bit, byte[] Window, ContentSum Sum);

/// <summary>A place in the content of a gzip file, <paramref name="Distance"/> bytes after a restart.</summary>
internal sealed record GzipCut(GzipRestart Restart, int Distance);

/// <summary>For a reader that starts in the middle of a gzip file, or that wants to learn how it could.</summary>
internal interface IGzipCourse
{
    /// <summary>Null for the start of the file. The input must stand at the byte that holds this bit.</summary>
    GzipRestart? Start { get; }

    /// <summary>Bits of the file, ascending. For each, the first block that starts there or later is reported.</summary>
    IEnumerable<long> Marks { get; }

    /// <summary>Hears of such a block, on the reader's thread, when all content before it has been taken.</summary>
    void Reach(GzipRestart restart);

    /// <summary>The next of the queue's content that the reader is to see.</summary>
    ArraySegment<byte> Take(ChunkQueue queue);
}

/// <summary>
/// The content between two cuts of a gzip file; null stands for its start or its end. The cuts are not trusted. A part must arrive at the
/// next one's restart with just the window and the sum that it states, so parts that all succeed have done, between them, exactly what one
/// inflater would, and have checked every member's CRC.
/// </summary>
internal sealed class GzipPart(GzipCut? from, GzipCut? to, string displayName) : IGzipCourse
{
    private int _toSkip = from?.Distance ?? 0;

    // Known once the last restart is reached.
    private int? _left;

    public GzipRestart? Start => from?.Restart;

    public IEnumerable<long> Marks => to is null ? [] : [to.Restart.Bit];

    /// <summary>The byte of the file at which the inflating starts.</summary>
    public long FirstByte => (Start?.Bit ?? 0) >> 3;

    /// <summary>About how many bytes of a file of this length the part takes.</summary>
    public long LengthIn(long fileLength) => ((to?.Restart.Bit >> 3) ?? fileLength) - FirstByte;

    public void Reach(GzipRestart restart)
    {
        GzipRestart stated = to!.Restart;
        if (restart.Bit != stated.Bit || restart.Sum != stated.Sum || !restart.Window.AsSpan().SequenceEqual(stated.Window) || _toSkip > 0)
            throw Mismatch();
        _left = to.Distance;
    }

    public ArraySegment<byte> Take(ChunkQueue queue)
    {
        while (_left != 0)
        {
            ArraySegment<byte> chunk = queue.Take();
            if (chunk.Count == 0)
                return to is null && _toSkip == 0 ? chunk : throw Mismatch();
            int skipped = Math.Min(_toSkip, chunk.Count), taken = Math.Min(_left ?? int.MaxValue, chunk.Count - skipped);
            (_toSkip, _left) = (_toSkip - skipped, _left - taken);
            if (taken > 0)
                return chunk.Slice(skipped, taken);
        }
        queue.Abandon();
        return ArraySegment<byte>.Empty;
    }

    private BlendException Mismatch() => new($"{displayName}: the gzip data is corrupt, or has changed since its cuts were made");
}
