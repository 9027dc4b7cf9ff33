using Blend.Formats;
using Blend.Pipeline;
using Blend.Sequences;

namespace Blend.Mapping;

/// <summary>Streams query files through the workers to the output, in input order.</summary>
internal sealed class QueryRun(MapOptions options, Reference reference, PairLedger? ledger, RunCounters counters)
{
    private const int LongestSamName = 254;

    public void Run(SequenceReader reader, int threads, long batchBases, OutputSink output)
    {
        bool isSam = options.Output.Format == OutputFormat.Sam;
        reader.KeepQualities = isSam;
        long records = 0;
        OrderedPipeline.Run(threads, () => new Slot(), Read, NewWorker, slot => output.Write(slot.Text.Written));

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

    private Action<Slot> NewWorker()
    {
        IQueryMapper mapper = ledger is null ? new ReadMapper(options, reference, counters) : new ReadOverlapper(options, reference, ledger, counters);
        IRecordWriter writer = options.Output.Format == OutputFormat.Sam
            ? new SamWriter(reference.Catalog, reference.Bases!, options.Output)
            : new PafWriter(reference.Catalog, reference.Bases, options.Output);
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
