using Blend.Pipeline;
using Blend.Platform;
using Blend.Sam;

namespace Blend.Writing.Sorting;

/// <summary>Neighbours in the sorted order, which one thread gathers and compresses.</summary>
internal sealed class Parcel
{
    /// <summary>Their places in the order.</summary>
    public (long First, long End) Range { get; set; }

    public int ContentLength { get; set; }

    public TextBuffer Blocks { get; } = new();

    /// <summary>What an index needs to know of them, if one is made.</summary>
    public IndexNotes Notes { get; } = new();
}

/// <summary>How sorted records are packed.</summary>
/// <param name="ParcelLength">A parcel ends with the record that brings it to so many bytes.</param>
/// <param name="Level">The level of compression.</param>
/// <param name="Bins">Those of the index, or null if there is none.</param>
/// <param name="Warmer">Hears of the compressed bytes, if there is one.</param>
internal readonly record struct Packing(int ParcelLength, int Level, BamBins? Bins = null, Action<int>? Warmer = null);

/// <summary>The order of the records in some batches. Only their keys are moved; the records are fetched as they are written.</summary>
internal sealed class SortedRecords : IDisposable
{
    // How many records ahead are fetched from memory.
    private const int Prefetched = 8;

    private readonly IReadOnlyList<RecordBatch> _batches;
    private readonly NativeBuffer<SortEntry> _entries;
    private readonly int _threads;

    public SortedRecords(IReadOnlyList<RecordBatch> batches, int threads)
    {
        (_batches, _threads) = (batches, threads);
        long[] firsts = new long[batches.Count + 1];
        for (int batch = 0; batch < batches.Count; batch++)
            firsts[batch + 1] = firsts[batch] + batches[batch].Count;
        using var entries = new NativeBuffer<SortEntry>(firsts[^1]);
        ParallelWork.For(threads, batches.Count, () => batch => List(batch, entries.Slice(firsts[batch], batches[batch].Count)));
        _entries = SampleSort.Sort(entries, threads);
    }

    public long Count => _entries.Length;

    public SortEntry this[long place] => _entries[place];

    /// <summary>The number of records that come before an entry.</summary>
    public long CountBefore(SortEntry entry)
    {
        long low = 0, high = Count;
        while (low < high)
        {
            long middle = (low + high) / 2;
            (low, high) = _entries[middle].CompareTo(entry) < 0 ? (middle + 1, high) : (low, middle);
        }
        return low;
    }

    /// <summary>Compresses a range of the order on all threads, and hands over its parcels in order.</summary>
    /// <returns>Where it stopped. That is before the end if <paramref name="keepsRest"/> holds back a parcel that is not full.</returns>
    public long Pack((long First, long End) range, bool keepsRest, Packing packing, Action<Parcel> take)
    {
        long next = range.First;
        OrderedPipeline.Run(_threads, () => new Parcel(), Deal, () => NewPacker(packing), take);
        return next;

        bool Deal(Parcel parcel)
        {
            long end = next;
            int length = 0;
            while (end < range.End && length < packing.ParcelLength)
                length += _entries[end++].Length;
            if (length == 0 || (keepsRest && length < packing.ParcelLength))
                return false;
            (parcel.Range, parcel.ContentLength, next) = ((next, end), length, end);
            return true;
        }
    }

    public void Dispose() => _entries.Dispose();

    private void List(int batch, Span<SortEntry> entries)
    {
        ReadOnlySpan<byte> bytes = _batches[batch].Bytes;
        for (int i = 0, offset = 0; i < entries.Length; offset += entries[i++].Length)
        {
            var record = BamRecord.At(bytes, offset);
            entries[i] = new SortEntry(SortEntry.KeyOf(record), batch, offset, record.StoredLength);
        }
    }

    private Action<Parcel> NewPacker(Packing packing)
    {
        (TextBuffer records, BamDeflater deflater) = (new(), new(packing.Level));
        return parcel =>
        {
            records.Clear();
            for (long place = parcel.Range.First; place < parcel.Range.End; place++)
            {
                if (place + Prefetched < Count)
                    Prefetch(BytesOf(_entries[place + Prefetched]));
                records.Append(BytesOf(_entries[place]));
            }
            parcel.Blocks.Clear();
            deflater.Deflate(records.Written, parcel.Blocks);
            packing.Warmer?.Invoke(parcel.Blocks.Length);
            if (packing.Bins is { } bins)
                parcel.Notes.Take(records.Written, parcel.Blocks.Written, bins);
        };
    }

    // The processor takes over for a longer record.
    private static void Prefetch(ReadOnlySpan<byte> record)
    {
        const int CacheLine = 64, MostBytes = 512;
        for (int offset = 0; offset < Math.Min(record.Length, MostBytes); offset += CacheLine)
            Simd.Prefetch(in record[offset]);
    }

    private ReadOnlySpan<byte> BytesOf(SortEntry entry) => _batches[entry.Batch].Bytes.Slice(entry.Offset, entry.Length);
}
