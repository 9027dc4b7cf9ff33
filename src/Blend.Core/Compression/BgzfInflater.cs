using System.Buffers.Binary;
using Blend.Files;
using Blend.Pipeline;
using Blend.Platform;

namespace Blend.Compression;

/// <summary>Inflates BGZF in parallel. Its blocks are gzip members that state their size, so they are easy to part.</summary>
internal sealed class BgzfInflater
{
    private const int HeaderLength = 12, TrailerLength = 8, LargestBlock = 1 << 16;
    private const byte Deflate = 8, HasExtraField = 4;

    // One parser takes all the output, and more threads than this would only wait for it.
    private const int MostThreads = 16;

    private readonly InputBuffer _input;
    private bool _atEndMark = true;

    private BgzfInflater(InputBuffer input) => _input = input;

    /// <summary>Inflates blocks into <paramref name="queue"/> until the input ends or goes on with something else.</summary>
    /// <returns>
    /// False if the last block is not the empty one. A writer that dies leaves whole blocks, so only that one proves a file complete.
    /// </returns>
    public static bool InflateBlocks(InputBuffer input, ChunkQueue queue, int threads)
    {
        var inflater = new BgzfInflater(input);
        if (inflater.PeekBlock().IsEmpty)
            return true;
        OrderedPipeline.Run<BlockGroup>(
            Math.Min(threads, MostThreads),
            () => new BlockGroup(),
            inflater.ReadGroup,
            () => group => group.Inflate(queue.Rent(), input.DisplayName),
            group => queue.Add(group.Inflated, group.InflatedLength));
        return inflater._atEndMark;
    }

    /// <summary>Whether a file starts with a BGZF block and ends with something other than an empty one. False for a pipe.</summary>
    public static bool IsCutShort(InputBuffer input)
    {
        Span<byte> lastInflatedLength = stackalloc byte[sizeof(uint)];
        return input.TryReadEnd(lastInflatedLength) && lastInflatedLength.ContainsAnyExcept((byte)0)
            && !new BgzfInflater(input).PeekBlock().IsEmpty;
    }

    public static BlendException LacksEnd(string displayName) =>
        new($"{displayName}: the BGZF data is truncated: it lacks its end-of-file block");

    private bool ReadGroup(BlockGroup group)
    {
        group.Clear();
        while (group.HasRoom && PeekBlock() is { IsEmpty: false } block)
        {
            uint inflatedLength = BinaryPrimitives.ReadUInt32LittleEndian(block[^4..]);
            if (inflatedLength > LargestBlock)
                throw GzipInflater.Corrupt(_input.DisplayName);
            group.Add(block, (int)inflatedLength);
            _input.Skip(block.Length);
            _atEndMark = inflatedLength == 0;
        }
        return !group.IsEmpty;
    }

    /// <summary>The block ahead, or nothing if what lies ahead is not BGZF.</summary>
    private ReadOnlySpan<byte> PeekBlock()
    {
        ReadOnlySpan<byte> header = _input.Peek(HeaderLength);
        if (header.Length < HeaderLength || !header.StartsWith(GzipInflater.Magic) || header[2] != Deflate
            || (header[3] & HasExtraField) == 0)
            return [];

        int dataStart = HeaderLength + BinaryPrimitives.ReadUInt16LittleEndian(header[(HeaderLength - 2)..]);
        int length = StatedLength(PeekExactly(dataStart)[HeaderLength..]);
        if (length == 0)
            return [];
        return length >= dataStart + TrailerLength ? PeekExactly(length) : throw GzipInflater.Corrupt(_input.DisplayName);
    }

    private ReadOnlySpan<byte> PeekExactly(int count)
    {
        ReadOnlySpan<byte> ahead = _input.Peek(count);
        return ahead.Length >= count ? ahead[..count] : throw GzipInflater.Truncated(_input.DisplayName);
    }

    /// <summary>The block length in a gzip extra field, or 0. Each subfield is two letters, a 16-bit length and data.</summary>
    private static int StatedLength(ReadOnlySpan<byte> extra)
    {
        while (extra.Length >= 6)
        {
            int dataLength = BinaryPrimitives.ReadUInt16LittleEndian(extra[2..]);
            if (extra.StartsWith("BC"u8) && dataLength == 2)
                return BinaryPrimitives.ReadUInt16LittleEndian(extra[4..]) + 1;
            extra = extra[Math.Min(4 + dataLength, extra.Length)..];
        }
        return 0;
    }

    /// <summary>Neighbouring blocks that inflate to at most one chunk.</summary>
    private sealed class BlockGroup
    {
        private readonly TextBuffer _compressed = new();
        private int _position;

        public byte[] Inflated { get; private set; } = [];

        public int InflatedLength { get; private set; }

        public bool IsEmpty => _compressed.Length == 0;

        public bool HasRoom => Math.Max(InflatedLength, _compressed.Length) <= ChunkQueue.ChunkSize - LargestBlock;

        public void Clear()
        {
            _compressed.Clear();
            (_position, InflatedLength) = (0, 0);
        }

        public void Add(ReadOnlySpan<byte> block, int inflatedLength)
        {
            _compressed.Append(block);
            InflatedLength += inflatedLength;
        }

        public void Inflate(byte[] buffer, string displayName)
        {
            Inflated = buffer;
            using var inflater = new GzipInflater(ReadCompressed, displayName);
            int length = 0;
            try
            {
                while (length <= InflatedLength && inflater.Read(buffer.AsSpan(length)) is > 0 and int count)
                    length += count;
            }
            catch (BlendException fault)
            {
                // The blocks were read whole, so whatever looks like a wrong end is damage inside one.
                throw GzipInflater.Corrupt(displayName, fault);
            }
            if (length != InflatedLength)
                throw GzipInflater.Corrupt(displayName);
        }

        private int ReadCompressed(Span<byte> destination)
        {
            int count = Math.Min(destination.Length, _compressed.Length - _position);
            _compressed.Written.Slice(_position, count).CopyTo(destination);
            _position += count;
            return count;
        }
    }
}
