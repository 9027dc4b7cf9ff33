using System.Buffers.Binary;
using System.Runtime.InteropServices;
using Blend.Files;
using Blend.Platform;

namespace Blend.Sketches.Identity;

/// <summary>
/// Writes bytes in blocks, each a 32-bit length, the bytes, and a CRC-32C. A checksum covers the lengths and bytes of all blocks so
/// far, so a block that is lost or moved shows as well as one that is changed.
/// </summary>
internal sealed class CheckedBlockWriter(OutputSink sink)
{
    public const int MostBytes = 1 << 18;

    private readonly byte[] _block = new byte[sizeof(int) + MostBytes + sizeof(uint)];
    private int _length;
    private uint _checksum;

    public void Write(int number) => Write(MemoryMarshal.AsBytes([number]));

    public void Write(ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            if (_length == MostBytes)
                Flush();
            int count = Math.Min(bytes.Length, MostBytes - _length);
            bytes[..count].CopyTo(_block.AsSpan(sizeof(int) + _length));
            bytes = bytes[count..];
            _length += count;
        }
    }

    /// <summary>Ends a block that is not empty.</summary>
    public void Flush()
    {
        int end = sizeof(int) + _length;
        BinaryPrimitives.WriteInt32LittleEndian(_block, _length);
        _checksum = Checksum.Of(_block.AsSpan(0, end), _checksum);
        BinaryPrimitives.WriteUInt32LittleEndian(_block.AsSpan(end), _checksum);
        sink.Write(_block.AsSpan(0, end + sizeof(uint)));
        _length = 0;
    }
}

/// <summary>Reads what <see cref="CheckedBlockWriter"/> wrote, and hands out no byte before its block has passed the check.</summary>
internal sealed class CheckedBlockReader(InputBuffer input)
{
    private readonly byte[] _block = new byte[sizeof(int) + CheckedBlockWriter.MostBytes + sizeof(uint)];
    private int _at, _end;
    private uint _checksum;

    public bool IsAtEnd => _at == _end && input.Peek(1).IsEmpty;

    public int ReadInt()
    {
        Span<int> number = [0];
        Read(number);
        return number[0];
    }

    public void Read<T>(Span<T> items)
        where T : unmanaged
    {
        for (Span<byte> rest = MemoryMarshal.AsBytes(items); !rest.IsEmpty;)
        {
            if (_at == _end)
                NextBlock();
            int count = Math.Min(rest.Length, _end - _at);
            _block.AsSpan(_at, count).CopyTo(rest);
            rest = rest[count..];
            _at += count;
        }
    }

    public void Require(bool holds)
    {
        if (!holds)
            throw new BlendException($"{input.DisplayName}: the saved index is damaged; make it again");
    }

    private void NextBlock()
    {
        Fill(_block.AsSpan(0, sizeof(int)));
        int length = BinaryPrimitives.ReadInt32LittleEndian(_block);
        Require(length is > 0 and <= CheckedBlockWriter.MostBytes);
        (_at, _end) = (sizeof(int), sizeof(int) + length);
        Fill(_block.AsSpan(_at, length + sizeof(uint)));
        _checksum = Checksum.Of(_block.AsSpan(0, _end), _checksum);
        Require(_checksum == BinaryPrimitives.ReadUInt32LittleEndian(_block.AsSpan(_end)));
    }

    private void Fill(Span<byte> bytes)
    {
        if (input.ReadFully(bytes) < bytes.Length)
            throw new BlendException($"{input.DisplayName}: the saved index is cut short; make it again");
    }
}
