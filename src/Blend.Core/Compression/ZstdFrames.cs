using System.Buffers.Binary;
using Blend.Files;
using Blend.Platform;

namespace Blend.Compression;

/// <summary>Parts zstd (RFC 8878) into frames without decoding them, from the lengths that their blocks state.</summary>
internal static class ZstdFrames
{
    private const int MagicLength = 4, BlockHeaderLength = 3, LargestBlock = 128 << 10, CompressedBlock = 2, RunBlock = 1;

    /// <summary>True for a frame, and for the skippable frame with which pzstd starts.</summary>
    public static bool Recognises(ReadOnlySpan<byte> start) => start is [0x28, 0xB5, 0x2F, 0xFD, ..] || IsSkippable(start);

    /// <summary>
    /// Moves the next frame to <paramref name="frames"/>, and returns the most bytes that it can hold. It gives up with -1, and only
    /// a part moved, if that would pass <paramref name="limit"/> or the frame is not whole.
    /// </summary>
    public static int Take(InputBuffer input, TextBuffer frames, int limit)
    {
        ReadOnlySpan<byte> header = input.Peek(2 * MagicLength);
        if (header.Length < 2 * MagicLength || !Recognises(header))
            return -1;
        if (IsSkippable(header))
        {
            uint skipped = BinaryPrimitives.ReadUInt32LittleEndian(header[MagicLength..]);
            return skipped <= limit && TryMove(input, (2 * MagicLength) + (int)skipped, frames) ? 0 : -1;
        }

        // The descriptor tells which of the window's size, a dictionary's number and the content's size follow, and in how many bytes.
        int descriptor = header[MagicLength], isOneSegment = (descriptor >> 5) & 1, checksumLength = descriptor & 4;
        int fields = 1 - isOneSegment + ((1 << (descriptor & 3)) / 2) + (descriptor >> 6 == 0 ? isOneSegment : 1 << (descriptor >> 6));
        int start = frames.Length, content = 0;
        if (!TryMove(input, MagicLength + 1 + fields, frames))
            return -1;
        for (bool isLast = false; !isLast;)
        {
            if (input.Peek(BlockHeaderLength) is not [byte low, byte middle, byte high, ..])
                return -1;
            int kind = (low >> 1) & 3, length = (low | (middle << 8) | (high << 16)) >> 3;
            isLast = (low & 1) != 0;
            content += kind == CompressedBlock ? LargestBlock : length;
            if (Math.Max(content, frames.Length - start) > limit
                || !TryMove(input, BlockHeaderLength + (kind == RunBlock ? 1 : length), frames))
                return -1;
        }
        return TryMove(input, checksumLength, frames) ? content : -1;
    }

    private static bool IsSkippable(ReadOnlySpan<byte> start) => start is [>= 0x50 and <= 0x5F, 0x2A, 0x4D, 0x18, ..];

    private static bool TryMove(InputBuffer input, int count, TextBuffer frames)
    {
        int start = frames.Length, moved = input.ReadFully(frames.Extend(count));
        frames.Truncate(start + moved);
        return moved == count;
    }
}
