using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Blend.Signal.Formats;

/// <summary>A buffered stretch of a file, for a library that trusts the offsets it finds there.</summary>
/// <remarks>
/// Damaged offsets can lead a parser in a circle. Each turn reads from the file, so this is where it can be stopped: before the
/// stack overflows, which nothing could catch, and before one step has read the whole file several times over.
/// </remarks>
internal sealed class GuardedStream(Stream file, long start, long length) : Stream
{
    private const int BlockLength = 4096, Passes = 4, LeastAllowance = 1 << 20;

    private readonly byte[] _block = new byte[BlockLength];
    private long _blockStart, _blockEnd, _bytesRead;

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => length;

    public override long Position { get; set; }

    public int LastReadLength { get; private set; }

    /// <summary>Call it at the start of each step that is known to make progress.</summary>
    public void RenewAllowance() => _bytesRead = 0;

    public byte[] ReadAt(long position, long count)
    {
        Position = position;
        CheckRoom(count);
        byte[] bytes = new byte[count];
        ReadExactly(bytes);
        return bytes;
    }

    public T ReadAt<T>(long position)
        where T : unmanaged => MemoryMarshal.Read<T>(ReadAt(position, Unsafe.SizeOf<T>()));

    /// <summary>Fills the whole buffer or throws, since these formats never read up to an unknown end.</summary>
    public override int Read(Span<byte> buffer)
    {
        CheckRoom(buffer.Length);
        _bytesRead += buffer.Length;
        if (_bytesRead > (Passes * length) + LeastAllowance || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
            throw new Damage("the file is damaged: its parts refer to each other in a circle");

        if (buffer.Length >= BlockLength)
            Load(buffer);
        else
        {
            if (Position < _blockStart || Position + buffer.Length > _blockEnd)
            {
                (_blockStart, _blockEnd) = (Position, Math.Min(Position + BlockLength, length));
                Load(_block.AsSpan(0, (int)(_blockEnd - _blockStart)));
            }
            _block.AsSpan((int)(Position - _blockStart), buffer.Length).CopyTo(buffer);
        }
        Position += buffer.Length;
        return LastReadLength = buffer.Length;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override long Seek(long offset, SeekOrigin origin) =>
        Position = offset + origin switch { SeekOrigin.Begin => 0, SeekOrigin.Current => Position, _ => length };

    public override void Flush() => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    private void CheckRoom(long count)
    {
        if (Position < 0 || count < 0 || count > Math.Min(length - Position, Array.MaxLength))
            throw new Damage("the file is truncated or damaged: it points past its own end");
    }

    private void Load(Span<byte> buffer)
    {
        file.Position = start + Position;
        file.ReadExactly(buffer);
    }
}
