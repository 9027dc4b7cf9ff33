using Blend.Files;
using Blend.Pipeline;

namespace Blend.Compression;

/// <summary>The content of a gzip or zstd file, decompressed ahead of its reader on a thread of its own.</summary>
internal sealed class DecompressedSource : IChunkSource
{
    // About one batch of reads, so that decompression goes on while the last batch is worked on.
    private const int ChunksAhead = 16;

    private readonly ChunkQueue _queue = new(ChunksAhead);
    private readonly InputBuffer _input;

    /// <summary>Starts to decompress <paramref name="input"/>, which it owns: BGZF on several threads, all else on one.</summary>
    public DecompressedSource(InputBuffer input, int threads)
    {
        _input = input;
        new Thread(() => Produce(threads)) { IsBackground = true, Name = "blend inflate" }.Start();
    }

    /// <summary>Whether the input was BGZF without its end-of-file block. Valid once the last chunk is taken.</summary>
    public bool LacksEndBlock { get; private set; }

    public static bool Recognises(ReadOnlySpan<byte> start) => start.StartsWith(GzipInflater.Magic) || ZstdDecoder.Recognises(start);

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
            if (ZstdDecoder.Recognises(_input.Peek(1)))
            {
                using var decoder = new ZstdDecoder(_input);
                Pump(decoder.Read);
            }
            else
            {
                LacksEndBlock = !BgzfInflater.InflateBlocks(_input, _queue, threads);
                InflateRest();
            }
            _queue.Complete();
        }
        catch (Exception fault)
        {
            _queue.Complete(fault);
        }
    }

    private void InflateRest()
    {
        ReadOnlySpan<byte> ahead = _input.Peek(GzipInflater.Magic.Length);
        if (ahead.IsEmpty)
            return;
        if (!ahead.StartsWith(GzipInflater.Magic) && !GzipInflater.Magic.StartsWith(ahead))
            throw GzipInflater.TrailingGarbage(_input.DisplayName);

        using var inflater = new GzipInflater(_input.Read, _input.DisplayName);
        Pump(inflater.Read);
    }

    private void Pump(Func<Span<byte>, int> read)
    {
        for (bool more = true; more;)
        {
            byte[] buffer = _queue.Rent();
            int length = 0;
            while (more && length < ChunkQueue.ChunkSize)
            {
                int count = read(buffer.AsSpan(length));
                length += count;
                more = count > 0;
            }
            _queue.Add(buffer, length);
        }
    }
}
