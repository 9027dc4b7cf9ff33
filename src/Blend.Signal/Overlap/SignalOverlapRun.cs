using System.Runtime.InteropServices;
using Blend.Chaining;
using Blend.Hits;
using Blend.Indexing;
using Blend.Mapping.Search;
using Blend.Overlap;
using Blend.Pipeline;
using Blend.Platform;
using Blend.Seeding;
using Blend.Signal.Alignment;
using Blend.Signal.Runs;
using Blend.Signal.Seeding;
using Blend.Writing;

namespace Blend.Signal.Overlap;

/// <summary>What makes two reads' signals an overlap.</summary>
internal sealed record SignalOverlapOptions
{
    public RepeatOptions Repeats { get; init; } = new(TopFraction: 0.001, Floor: 100);

    /// <summary>Both sides are noisy, so seeds match more seldom than in mapping, and a chain must take longer steps.</summary>
    public ChainOptions Chains { get; init; } =
        new() { MaxGap = 1500, Bandwidth = 200, MinAnchors = 2, MinScore = 30, GapCostScale = 0.5 };

    /// <summary>The least alignment score of an overlap.</summary>
    public int MinScore { get; init; } = 1500;
}

/// <summary>
/// Overlaps reads with each other: their seeds are chained as those of bases are, and aligning the levels tests each chain. Each pair
/// is reported once, with the earlier read as the query.
/// </summary>
internal sealed class SignalOverlapRun(ReadLevels reads, SignalSeedOptions seeds, SignalOverlapOptions options, SignalJob job)
{
    private const int ReadsPerSlot = 8;

    private readonly RunCounters _counters = new();

    public void Run(RecordOutput output)
    {
        reads.CheckNames();
        SeedStore store = TrackSeeder.Sketch(reads.Levels, seeds, job.Threads);
        using var table = new OverlapTable(store, reads.Catalog.Extents, options.Repeats, job.Threads);
        job.Log($"indexed {reads.Catalog.Count} reads, {reads.Catalog.Extents.Total} events, {table.SeedCount} seeds; "
            + $"repeat cut-off {table.CutOff}");
        (int next, long overlaps) = (0, 0);
        OrderedPipeline.Run(job.Threads, () => new Slot(), Deal, () => NewWorker(table), slot =>
        {
            output.Write(slot.Text.Written);
            overlaps += slot.Text.Written.Count((byte)'\n');
        });
        if (_counters.Capped > 0)
            job.Log($"{_counters.Capped} reads lie in very deep or repetitive signal; a cap on their anchors took effect");
        job.Log($"{overlaps} overlaps");

        bool Deal(Slot slot)
        {
            (slot.FirstRead, slot.EndRead) = (next, next = Math.Min(reads.Catalog.Count, next + ReadsPerSlot));
            return slot.EndRead > slot.FirstRead;
        }
    }

    private Action<Slot> NewWorker(OverlapTable table)
    {
        // The finder takes its gap cost from the seeds' length, and keeps the anchors of chains that are to be aligned.
        var asBases = new SearchOptions(new SeedOptions(SeedKind.Immediate, seeds.Span, seeds.Window, 1, seeds.HashBits))
        {
            Chains = options.Chains,
        };
        var finder = new OverlapFinder(asBases, reads.Catalog.Count, _counters, keepsAnchors: true);
        (ChainVerifier verifier, ChainSet set) = (new(), new());
        return slot =>
        {
            slot.Text.Clear();
            for (int read = slot.FirstRead; read < slot.EndRead; read++)
            {
                finder.Find(reads.Catalog.Length(read), table.SeedsOf(read), ref table.FirstOccurrence, set);
                foreach (ref Chain chain in CollectionsMarshal.AsSpan(set.Chains))
                {
                    LevelAlignment aligned = verifier.Align(set.AnchorsOf(chain), reads.Levels[read], reads.Levels[chain.Target]);
                    if (aligned.Score >= options.MinScore)
                        Write(read, chain, aligned, slot.Text);
                }
            }
        };
    }

    private void Write(int read, in Chain chain, LevelAlignment aligned, TextBuffer text)
    {
        (int queryStart, int queryEnd) = (Bases(aligned.QueryStart), Bases(aligned.QueryEnd));
        (int targetStart, int targetEnd) = (Bases(aligned.TargetStart), Bases(aligned.TargetEnd));
        PafWriter.AppendColumns(text, new(reads.Catalog.Name(read), Bases(reads.Catalog.Length(read)), queryStart, queryEnd), false,
                new(reads.Catalog.Name(chain.Target), Bases(reads.Catalog.Length(chain.Target)), targetStart, targetEnd),
                Bases(aligned.Aligned), Math.Max(queryEnd - queryStart, targetEnd - targetStart), quality: 0)
            .AppendScores('S', chain.AnchorCount, chain.Score, aligned.Score).Append('\n');
    }

    private int Bases(int events) => (int)(events * reads.BasesPerEvent);

    private sealed class Slot
    {
        public int FirstRead { get; set; }

        public int EndRead { get; set; }

        public TextBuffer Text { get; } = new();
    }
}
