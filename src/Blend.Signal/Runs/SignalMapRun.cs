using System.Diagnostics;
using Blend.Pipeline;
using Blend.Platform;
using Blend.Signal.Formats;
using Blend.Signal.Mapping;
using Blend.Signal.Models;
using Blend.Writing;

namespace Blend.Signal.Runs;

/// <summary>A read's decision, and its whole length in bases at the pore's nominal speed.</summary>
internal readonly record struct DecidedRead(Decision Decision, int Bases);

/// <summary>Replays recorded reads chunk by chunk, as a sequencer would deliver them, on many threads.</summary>
internal sealed record SignalMapRun(SignalReference Reference, SignalMapOptions Options, SignalJob Job)
{
    /// <summary>Samples in a chunk, or 0 for one second's.</summary>
    public int ChunkSamples { get; init; }

    /// <summary>The seconds of signal after which a read without a place is rejected.</summary>
    public double RejectSeconds { get; init; } = double.PositiveInfinity;

    /// <summary>Writes a line of PAF for each read.</summary>
    public void WritePaf(SignalReader reader, RecordOutput output)
    {
        long reads = 0, mapped = 0, rejected = 0, chunks = 0;
        TimeSpan deciding = default;
        Run(reader, formatsPaf: true, slot =>
        {
            output.Write(slot.Text.Written);
            (reads, deciding) = (reads + slot.Reads.Count, deciding + slot.Deciding);
            foreach ((Decision decision, _) in slot.Reads)
            {
                mapped += decision.Verdict == Verdict.Mapped ? 1 : 0;
                rejected += decision.Verdict == Verdict.Rejected ? 1 : 0;
                chunks += decision.Chunks;
            }
            return true;
        });
        long microseconds = (long)deciding.TotalMicroseconds / Math.Max(1, chunks);
        string rejections = double.IsFinite(RejectSeconds) ? $", {rejected} rejected" : "";
        Job.Log($"{reads} reads, {mapped} mapped{rejections}, {chunks} chunks used; {microseconds} microseconds a decision");
    }

    /// <summary>Hands over the reads in input order, until they end or <paramref name="take"/> returns false.</summary>
    public void ForEach(SignalReader reader, Predicate<DecidedRead> take) =>
        Run(reader, formatsPaf: false, slot => slot.Reads.TrueForAll(take));

    private void Run(SignalReader reader, bool formatsPaf, Func<Slot, bool> take)
    {
        var check = new ChemistryCheck(Reference.Chemistry, "the pore model is for", Job.Warn);
        bool stopped = false;
        try
        {
            OrderedPipeline.Run(
                Job.Threads,
                () => new Slot(),
                slot => !Volatile.Read(ref stopped) && reader.Fill(slot.Batch, SignalJob.BatchBytes),
                () => NewWorker(check, formatsPaf),
                slot => Volatile.Write(ref stopped, stopped || !take(slot)));
        }
        catch (BlendException) when (stopped)
        {
            // The fault lies in reads that were fetched ahead and never wanted; whether they are depends on the threads.
        }
    }

    private Action<Slot> NewWorker(ChemistryCheck check, bool formatsPaf)
    {
        (SignalDecoder decoder, ChunkMapper mapper) = (new(), new(Reference, Options));
        return slot =>
        {
            slot.Text.Clear();
            slot.Reads.Clear();
            slot.Deciding = default;
            for (int i = 0; i < slot.Batch.Count; i++)
            {
                SignalRead read = decoder.Decode(slot.Batch, i);
                check.Check(read);
                long began = Stopwatch.GetTimestamp();
                Decision decision = Replay(mapper, read);
                slot.Deciding += Stopwatch.GetElapsedTime(began);
                slot.Reads.Add(new DecidedRead(decision, Reference.Chemistry.BasesIn(read.Samples.Length, read.SamplingRate)));
                if (formatsPaf)
                    SignalPaf.WriteDecision(read, decision, Reference, slot.Text);
            }
        };
    }

    private Decision Replay(ChunkMapper mapper, in SignalRead read)
    {
        int size = ChunkSamples > 0 ? ChunkSamples : (int)Math.Clamp(read.SamplingRate, 1, 1_000_000);
        mapper.Begin(read.Scale, (int)Math.Min(ChunkMapper.Never, Math.Round(RejectSeconds * read.SamplingRate)));
        for (int at = 0; at < read.Samples.Length; at += size)
        {
            if (mapper.Feed(read.Samples.Slice(at, Math.Min(size, read.Samples.Length - at))).Verdict != Verdict.Undecided)
                break;
        }
        return mapper.Finish();
    }

    private sealed class Slot
    {
        public SignalBatch Batch { get; } = new();

        public List<DecidedRead> Reads { get; } = [];

        public TextBuffer Text { get; } = new();

        public TimeSpan Deciding { get; set; }
    }
}
