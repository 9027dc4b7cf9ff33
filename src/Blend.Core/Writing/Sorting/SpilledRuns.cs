using Blend.Compression;
using Blend.Compression.Deflate;
using Blend.Pipeline;
using Blend.Platform;

namespace Blend.Writing.Sorting;

/// <summary>
/// Sorted runs of records in a temporary file, and their merging. A run is stored as small pieces whose first and last keys are known.
/// The merge loads the pieces with the lowest first keys until memory is full, sorts their records on all threads, and writes those that
/// no other piece can precede. Unlike a merge through a heap, that keeps all threads busy. One file holds all the runs.
/// </summary>
internal sealed class SpilledRuns(SortSettings settings, SlabPool pool) : IDisposable
{
    // Each round loads one piece of each run again, so a run has thousands. Yet a piece must be large enough to compress well.
    private readonly int _pieceLength = (int)Math.Clamp(settings.Memory / 4096, 16 << 10, 256 << 10);
    private readonly TemporaryFile _file = new(settings.FilePrefix);

    // Run after run, so that the pieces' numbers put records of one key in input order.
    private readonly List<Piece> _pieces = [];

    public int Count { get; private set; }

    public void Add(SortedRecords run)
    {
        run.Pack((0, run.Count), keepsRest: false, new Packing(_pieceLength, Level: 1), parcel =>
        {
            (long first, long end) = parcel.Range;
            _pieces.Add(new Piece(
                run[first].Key, run[end - 1].Key, _file.Length, parcel.Blocks.Length, parcel.ContentLength, (int)(end - first)));
            _file.Append(parcel.Blocks.Written);
        });
        Count++;
    }

    /// <summary>Hands over the same parcels as one sort of all the records would.</summary>
    public void Merge(Packing packing, Action<Parcel> take)
    {
        _file.Flush();
        var waiting = new Queue<int>(Enumerable.Range(0, _pieces.Count).OrderBy(number => _pieces[number].FirstKey));
        List<int> loaded = [];
        // The first record that is not yet written. Its batch is the number of its piece.
        SortEntry next = default;
        while (waiting.Count > 0)
        {
            // With very many runs, the unfinished pieces alone would fill the memory, and a round must still get somewhere.
            long held = loaded.Sum(CostOf), limit = Math.Max(settings.Memory, 2 * held);
            for (; held < limit && waiting.TryDequeue(out int number); held += CostOf(number))
                loaded.Add(number);
            loaded.Sort();
            SortEntry? bound = waiting.TryPeek(out int first) ? new SortEntry(_pieces[first].FirstKey, first) : null;
            next = WriteRound(loaded, next, bound, packing, take);
            loaded.RemoveAll(number => new SortEntry(_pieces[number].LastKey, number, int.MaxValue).CompareTo(next) < 0);
        }
    }

    public void Dispose() => _file.Dispose();

    /// <summary>Writes whole parcels from <paramref name="from"/> on and before a bound, and returns where to go on.</summary>
    private SortEntry WriteRound(List<int> numbers, SortEntry from, SortEntry? bound, Packing packing, Action<Parcel> take)
    {
        RecordBatch[] batches = Load(numbers);
        using var sorted = new SortedRecords(batches, settings.Threads);
        long end = bound is { } unloaded ? CountBefore(unloaded) : sorted.Count;
        long stop = sorted.Pack((CountBefore(from), end), keepsRest: bound is not null, packing, take);
        Array.ForEach(batches, batch => batch.Block.Return());
        return stop < end ? sorted[stop] with { Batch = numbers[sorted[stop].Batch] } : bound ?? default;

        // The sorter numbers only the loaded pieces.
        long CountBefore(SortEntry entry) => sorted.CountBefore(numbers.BinarySearch(entry.Batch) is var batch && batch >= 0
            ? entry with { Batch = batch }
            : new SortEntry(entry.Key, ~batch));
    }

    private RecordBatch[] Load(List<int> numbers)
    {
        var batches = new RecordBatch[numbers.Count];
        ParallelWork.For(settings.Threads, batches.Length, () =>
        {
            (Inflater inflater, Scratch<byte> room) = (new(), default);
            return batch =>
            {
                Piece piece = _pieces[numbers[batch]];
                Span<byte> blocks = room.Take(piece.StoredLength);
                _file.Read(piece.Offset, blocks);
                batches[batch] = new RecordBatch(pool.Take(piece.ContentLength), piece.Records);
                if (!Bgzf.TryInflate(inflater, blocks, batches[batch].Bytes))
                    throw _file.Failure("it does not hold what was written to it");
            };
        });
        return batches;
    }

    private long CostOf(int number) => SortEntry.CostOf(_pieces[number].ContentLength, _pieces[number].Records);

    private readonly record struct Piece(ulong FirstKey, ulong LastKey, long Offset, int StoredLength, int ContentLength, int Records);
}
