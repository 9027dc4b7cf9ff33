using Blend.Platform;

namespace Blend.Writing.Sorting;

/// <summary>Some whole BAM records, end to end, in a <see cref="RecordPool"/>.</summary>
internal sealed record RecordBatch(RecordPool.Slab Slab, long Start, int Length, int Count)
{
    public Span<byte> Bytes => Slab.Bytes.Slice(Start, Length);
}

/// <summary>
/// Memory for the records that wait to be sorted. Batches are cut from slabs, which are large enough for huge pages and go back to the
/// system with their last batch. Thread-safe.
/// </summary>
internal sealed class RecordPool(long memory) : IDisposable
{
    private readonly long _slabLength = Math.Min(memory / 8, 4 * NativePages.HugePage) - NativePages.Padding;
    private readonly HashSet<Slab> _slabs = [];
    private Slab? _open;

    /// <summary>Room for <paramref name="count"/> records, which the caller fills.</summary>
    public RecordBatch Take(int length, int count)
    {
        lock (_slabs)
        {
            if (_open is null || _open.Used + length > _open.Bytes.Length)
                _slabs.Add(_open = new Slab(new NativeBuffer<byte>(Math.Max(length, _slabLength))));
            (_open.Used, _open.Batches) = (_open.Used + length, _open.Batches + 1);
            return new RecordBatch(_open, _open.Used - length, length, count);
        }
    }

    public void Return(RecordBatch batch)
    {
        lock (_slabs)
        {
            if (--batch.Slab.Batches > 0)
                return;
            batch.Slab.Bytes.Dispose();
            _slabs.Remove(batch.Slab);
            _open = _open == batch.Slab ? null : _open;
        }
    }

    public void Dispose()
    {
        foreach (Slab slab in _slabs)
            slab.Bytes.Dispose();
    }

    internal sealed class Slab(NativeBuffer<byte> bytes)
    {
        public NativeBuffer<byte> Bytes => bytes;

        public long Used { get; set; }

        public int Batches { get; set; }
    }
}
