using System.Buffers;
using System.Runtime.InteropServices;
using Apache.Arrow;
using Apache.Arrow.Ipc;
using Apache.Arrow.Memory;

namespace Blend.Signal.Formats;

/// <summary>One of the Arrow files inside a POD5 file, read from front to back.</summary>
internal sealed class ArrowTable : IDisposable
{
    // Writers pad the magic to their own alignment: 8 bytes in Arrow's C++ library, and 64 in its Rust one.
    private const int MagicLength = 6, LeastAlignment = 8, MostAlignment = 64;

    private readonly Queue<long> _bodyStarts = [];
    private readonly GuardedStream _stream;
    private readonly ArrowStreamReader _reader;
    private long _bodyStart;

    /// <summary>With <paramref name="reuseMemory"/>, which suits no table with dictionaries, each batch overwrites the last.</summary>
    public ArrowTable(GuardedStream stream, bool reuseMemory = false)
    {
        _stream = stream;
        long first = FirstMessage();
        WalkMessages(first);
        stream.Position = first;
        _reader = new ArrowStreamReader(stream, new ArrayAllocator(reuseMemory, stream.Length), leaveOpen: true);
    }

    public static T Column<T>(IArrowRecord rows, string name)
        where T : class, IArrowArray =>
        Find(rows, name) is T column && column.Length == rows.Length
            ? column
            : throw new Damage($"the POD5 column {name} is missing or damaged");

    public static IArrowArray? Find(IArrowRecord rows, string name) =>
        rows.Schema.GetFieldIndex(name, StringComparer.Ordinal) is >= 0 and int index ? rows.Column(index) : null;

    public RecordBatch? Next()
    {
        _stream.RenewAllowance();
        return _bodyStarts.TryDequeue(out _bodyStart) ? _reader.ReadNextRecordBatch() ?? throw FlatTable.Damaged() : null;
    }

    /// <summary>Where a buffer of the latest batch lies in the table's stream.</summary>
    public long PositionOf(ArrowBuffer buffer) =>
        MemoryMarshal.TryGetArray(buffer.Memory, out ArraySegment<byte> segment)
            ? _bodyStart + segment.Offset
            : throw new InvalidOperationException("Arrow did not use the allocator's memory.");

    public void Dispose() => _reader.Dispose();

    private long FirstMessage()
    {
        if (!_stream.ReadAt(0, MagicLength).AsSpan().SequenceEqual("ARROW1"u8))
            throw new Damage("a POD5 table does not start as an Arrow file");
        long position = LeastAlignment;
        while (position < MostAlignment && _stream.ReadAt<long>(position) == 0)
            position += LeastAlignment;
        return position;
    }

    // Arrow allocates whatever a message claims to need, and takes a zeroed length for the table's end. So first prove that
    // the messages tile the space up to the footer.
    private void WalkMessages(long position)
    {
        long footerEnd = _stream.Length - MagicLength - sizeof(int), end = footerEnd - _stream.ReadAt<int>(footerEnd);
        while (position < end && _stream.ReadAt<int>(position) == -1)
        {
            int length = _stream.ReadAt<int>(position + sizeof(int));
            position += 2 * sizeof(int);
            if (length == 0)
                break;
            var message = ArrowMessage.Check(_stream.ReadAt(position, length), end - position);
            position += length;
            if (message.IsRecordBatch)
                _bodyStarts.Enqueue(position);
            position += message.BodyLength;
        }
        if (position != end || end > footerEnd)
            throw new Damage("a POD5 table's parts do not add up to its length");
    }

    private sealed class ArrayAllocator(bool reuse, long tableLength) : MemoryAllocator
    {
        private byte[] _bytes = [];

        protected override IMemoryOwner<byte> AllocateInternal(int length, out int bytesAllocated)
        {
            // Joining the parts of a dictionary may round its buffers up.
            if (length > 2 * tableLength)
                throw FlatTable.Damaged();
            if (!reuse || _bytes.Length < length)
                _bytes = new byte[reuse ? Math.Min(length + (length / 2L), System.Array.MaxLength) : length];
            bytesAllocated = length;
            return new Owner(_bytes.AsMemory(0, length));
        }

        private sealed class Owner(Memory<byte> memory) : IMemoryOwner<byte>
        {
            public Memory<byte> Memory => memory;

            public void Dispose()
            {
            }
        }
    }
}
