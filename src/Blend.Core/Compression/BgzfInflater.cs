using Blend.Compression.Deflate;
using Blend.Files;
using Blend.Pipeline;
using Blend.Platform;

namespace Blend.Compression;

/// <summary>Inflates BGZF on several threads, each of which takes a chunk's worth of blocks at a time.</summary>
internal sealed class BgzfInflater
{
    private readonly InputBuffer _input;
    private readonly Lock _reading = new();
    private bool _atEndMark = true;

    private BgzfInflater(InputBuffer input) => _input = input;

    /// <summary>Inflates blocks into <paramref name="queue"/> until the input ends or goes on with something else.</summary>
    /// <returns>
    /// False if the last block is not the empty one. A writer that dies leaves whole blocks, so only that one proves a file complete.
    /// </returns>
    public static bool InflateBlocks(InputBuffer input, ChunkQueue queue, int threads)
    {
        var inflater = new BgzfInflater(input);
        if (!inflater.PeekBlock().IsEmpty)
            queue.Produce(threads, () => inflater.Work(queue));
        return inflater._atEndMark;
    }

    /// <summary>Whether a file starts with a BGZF block and ends with something other than an empty one. False for a pipe.</summary>
    public static bool IsCutShort(InputBuffer input)
    {
        // The last four bytes of a block are the length of its content. Those of the empty one pass for padding, as does real padding.
        Span<byte> lastInflatedLength = stackalloc byte[sizeof(uint)];
        return input.TryReadEnd(lastInflatedLength) && lastInflatedLength.ContainsAnyExcept(Gzip.Padding)
            && !new BgzfInflater(input).PeekBlock().IsEmpty;
    }

    public static BlendException LacksEnd(string displayName) =>
        new($"{displayName}: the BGZF data is truncated: it lacks its end-of-file block");

    private void Work(ChunkQueue queue)
    {
        var blocks = new TextBuffer();
        Inflater? inflater = null;
        while (Read(queue, blocks, out int length) is { } chunk)
        {
            bool isSound = Bgzf.TryInflate(inflater ??= new Inflater(), blocks.Written, chunk.Buffer.AsSpan(0, length));
            queue.Finish(chunk, 0, length, isSound ? null : () => throw Gzip.Corrupt(_input.DisplayName));
        }
    }

    private Chunk? Read(ChunkQueue queue, TextBuffer blocks, out int length)
    {
        lock (_reading)
        {
            using SerialClock.Scope serial = SerialClock.Enter(SerialStage.Inflating);
            blocks.Clear();
            length = 0;
            while (Math.Max(length, blocks.Length) <= ChunkQueue.UsualSize - Bgzf.LargestBlock && PeekBlock() is { IsEmpty: false } block)
            {
                int contentLength = Bgzf.ContentLength(block);
                length += contentLength >= 0 ? contentLength : throw Gzip.Corrupt(_input.DisplayName);
                blocks.Append(block);
                _input.Skip(block.Length);
                _atEndMark = contentLength == 0;
            }
            return blocks.Length > 0 ? queue.Add(length) : null;
        }
    }

    /// <summary>The block ahead, or nothing if what lies ahead is not BGZF.</summary>
    private ReadOnlySpan<byte> PeekBlock() => PeekExactly(Bgzf.BlockLength(PeekExactly(Bgzf.HeaderLength(_input.Peek(Bgzf.PrefixLength)))));

    private ReadOnlySpan<byte> PeekExactly(int count)
    {
        ReadOnlySpan<byte> ahead = _input.Peek(count);
        return ahead.Length >= count ? ahead[..count] : throw Gzip.Truncated(_input.DisplayName);
    }
}
