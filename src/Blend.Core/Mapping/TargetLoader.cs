using System.Collections.Concurrent;
using Blend.Formats;
using Blend.Indexing;
using Blend.Pipeline;
using Blend.Seeding;
using Blend.Sequences;

namespace Blend.Mapping;

/// <summary>Reads and sketches the targets. Work is dealt in pieces, so that threads share a chromosome as they share reads.</summary>
internal sealed class TargetLoader
{
    private const int BatchBases = 200_000, PieceBases = 400_000;

    private readonly SequenceReader _reader;
    private readonly Targets _targets;
    private readonly ConcurrentStack<SequenceBatch> _idleBatches = new();
    private SequenceBatch? _batch;
    private int _record, _position;

    private TargetLoader(SequenceReader reader, Targets targets) => (_reader, _targets) = (reader, targets);

    public static void Load(SequenceReader reader, SeedOptions seeds, int threads, Targets into, CancellationToken cancellation = default)
    {
        reader.KeepQualities = false;
        var loader = new TargetLoader(reader, into);
        OrderedPipeline.Run(threads, () => new Piece(), loader.Deal, () => NewWorker(seeds, cancellation), loader.Store);
        foreach (SequenceBatch batch in loader._idleBatches)
            batch.Dispose();
        into.Seal();
    }

    private static Action<Piece> NewWorker(SeedOptions options, CancellationToken cancellation)
    {
        var sketcher = new Sketcher(options);
        return piece =>
        {
            cancellation.ThrowIfCancellationRequested();
            int count = 0;
            for (int i = 0; i < piece.Ranges.Count; i++)
            {
                RecordRange range = piece.Ranges[i];
                Span<Seed> seeds = sketcher.Sketch(piece.Batch![range.Record].Bases, range.From, range.To);
                Span<StoredSeed> stored = piece.Seeds.Keep(count + seeds.Length)[count..];
                for (int s = 0; s < seeds.Length; s++)
                    stored[s] = new StoredSeed(seeds[s]);
                piece.Ranges[i] = range with { FirstSeed = count, SeedCount = seeds.Length };
                count += seeds.Length;
            }
        };
    }

    private bool Deal(Piece piece)
    {
        if (_batch is null)
        {
            SequenceBatch fresh = _idleBatches.TryPop(out SequenceBatch? idle) ? idle : new SequenceBatch();
            if (!_reader.Fill(fresh, BatchBases))
            {
                fresh.Dispose();
                return false;
            }
            (_batch, _record, _position) = (fresh, 0, 0);
        }
        piece.Batch = _batch;
        piece.Ranges.Clear();
        for (int room = PieceBases; room > 0 && _record < _batch.Count;)
        {
            int left = _batch[_record].Bases.Length - _position, taken = Math.Min(left, room);
            piece.Ranges.Add(new RecordRange(_record, _position, _position + taken));
            room -= taken;
            (_record, _position) = taken == left ? (_record + 1, 0) : (_record, _position + taken);
        }
        piece.EndsBatch = _record == _batch.Count;
        if (piece.EndsBatch)
            _batch = null;
        return true;
    }

    private void Store(Piece piece)
    {
        SequenceBatch batch = piece.Batch!;
        foreach (RecordRange range in piece.Ranges)
        {
            SequenceRecord record = batch[range.Record];
            _targets.MakeRoom(record.Bases.Length);
            _targets.Seeds.Append(piece.Seeds.Keep(range.FirstSeed + range.SeedCount)[range.FirstSeed..]);
            if (range.To < record.Bases.Length)
                continue;
            if (_targets.Catalog.LimitPassedBy(record.Name) is { } limit)
                throw new BlendException($"{_reader.DisplayName}: record {_targets.Catalog.Count + 1}: {limit}");
            _targets.Add(record.Name, record.Bases);
        }
        // A chromosome's buffer is too large to keep for reuse.
        if (piece.EndsBatch && batch.BaseCount > 16 * BatchBases)
            batch.Dispose();
        else if (piece.EndsBatch)
            _idleBatches.Push(batch);
    }

    private readonly record struct RecordRange(int Record, int From, int To, int FirstSeed = 0, int SeedCount = 0);

    private sealed class Piece
    {
        private Scratch<StoredSeed> _seeds;

        public SequenceBatch? Batch { get; set; }

        public bool EndsBatch { get; set; }

        public List<RecordRange> Ranges { get; } = [];

        public ref Scratch<StoredSeed> Seeds => ref _seeds;
    }
}
