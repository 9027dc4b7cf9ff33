using System.Buffers;
using Blend.Files;
using Blend.Pipeline;
using Blend.Platform;
using ZstdSharp;
using ZstdSharp.Unsafe;

namespace Blend.Compression;

/// <summary>
/// Decompresses zstd to the end of its input. Frames do not depend on each other, so threads take whole ones, as pzstd and the
/// seekable format write them. A frame that is too large to hold is streamed by one thread.
/// </summary>
internal sealed class ZstdDecoder(InputBuffer input, ChunkQueue queue)
{
    // Genomes are often packed with --long=31, which the library refuses unless told otherwise.
    private const int LargestWindowBits = 31;

    // pzstd's frames hold 8 MB at its usual level.
    private const int LargestHeldFrame = 16 << 20;

    private readonly Lock _reading = new();
    private bool _hasFailed;

    public void Run(int threads) => queue.Produce(threads, Work);

    private void Work()
    {
        var frames = new TextBuffer();
        using var decompressor = new Decompressor();
        decompressor.SetParameter(ZSTD_dParameter.ZSTD_d_windowLogMax, LargestWindowBits);
        while (Read(frames, decompressor) is { } chunk)
        {
            bool isSound = TryUnwrap(decompressor, frames.Written, chunk.Buffer, out int length);
            queue.Finish(chunk, 0, length, isSound ? null : () => throw Fault("corrupt"));
        }
    }

    private Chunk? Read(TextBuffer frames, Decompressor decompressor)
    {
        lock (_reading)
        {
            using SerialClock.Scope serial = SerialClock.Enter(SerialStage.Inflating);
            while (!_hasFailed && HasFrame())
            {
                frames.Clear();
                int room = 0, most = 0;
                while (most >= 0 && Math.Max(room, frames.Length) < ChunkQueue.UsualSize && HasFrame())
                    room += most = ZstdFrames.Take(input, frames, LargestHeldFrame);
                if (most >= 0)
                    return queue.Add(room);
                // After a fault, no other thread may go on from the middle of a frame.
                _hasFailed = true;
                Stream(frames.Written, decompressor);
                _hasFailed = false;
            }
            return null;
        }
    }

    // Passes over the same padding as gzip may have.
    private bool HasFrame()
    {
        while (input.Peek(1) is [byte next, ..] && Gzip.Padding.Contains(next))
            input.Skip(1);
        return !input.Peek(1).IsEmpty;
    }

    /// <summary>Decompresses what was already taken from the input, and then the input up to the end of a frame.</summary>
    private void Stream(ReadOnlySpan<byte> taken, Decompressor decompressor)
    {
        OperationStatus status = OperationStatus.NeedMoreData;
        while (status != OperationStatus.Done || !taken.IsEmpty)
        {
            Chunk chunk = queue.Add(ChunkQueue.UsualSize);
            int length = 0;
            do
            {
                ReadOnlySpan<byte> ahead = taken.IsEmpty ? input.Peek(1) : taken;
                status = decompressor.UnwrapStream(ahead, chunk.Buffer.AsSpan(length), out int consumed, out int written);
                if (status == OperationStatus.InvalidData || (ahead.IsEmpty && written == 0 && status != OperationStatus.Done))
                    throw Fault(status == OperationStatus.InvalidData ? "corrupt" : "truncated");
                if (taken.IsEmpty)
                    input.Skip(consumed);
                else
                    taken = taken[consumed..];
                length += written;
            }
            while (length < chunk.Buffer.Length && (status != OperationStatus.Done || !taken.IsEmpty));
            queue.Finish(chunk, 0, length);
        }
    }

    private static bool TryUnwrap(Decompressor decompressor, ReadOnlySpan<byte> frames, Span<byte> room, out int length)
    {
        try
        {
            return decompressor.TryUnwrap(frames, room, out length);
        }
        catch (ZstdException)
        {
            length = 0;
            return false;
        }
    }

    private BlendException Fault(string state) => new($"{input.DisplayName}: the zstd data is {state}");
}
