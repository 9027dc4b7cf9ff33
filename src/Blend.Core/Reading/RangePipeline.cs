using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using Blend.Pipeline;
using Blend.Sequences;

namespace Blend.Reading;

/// <summary>Appends the results for a range of a record's letters. It may look at the letters around the range.</summary>
internal delegate void RangeWork<T>(ReadOnlySpan<byte> letters, int from, int to, List<T> results);

/// <summary>The same, for work that needs to know where the record starts among all records laid end to end.</summary>
internal delegate void PlacedRangeWork<T>(ReadOnlySpan<byte> letters, long recordStart, int from, int to, List<T> results);

/// <summary>Receives one range's results. Calls come in input order and never overlap.</summary>
internal delegate void RangeResults<T>(SequenceRecord record, ReadOnlySpan<T> results, bool endsRecord);

/// <summary>
/// Works through records in ranges, so that threads share a chromosome as they share reads. A record is cut at every
/// multiple of <paramref name="stride"/> and nowhere else, which keeps the results independent of the batching.
/// </summary>
internal sealed class RangePipeline<T>(int threads, int stride, Shard shard)
{
    private const int PieceBases = 250_000;

    private readonly ConcurrentStack<SequenceBatch> _idleBatches = new();
    private SequenceBatch? _batch, _idleLarge;
    private bool _hasLargeBuffer;
    private int _record, _position;
    private long _recordStart;

    // Runs on from file to file, so that shards get even shares of many small files too.
    private long _recordsDealt;

    /// <summary>If set, the workers also pack the bases, which are appended here. The stride must be a multiple of four.</summary>
    public PackedSequences? PacksInto { get; init; }

    public void Run(SequenceReader reader, Func<RangeWork<T>> newWorker, RangeResults<T> take) => RunPlaced(reader, () =>
    {
        RangeWork<T> work = newWorker();
        return (letters, _, from, to, results) => work(letters, from, to, results);
    }, take);

    public void RunPlaced(SequenceReader reader, Func<PlacedRangeWork<T>> newWorker, RangeResults<T> take)
    {
        OrderedPipeline.Run(threads, () => new Piece(), piece => Deal(reader, piece), NewWorker, piece => Hand(piece, take));
        while (_idleBatches.TryPop(out SequenceBatch? batch))
            batch.Dispose();
        Interlocked.Exchange(ref _idleLarge, null)?.Dispose();

        Action<Piece> NewWorker()
        {
            PlacedRangeWork<T> work = newWorker();
            return piece => Work(piece, work);
        }
    }

    private bool Deal(SequenceReader reader, Piece piece)
    {
        if (_batch is null)
        {
            _batch = Interlocked.Exchange(ref _idleLarge, null);
            _hasLargeBuffer = _batch is not null;
            _batch ??= _idleBatches.TryPop(out SequenceBatch? idle) ? idle : new SequenceBatch();
            _record = 0;
            if (!reader.Fill(_batch, PieceBases))
            {
                _idleBatches.Push(_batch);
                _batch = null;
                return false;
            }
        }
        (piece.Batch, piece.HasLargeBuffer) = (_batch, _hasLargeBuffer);
        piece.Ranges.Clear();
        for (long dealt = 0; dealt < PieceBases && _record < _batch.Count;)
        {
            int length = _batch[_record].Bases.Length, end = length;
            if (shard.Owns(_recordsDealt))
            {
                end = _position + Math.Min(stride, length - _position);
                piece.Ranges.Add(new RecordRange(_record, _recordStart, _position, end));
                dealt += end - _position;
            }
            _recordStart += end == length ? length : 0;
            (_record, _recordsDealt, _position) = end == length ? (_record + 1, _recordsDealt + 1, 0) : (_record, _recordsDealt, end);
        }
        piece.EndsBatch = _record == _batch.Count;
        _batch = piece.EndsBatch ? null : _batch;
        return true;
    }

    private void Work(Piece piece, PlacedRangeWork<T> work)
    {
        piece.Results.Clear();
        piece.Packed.Clear();
        foreach (ref RecordRange range in CollectionsMarshal.AsSpan(piece.Ranges))
        {
            int first = piece.Results.Count;
            ReadOnlySpan<byte> letters = piece.Batch![range.Record].Bases;
            work(letters, range.RecordStart, range.From, range.To, piece.Results);
            if (PacksInto is not null)
                piece.Packed.Add(letters[range.From..range.To]);
            range = range with { Results = first..piece.Results.Count };
        }
    }

    private void Hand(Piece piece, RangeResults<T> take)
    {
        SequenceBatch batch = piece.Batch!;
        foreach (RecordRange range in piece.Ranges)
        {
            SequenceRecord record = batch[range.Record];
            take(record, CollectionsMarshal.AsSpan(piece.Results)[range.Results], range.To == record.Bases.Length);
        }
        if (piece.Ranges is [{ Record: 0, From: 0 }, ..])
            PacksInto?.Prepare(batch.BaseCount, threads);
        PacksInto?.Append(piece.Packed);
        if (!piece.EndsBatch)
            return;
        // Fresh memory costs more than reading into it, so the next chromosome gets this one's buffer; but no more are kept.
        if (batch.BaseCount > 16 * PieceBases)
            Interlocked.Exchange(ref _idleLarge, batch)?.Dispose();
        else if (piece.HasLargeBuffer)
            batch.Dispose();
        else
            _idleBatches.Push(batch);
    }

    private readonly record struct RecordRange(int Record, long RecordStart, int From, int To, Range Results = default);

    private sealed class Piece
    {
        public List<RecordRange> Ranges { get; } = [];

        public List<T> Results { get; } = [];

        public PackedStretch Packed { get; } = new();

        public SequenceBatch? Batch { get; set; }

        /// <summary>Whether the batch has held a chromosome before.</summary>
        public bool HasLargeBuffer { get; set; }

        public bool EndsBatch { get; set; }
    }
}
