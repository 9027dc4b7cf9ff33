namespace Blend.Files;

/// <summary>A read-only stream of whatever a function gives, which returns 0 at the end.</summary>
internal sealed class PulledStream(Func<Span<byte>, int> read, IDisposable? owned = null) : Stream
{
    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    /// <summary>The bytes of some pieces, each of which need last only until the next is asked for.</summary>
    public static PulledStream Of(IEnumerable<ReadOnlyMemory<byte>> pieces)
    {
        IEnumerator<ReadOnlyMemory<byte>> next = pieces.GetEnumerator();
        ReadOnlyMemory<byte> unread = default;
        return new PulledStream(Take, owned: next);

        int Take(Span<byte> buffer)
        {
            while (unread.IsEmpty && next.MoveNext())
                unread = next.Current;
            int count = Math.Min(buffer.Length, unread.Length);
            unread.Span[..count].CopyTo(buffer);
            unread = unread[count..];
            return count;
        }
    }

    public override int Read(Span<byte> buffer) => read(buffer);

    public override int Read(byte[] buffer, int offset, int count) => read(buffer.AsSpan(offset, count));

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        owned?.Dispose();
        base.Dispose(disposing);
    }
}
