using Blend.Files;
using Blend.Pipeline;

namespace Blend.Compression;

/// <summary>The content of a gzip or zstd file, decompressed ahead of its reader on threads of its own.</summary>
internal sealed class DecompressedSource : IKeptChunkSource
{
    // Twelve threads inflate several gigabytes a second, and more would only take memory.
    private const int MostThreads = 12;

    // About what a thread inflates at a time.
    private const int BytesAheadPerThread = 4 << 20;

    private readonly ChunkQueue _queue;
    private readonly InputBuffer _input;
    private readonly IGzipCourse? _course;

    // What has not been claimed yet of the queue's last chunk.
    private ArraySegment<byte> _unclaimed;

    /// <summary>Starts to decompress <paramref name="input"/>, which it owns. With a course, that must be gzip.</summary>
    public DecompressedSource(InputBuffer input, int threads, IGzipCourse? course = null)
    {
        threads = Math.Min(threads, MostThreads);
        (_input, _queue, _course) = (input, new ChunkQueue(threads * BytesAheadPerThread), course);
        new Thread(() => Produce(threads)) { IsBackground = true, Name = "blend inflate" }.Start();
    }

    /// <summary>Whether the input was BGZF without its end-of-file block. Valid once the last chunk is taken.</summary>
    public bool LacksEndBlock { get; private set; }

    public static bool Recognises(ReadOnlySpan<byte> start) => start.StartsWith(Gzip.Magic) || ZstdFrames.Recognises(start);

    public ArraySegment<byte> NextChunk() => _course?.Take(_queue) ?? _queue.Take();

    public void Claim(KeptChunk chunk)
    {
        if (_unclaimed.Count == 0)
        {
            _unclaimed = NextChunk();
            _queue.Keep();
        }
        int count = Math.Min(_unclaimed.Count, KeptChunk.MostBytes);
        (chunk.Bytes, _unclaimed) = (_unclaimed[..count], _unclaimed[count..]);
        // The last piece of a buffer gives it back.
        chunk.Buffer = count > 0 && _unclaimed.Count == 0 ? _unclaimed.Array : null;
    }

    // A piece is whole when it is claimed.
    public void Load(KeptChunk chunk)
    {
    }

    public void Release(KeptChunk chunk)
    {
        if (chunk.Buffer is { } buffer)
            _queue.Recycle(buffer);
    }

    // The thread is not awaited, since it may be blocked on a pipe. It ends at its next read or hand-over.
    public void Dispose()
    {
        _queue.Abandon();
        _input.Dispose();
    }

    private void Produce(int threads)
    {
        try
        {
            if (_course is not null)
            {
                new GzipInflater(_input, _queue, threads, _course).Run();
            }
            else if (ZstdFrames.Recognises(_input.Peek(1)))
            {
                new ZstdDecoder(_input, _queue).Run(threads);
            }
            else
            {
                LacksEndBlock = !BgzfInflater.InflateBlocks(_input, _queue, threads);
                if (!_input.Peek(1).IsEmpty)
                    new GzipInflater(_input, _queue, threads).Run();
            }
            _queue.Complete();
        }
        catch (Exception fault)
        {
            _queue.Complete(fault);
        }
    }
}
