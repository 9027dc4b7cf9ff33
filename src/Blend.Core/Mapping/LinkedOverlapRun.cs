using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using Blend.Chaining;
using Blend.Formats;
using Blend.Indexing;
using Blend.Pipeline;
using Blend.Sequences;

namespace Blend.Mapping;

/// <summary>Finds and writes overlaps from linked seeds, without reading the queries' file again.</summary>
internal sealed class LinkedOverlapRun(MapOptions options, SequenceCatalog reads, SequenceCatalog targets, RunCounters counters)
{
    // Small, because a read's overlaps can take a hundred times the room of its bases.
    private const int BasesPerSlot = 250_000, ReadsPerSlot = 256;

    // Kept from one range of reads to the next, because a worker's scratch memory grows with the number of targets.
    private readonly ConcurrentDictionary<int, Action<Slot, ILinkedReads>> _workers = new();
    private int _nextRead, _endRead;

    /// <summary>Writes the overlaps of a range of reads.</summary>
    public void Run(ILinkedReads table, int firstRead, int endRead, int threads, RecordOutput output)
    {
        (_nextRead, _endRead) = (firstRead, endRead);
        int started = 0;
        OrderedPipeline.Run(threads, () => new Slot(), Deal, TakeWorker, slot => output.Write(slot.Text));

        Action<Slot> TakeWorker()
        {
            Action<Slot, ILinkedReads> worker = _workers.GetOrAdd(Interlocked.Increment(ref started), _ => NewWorker());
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

    private Action<Slot, ILinkedReads> NewWorker()
    {
        var finder = new OverlapFinder(options, targets.Count, counters);
        var writer = new PafWriter(targets, null, options.Output);
        (ChainSet set, HitPool pool, List<Hit> hits) = (new(), new(), []);
        return (slot, table) =>
        {
            slot.Text.Clear();
            int withHits = 0;
            for (int read = slot.FirstRead; read < slot.EndRead; read++)
            {
                finder.Find(reads.Length(read), table.SeedsOf(read), ref table.FirstOccurrence, set);
                pool.Clear();
                hits.Clear();
                foreach (ref Chain chain in CollectionsMarshal.AsSpan(set.Chains))
                {
                    Hit hit = pool.Of(chain, hits.Count, reads.Length(read));
                    (hit.Parent, hit.Divergence) = (hit, finder.Coverage.Divergence(hit));
                    hits.Add(hit);
                }
                writer.Write(reads.Name(read), reads.Length(read), CollectionsMarshal.AsSpan(hits), finder.Coverage.RepeatLength, slot.Text);
                withHits += Math.Sign(hits.Count);
            }
            counters.AddQueries(slot.EndRead - slot.FirstRead, withHits);
        };
    }

    private sealed class Slot
    {
        public int FirstRead { get; set; }

        public int EndRead { get; set; }

        public TextBuffer Text { get; } = new();
    }
}
