using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using Blend.Hits;
using Blend.Indexing;
using Blend.Overlap;
using Blend.Pipeline;
using Blend.Platform;
using Blend.Sequences;
using Blend.Writing;

namespace Blend.Runs;

/// <summary>Finds and writes overlaps from linked seeds, without reading the queries' file again.</summary>
internal sealed class LinkedOverlapRun(MapOptions options, SequenceCatalog reads, SequenceCatalog targets, RunCounters counters)
{
    // Small, because a read's overlaps can take a hundred times the room of its bases. But short writes cost the system more.
    private const int BasesPerSlot = 500_000, ReadsPerSlot = 256;

    // Kept from one range of reads to the next, because a worker's scratch memory grows with the number of targets.
    private readonly ConcurrentDictionary<int, Action<Slot, ILinkedReads>> _workers = new();
    private int _nextRead, _endRead;

    /// <summary>The share of the whole run's work that is done when a read is next, or NaN.</summary>
    public Func<int, double> ShareBefore { get; set; } = _ => double.NaN;

    /// <summary>Writes the overlaps of a range of reads.</summary>
    public void Run(ILinkedReads table, int firstRead, int endRead, int threads, RecordOutput output)
    {
        (_nextRead, _endRead) = (firstRead, endRead);
        int started = 0;
        OrderedPipeline.Run(threads, () => new Slot(), Deal, TakeWorker, Write);

        void Write(Slot slot)
        {
            using RunCounters.Timing timing = counters.Time(Stage.Writing);
            output.Write(slot.Output);
            counters.ShareDone = ShareBefore(slot.EndRead);
        }

        Action<Slot> TakeWorker()
        {
            Action<Slot, ILinkedReads> worker = _workers.GetOrAdd(Interlocked.Increment(ref started), _ => NewWorker(output));
            return slot => worker(slot, table);
        }
    }

    private bool Deal(Slot slot)
    {
        slot.FirstRead = _nextRead;
        for (long bases = 0; _nextRead < _endRead && bases < BasesPerSlot && _nextRead - slot.FirstRead < ReadsPerSlot; _nextRead++)
            bases += reads.Length(_nextRead);
        slot.EndRead = _nextRead;
        return slot.EndRead > slot.FirstRead;
    }

    private Action<Slot, ILinkedReads> NewWorker(RecordOutput output)
    {
        Action<OutputBatch> encode = output.NewEncoder();
        var overlaps = new LinkedOverlaps(options.ForSearch, targets.Count, counters);
        var writer = new PafWriter(targets, null, options.Output);
        return (slot, table) =>
        {
            using RunCounters.Timing timing = counters.Time(Stage.Mapping);
            slot.Text.Clear();
            QueryTally tally = default;
            for (int read = slot.FirstRead; read < slot.EndRead; read++)
            {
                ReadOnlySpan<Hit> hits = overlaps.Of(table, read, reads.Length(read));
                // In a large run each name is a cache miss, and these overlap.
                foreach (Hit hit in hits)
                    Simd.Prefetch(in MemoryMarshal.GetReference(targets.Name(hit.Target)));
                writer.Write(reads.Name(read), reads.Length(read), hits, overlaps.RepeatLength, slot.Text);
                tally += QueryTally.Of(reads.Length(read), hits);
            }
            encode(slot.Output);
            counters.Add(tally);
        };
    }

    private sealed class Slot
    {
        public int FirstRead { get; set; }

        public int EndRead { get; set; }

        public OutputBatch Output { get; } = new();

        public TextBuffer Text => Output.Text;
    }
}
