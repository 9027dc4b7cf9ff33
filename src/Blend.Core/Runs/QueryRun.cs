using System.Runtime.InteropServices;
using Blend.Compression;
using Blend.Files;
using Blend.Hits;
using Blend.Indexing;
using Blend.Pipeline;
using Blend.Platform;
using Blend.Reading;
using Blend.Sequences;
using Blend.ShortReads;
using Blend.Writing;

namespace Blend.Runs;

/// <summary>Streams query files through the workers to the output, in input order.</summary>
internal sealed class QueryRun(MapJob job, Reference reference, PairLedger? ledger)
{
    // Larger batches gain nothing, and leave threads idle at the end of the input.
    private const long LargestBatch = 250_000;

    private readonly ThreadBudget _threads = new(job.Threads);
    private readonly MapOptions _options = job.Options;

    // The single reads and pairs so far of files that all shards read, and take turns at; and the size of the finished files.
    private long _fragments, _finishedBytes;

    public UnmappedReads? Unmapped { get; init; }

    private bool ReadsMates => _options.ShortReads.ReadsMates && !_options.RecognisesQueries;

    private long BatchBases => Math.Clamp(job.QueryBasesInMemory / (4L * job.Threads), 1, LargestBatch);

    public void Run(RecordOutput output, IReadOnlyList<GzipPart?> gzipParts)
    {
        using var files = new QueryFiles(job.QueryPaths, job.Threads, _options.Output, job.Warn)
        {
            Part = job.DividesFiles ? job.Shard : Shard.Whole,
            GzipParts = gzipParts,
            Reference = output.Reference,
            KeepsAll = Unmapped is not null,
        };
        CheckPairing(files.Count);
        output.WriteHeader(reference.Catalog, () => files.OriginLines(job.CommandLine), job.Warn);
        if (ReadsMates)
        {
            RunFragments(files, output);
            return;
        }
        for (int file = 0; file < files.Count; file++)
        {
            using SequenceReader reader = files.Open(file);
            Run(file, [reader], slot => reader.Fill(slot.Batch, BatchBases), files, output);
        }
    }

    private void CheckPairing(int fileCount)
    {
        ShortReadOptions given = _options.ShortReads, usual = new();
        if (ReadsMates && fileCount > 2)
            throw new BlendException(
                $"mates come in one query file or two, not {fileCount}; give --frag=no to map each file's reads singly");
        if (given.ReadsMates && !ReadsMates)
            job.Warn("mates are not paired when the queries are compared with themselves");
        // Weak pairing may be a spliced preset's own value.
        if (!given.ReadsMates
            && (given.MaxFragment != usual.MaxFragment || (given.Pairing != usual.Pairing && given.Kind != ShortReadKind.Rna)))
            job.Warn("-F and --pairing have no effect without --frag=yes");
        if (given.Kind == ShortReadKind.Rna && !_options.Splice.IsOn)
            job.Warn("--sr=rna has no effect without spliced alignment; use -x splice:sr");
    }

    private void RunFragments(QueryFiles files, RecordOutput output)
    {
        using SequenceReader first = files.Open(0);
        using SequenceReader? second = files.Count > 1 ? files.Open(1) : null;
        // One writer may feed both as pipes, and would stall on the second while the first was still being waited for.
        first.Begin();
        second?.Begin();
        using var fragments = new FragmentReader(first, second, job.Warn);
        Run(0, second is null ? [first] : [first, second], slot => fragments.Fill(slot.Batch, BatchBases, slot.OpensPair), files, output);
        fragments.Summarize();
    }

    // The readers take turns at supplying the records.
    private void Run(int firstFile, SequenceReader[] readers, Func<Slot, bool> fill, QueryFiles files, RecordOutput output)
    {
        Shard share = files.IsDivided(firstFile) ? Shard.Whole : job.Shard;
        bool isSam = _options.Output.Format == OutputFormat.Sam;
        long records = 0;
        OrderedPipeline.Run(job.Threads, () => new Slot(), Read, () => NewWorker(share, output.NewEncoder()), Write);
        _finishedBytes += readers.Sum(reader => reader.BytesRead);

        void Write(Slot slot)
        {
            using RunCounters.Timing timing = job.Counters.Time(Stage.Writing);
            output.Write(slot.Output);
            Unmapped?.Write(slot.Unmapped);
            job.Counters.ShareDone = (_finishedBytes + readers.Sum(reader => reader.BytesRead)) / files.Bytes;
        }

        bool Read(Slot slot)
        {
            using RunCounters.Timing timing = job.Counters.Time(Stage.Reading);
            if (!fill(slot))
                return false;
            slot.Unmapped.CameAsFasta = readers[0].IsFasta;
            slot.FirstFragment = _fragments;
            if (!share.IsWhole)
                _fragments += slot.Batch.Count - CollectionsMarshal.AsSpan(slot.OpensPair).Count(true);
            Span<int> sameTargets = slot.SameTargets.Take(slot.Batch.Count);
            sameTargets.Fill(-1);
            for (int i = 0; ledger is not null && i < slot.Batch.Count; i++)
                sameTargets[i] = ledger.Enter(slot.Batch[i]);
            if (isSam && slot.Batch.LongestName > BamEncoder.LongestName)
                throw NameTooLong(slot.Batch, records, readers);
            records += slot.Batch.Count;
            return true;
        }
    }

    private static BlendException NameTooLong(SequenceBatch batch, long recordsBefore, SequenceReader[] readers)
    {
        int first = Enumerable.Range(0, batch.Count).First(i => batch.NameOf(i).Length > BamEncoder.LongestName);
        (long record, long file) = Math.DivRem(recordsBefore + first, readers.Length);
        return new BlendException($"{readers[file].DisplayName}: record {record + 1} ({InputReport.Show(batch.NameOf(first))}): "
            + $"SAM allows a name of at most {BamEncoder.LongestName} characters");
    }

    private Action<Slot> NewWorker(Shard share, Action<OutputBatch> encode)
    {
        ReadTrace trace = job.Counters.NewTrace(job.Explain);
        IQueryMapper mapper = QueryMappers.For(_options, reference, ledger, trace, _threads);
        var pairMapper = mapper as IPairMapper;
        IRecordWriter writer = _options.Output.Format switch
        {
            OutputFormat.Sam => new SamWriter(reference.Catalog, reference.Bases!, _options.Output),
            OutputFormat.Junctions => new JunctionWriter(reference.Catalog, reference.Bases!),
            _ => new PafWriter(reference.Catalog, reference.Bases, _options.Output),
        };
        AlignmentTally alignments = job.Counters.NewAlignmentTally();
        Action<SequenceBatch, UnmappedBatch>? encodeUnmapped = Unmapped?.NewEncoder();
        return slot =>
        {
            using RunCounters.Timing timing = job.Counters.Time(Stage.Mapping);
            slot.Text.Clear();
            SequenceBatch batch = slot.Batch;
            QueryTally tally = default;
            long fragment = slot.FirstFragment;
            for (int i = 0; i < batch.Count; i++, fragment++)
            {
                bool isPair = i < slot.OpensPair.Count && slot.OpensPair[i];
                if (!share.IsWhole && !share.Owns(fragment))
                {
                    i += isPair ? 1 : 0;
                }
                else if (isPair)
                {
                    trace.Begin(batch.NameOf(i), batch.NameOf(i + 1));
                    MappedPair pair = pairMapper!.Map(batch[i], batch[++i]);
                    writer.Write(pair, slot.Text);
                    tally += Count(pair.First) + Count(pair.Second);
                    if (Unmapped is not null && pair.First.Hits.IsEmpty && pair.Second.Hits.IsEmpty)
                        slot.Unmapped.Fragments.Add((i - 1, IsPair: true));
                    alignments.AddPair(FragmentLength(pair.First));
                    trace.End();
                }
                else
                {
                    trace.Begin(batch.NameOf(i));
                    MappedRead read = mapper.Map(batch[i], slot.SameTargets.Keep(batch.Count)[i]);
                    writer.Write(read, slot.Text);
                    tally += Count(read);
                    if (Unmapped is not null && read.Hits.IsEmpty)
                        slot.Unmapped.Fragments.Add((i, IsPair: false));
                    trace.End();
                }
            }
            encode(slot.Output);
            encodeUnmapped?.Invoke(batch, slot.Unmapped);
            job.Counters.Add(tally);
        };

        QueryTally Count(in MappedRead read)
        {
            trace.Count(read, reference.Catalog);
            alignments.Add(read.Hits);
            return QueryTally.Of(read.Record.Bases.Length, read.Hits);
        }
    }

    private int? FragmentLength(in MappedRead read) => read is { Primary: { } hit, Mate: { IsProper: true, Hit: { } mate } }
        ? Math.Abs(TemplateLength.Of(hit, mate, isProper: true, reference.Catalog))
        : null;

    private sealed class Slot : IDisposable
    {
        public Scratch<int> SameTargets;

        public SequenceBatch Batch { get; } = new();

        /// <summary>For each record, whether the next is its mate. Empty unless mates are read.</summary>
        public List<bool> OpensPair { get; } = [];

        public long FirstFragment { get; set; }

        public OutputBatch Output { get; } = new();

        public UnmappedBatch Unmapped { get; } = new();

        public TextBuffer Text => Output.Text;

        public void Dispose() => Batch.Dispose();
    }
}
