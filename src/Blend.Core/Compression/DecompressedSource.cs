using Blend.Files;
using Blend.Pipeline;

namespace Blend.Compression;

/// <summary>The content of a gzip or zstd file, decompressed ahead of its reader on threads of its own.</summary>
internal sealed class DecompressedSource : IChunkSource
{
    // One parser takes all the output, and more threads than this would only wait for it.
    private const int MostThreads = 12;

    // About what a thread inflates at a time.
    private const int BytesAheadPerThread = 4 << 20;

    private readonly ChunkQueue _queue;
    private readonly InputBuffer _input;

    /// <summary>Starts to decompress <paramref name="input"/>, which it owns.</summary>
    public DecompressedSource(InputBuffer input, int threads)
    {
        threads = Math.Min(threads, MostThreads);
        (_input, _queue) = (input, new ChunkQueue(threads * BytesAheadPerThread));
        new Thread(() => Produce(threads)) { IsBackground = true, Name = "blend inflate" }.Start();
    }

    /// <summary>Whether the input was BGZF without its end-of-file block. Valid once the last chunk is taken.</summary>
    public bool LacksEndBlock { get; private set; }

    public static bool Recognises(ReadOnlySpan<byte> start) => start.StartsWith(Gzip.Magic) || ZstdFrames.Recognises(start);

    public ArraySegment<byte> NextChunk() => _queue.Take();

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
            if (ZstdFrames.Recognises(_input.Peek(1)))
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
