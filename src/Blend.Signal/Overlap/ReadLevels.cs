using System.Text;
using Blend.Pipeline;
using Blend.Platform;
using Blend.Sequences;
using Blend.Signal.Events;
using Blend.Signal.Formats;
using Blend.Signal.Models;
using Blend.Signal.Runs;

namespace Blend.Signal.Overlap;

/// <summary>Whole reads as tracks of levels, which take a twentieth of the room of their samples.</summary>
internal sealed class ReadLevels : IDisposable
{
    // Long enough for a steady mean, short enough to follow the pore's drift.
    private const int EventsNormalisedTogether = 3000;

    private readonly List<double> _basesPerEvent = [];
    private readonly List<(int FirstRead, string Path)> _files = [];
    private readonly SignalJob _job;
    private ChemistryCheck? _check;

    private ReadLevels(SignalJob job) => _job = job;

    /// <summary>The reads' names, with their lengths in events.</summary>
    public SequenceCatalog Catalog { get; } = new();

    public LevelStore Levels { get; } = new();

    public Chemistry Chemistry { get; private set; } = Chemistry.R9;

    /// <summary>
    /// The median over the reads. Events follow the bases more closely than time does, so one factor for all reads gives
    /// both sides of an overlap about the same length.
    /// </summary>
    public double BasesPerEvent { get; private set; }

    /// <summary>Without a <paramref name="chemistry"/>, that of the first read is taken.</summary>
    public static ReadLevels Load(SignalReader reader, Chemistry? chemistry, SignalJob job)
    {
        var reads = new ReadLevels(job);
        OrderedPipeline.Run(job.Threads, () => new Slot(), Read, reads.NewWorker, reads.Keep);
        reads.Catalog.Seal();
        reads._basesPerEvent.Sort();
        reads.BasesPerEvent = reads._basesPerEvent.Count == 0 ? 1 : reads._basesPerEvent[reads._basesPerEvent.Count / 2];
        return reads;

        bool Read(Slot slot)
        {
            if (!reader.Fill(slot.Batch, SignalJob.BatchBytes))
                return false;
            if (reads._check is null)
                reads.Choose(chemistry, new SignalDecoder().Decode(slot.Batch, 0));
            return true;
        }
    }

    /// <summary>Refuses a name that comes twice, as it does when a folder holds one run in two formats.</summary>
    public void CheckNames()
    {
        if (Catalog.FirstDuplicate < 0)
            return;
        ReadOnlySpan<byte> name = Catalog.Name(Catalog.FirstDuplicate);
        (string path, int number) = Locate(Catalog.FirstDuplicate);
        (string earlierPath, int earlier) = Locate(Catalog.Find(name));
        throw new BlendException(
            $"{path}: read {number}: its name, {Encoding.UTF8.GetString(name)}, is also that of read {earlier} in {earlierPath}");
    }

    public void Dispose() => Levels.Dispose();

    private (string Path, int Number) Locate(int read)
    {
        (int firstRead, string path) = _files.FindLast(file => file.FirstRead <= read);
        return (path, read - firstRead + 1);
    }

    private void Choose(Chemistry? given, in SignalRead first)
    {
        Chemistry? known = given ?? Chemistry.OfRun(first.Run, first.SamplingRate);
        if (known is null)
            _job.Log($"{first.Run.Path} does not name a known pore; taking it for {Chemistry.Name} (see --pore)");
        Chemistry = known ?? Chemistry;
        _check = new ChemistryCheck(Chemistry, "the settings are for", _job.Warn);
    }

    private Action<Slot> NewWorker()
    {
        var decoder = new SignalDecoder();
        EventDetector? events = null;
        return slot =>
        {
            events ??= new EventDetector(Chemistry.Events);
            slot.Names.Clear();
            slot.Reads.Clear();
            for (int i = 0, used = 0; i < slot.Batch.Count; i++, used += events.Count)
            {
                SignalRead read = decoder.Decode(slot.Batch, i);
                _check!.Check(read);
                events.Begin(read.Scale);
                events.Add(read.Samples);
                Normalise(events.Means, slot.Levels.Keep(used + events.Count)[used..]);
                slot.Names.Append(read.Name);
                slot.Reads.Add((read.Name.Length, events.Count, Chemistry.BasesIn(read.Samples.Length, read.SamplingRate)));
            }
        };
    }

    private static void Normalise(ReadOnlySpan<float> means, Span<sbyte> levels)
    {
        for (int blocks = (means.Length / EventsNormalisedTogether) + 1, at = 0; blocks > 0; blocks--)
        {
            int length = (means.Length - at) / blocks;
            Events.Levels.Normalise(means.Slice(at, length), levels.Slice(at, length));
            at += length;
        }
    }

    private void Keep(Slot slot)
    {
        int nameAt = 0, levelAt = 0;
        for (int i = 0; i < slot.Reads.Count; i++)
        {
            (int nameLength, int events, int bases) = slot.Reads[i];
            if (slot.Batch[i] is { Number: 1, Run.Path: var path })
                _files.Add((Catalog.Count, path));
            Catalog.Add(slot.Names.Written.Slice(nameAt, nameLength), events);
            slot.Levels.Keep(levelAt + events)[levelAt..].CopyTo(Levels.Add(events));
            if (events > 0)
                _basesPerEvent.Add((double)bases / events);
            (nameAt, levelAt) = (nameAt + nameLength, levelAt + events);
        }
    }

    private sealed class Slot
    {
        private Scratch<sbyte> _levels;

        public SignalBatch Batch { get; } = new();

        public TextBuffer Names { get; } = new();

        public List<(int NameLength, int Events, int Bases)> Reads { get; } = [];

        public ref Scratch<sbyte> Levels => ref _levels;
    }
}
