using Blend.Formats;
using Blend.Pipeline;
using Blend.Sequences;

namespace Blend.Mapping;

/// <summary>Streams query files through the workers to the output, in input order.</summary>
internal sealed class QueryRun(MapJob job, Reference reference, PairLedger? ledger, RunCounters counters)
{
    private const int LongestSamName = 254;

    // Larger batches gain nothing, and leave threads idle at the end of the input.
    private const long LargestBatch = 250_000;

    private readonly MapOptions _options = job.Options;

    public void Run(RecordOutput output)
    {
        using var files = new QueryFiles(job.QueryPaths, job.Threads, _options.Output, job.Warn);
        output.WriteHeader(reference.Catalog, files, job.CommandLine);
        for (int file = 0; file < files.Count; file++)
        {
            using SequenceReader reader = files.Open(file);
            Run(reader, output);
        }
    }

    private void Run(SequenceReader reader, RecordOutput output)
    {
        bool isSam = _options.Output.Format == OutputFormat.Sam;
        long batchBases = Math.Clamp(job.QueryBasesInMemory / (4L * job.Threads), 1, LargestBatch);
        long records = 0;
        OrderedPipeline.Run(job.Threads, () => new Slot(), Read, () => NewWorker(output.NewEncoder()), slot => output.Write(slot.Text));

        bool Read(Slot slot)
        {
            if (!reader.Fill(slot.Batch, batchBases))
                return false;
            Span<int> sameTargets = slot.SameTargets.Take(slot.Batch.Count);
            for (int i = 0; i < slot.Batch.Count; i++, records++)
            {
                sameTargets[i] = ledger?.Enter(slot.Batch[i]) ?? -1;
                if (isSam && slot.Batch[i].Name.Length > LongestSamName)
                    throw new BlendException($"{reader.DisplayName}: record {records + 1}: SAM allows a name of at most {LongestSamName} characters");
            }
            return true;
        }
    }

    private Action<Slot> NewWorker(Action<TextBuffer> encode)
    {
        IQueryMapper mapper = _options.AllVersusAll
            ? new ReadOverlapper(_options, reference, ledger!, counters)
            : new ReadMapper(_options, reference, counters, ledger);
        IRecordWriter writer = _options.Output.Format == OutputFormat.Sam
            ? new SamWriter(reference.Catalog, reference.Bases!, _options.Output)
            : new PafWriter(reference.Catalog, reference.Bases, _options.Output);
        return slot =>
        {
            slot.Text.Clear();
            int withHits = 0;
            for (int i = 0; i < slot.Batch.Count; i++)
            {
                MappedRead read = mapper.Map(slot.Batch[i], slot.SameTargets.Keep(slot.Batch.Count)[i]);
                writer.Write(read, slot.Text);
                withHits += Math.Sign(read.Hits.Length);
            }
            encode(slot.Text);
            counters.AddQueries(slot.Batch.Count, withHits);
        };
    }

    private sealed class Slot : IDisposable
    {
        private Scratch<int> _sameTargets;

        public SequenceBatch Batch { get; } = new();

        public ref Scratch<int> SameTargets => ref _sameTargets;

        public TextBuffer Text { get; } = new();

        public void Dispose() => Batch.Dispose();
    }
}
