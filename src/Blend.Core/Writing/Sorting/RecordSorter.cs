using Blend.Platform;
using Blend.Sam;

namespace Blend.Writing.Sorting;

/// <summary>Some whole BAM records, end to end.</summary>
internal sealed record RecordBatch(SlabPool.Block Block, int Count)
{
    public Span<byte> Bytes => Block.Bytes;
}

/// <param name="Memory">About the most bytes that records and their keys take at once.</param>
/// <param name="Threads">How many threads sort and compress.</param>
/// <param name="FilePrefix">How the path of the temporary file starts, or null for the system's folder.</param>
internal sealed record SortSettings(long Memory, int Threads, string? FilePrefix);

/// <summary>Collects BAM records, and gives them back sorted and compressed. Each time its memory is full, it spills a run.</summary>
internal sealed class RecordSorter(SortSettings settings) : IDisposable
{
    private readonly SlabPool _pool = new(Math.Min(settings.Memory / 8, 4 * NativePages.HugePage));
    private readonly List<RecordBatch> _batches = [];
    private SpilledRuns? _spilled;
    private long _held;

    public long RecordCount { get; private set; }

    /// <summary>Copies records into the sorter's memory, on any thread. They count once they are added.</summary>
    public RecordBatch Copy(ReadOnlySpan<byte> records)
    {
        int count = 0;
        for (int offset = 0; offset < records.Length; count++)
            offset += BamRecord.At(records, offset).StoredLength;
        var batch = new RecordBatch(_pool.Take(records.Length), count);
        records.CopyTo(batch.Bytes);
        return batch;
    }

    /// <summary>Calls come in input order, and never overlap.</summary>
    public void Add(RecordBatch batch)
    {
        _batches.Add(batch);
        RecordCount += batch.Count;
        _held += SortEntry.CostOf(batch.Bytes.Length, batch.Count);
        if (_held >= settings.Memory)
            Spill();
    }

    /// <summary>Hands over all records in order, and returns the number of runs that were spilled.</summary>
    public int Finish(Packing packing, Action<Parcel> take)
    {
        if (_spilled is null)
        {
            using var sorted = new SortedRecords(_batches, settings.Threads);
            sorted.Pack((0, sorted.Count), keepsRest: false, packing, take);
            return 0;
        }
        if (_batches.Count > 0)
            Spill();
        _spilled.Merge(packing, take);
        return _spilled.Count;
    }

    public void Dispose()
    {
        _spilled?.Dispose();
        _pool.Dispose();
    }

    private void Spill()
    {
        using (var run = new SortedRecords(_batches, settings.Threads))
            (_spilled ??= new SpilledRuns(settings, _pool)).Add(run);
        _batches.ForEach(batch => batch.Block.Return());
        _batches.Clear();
        _held = 0;
    }
}
