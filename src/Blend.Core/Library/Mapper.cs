using System.Collections.Concurrent;
using System.Text;
using Blend.Hits;
using Blend.Indexing;
using Blend.Indexing.Loading;
using Blend.Runs;
using Blend.Sequences;

namespace Blend;

/// <summary>An indexed reference, to which any number of threads may map at once. It holds native memory: dispose of it.</summary>
public sealed class Mapper : IDisposable
{
    // Some programs index a sequence of this size for each read. A larger one repays the buffers and threads that a file gets.
    private const int LongestLoadedDirectly = 100_000;

    private readonly LoadedReference _loaded;
    private readonly Reference _reference;
    private readonly PairLedger? _ledger;
    private readonly int _threads;
    private readonly ConcurrentStack<MappingWorker> _idleWorkers = [];
    private readonly SharedLifetime _lifetime;
    private IReadOnlyList<string>? _targetNames;

    private Mapper(LoadedReference loaded, MapOptions options, int threads, Action releaseIndex)
    {
        _loaded = loaded;
        _threads = threads;
        Options = options with { Seeds = loaded.Options.Seeds };
        _reference = loaded.Reference with { CutOff = options.Repeats.CutOff(loaded.Reference.Index.Histogram) };
        _ledger = options.RecognisesQueries ? new PairLedger(Targets) : null;
        _lifetime = new SharedLifetime(this, releaseIndex + ReleaseWorkers);
    }

    /// <summary>The targets' names, in the order of the reference.</summary>
    public IReadOnlyList<string> TargetNames =>
        _targetNames ??= [.. Enumerable.Range(0, Targets.Count).Select(target => Encoding.UTF8.GetString(Targets.Name(target)))];

    internal SequenceCatalog Targets => _loaded.Reference.Catalog;

    internal MapOptions Options { get; }

    /// <summary>Indexes a sequence file, or opens an index that was saved here or with <c>blend -d</c>.</summary>
    /// <exception cref="BlendException">The file cannot be read, or is malformed.</exception>
    public static Mapper Open(string path, MapperOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(path);
        (MapOptions resolved, LoadOptions load) = Resolve(options, cancellation);
        return OfFile(path, resolved, load);
    }

    /// <summary>Indexes sequences that are in memory.</summary>
    /// <exception cref="BlendException">A name or a letter is not allowed, or there are no bases.</exception>
    public static Mapper Build(IEnumerable<NamedSequence> targets, MapperOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(targets);
        (MapOptions resolved, LoadOptions load) = Resolve(options, cancellation);
        return OfSequences(targets, resolved, load);
    }

    /// <summary>The query's hits, best first; none if it does not map.</summary>
    /// <param name="bases">Its letters, in either case.</param>
    /// <param name="name">Its name, which decides among equally good hits as it does on the command line.</param>
    /// <exception cref="BlendException">A character is not a letter.</exception>
    public IReadOnlyList<SequenceHit> Map(string bases, string name = "query")
    {
        ArgumentNullException.ThrowIfNull(bases);
        ArgumentNullException.ThrowIfNull(name);
        byte[] letters = Letters(name, bases);
        return WithWorker(worker => HitsOf(worker.Map(Encoding.UTF8.GetBytes(name), letters), name, worker));
    }

    /// <summary>The hits of two mates that face each other, placed together. The parameters are as for <see cref="Map"/>.</summary>
    /// <exception cref="BlendException">A character is not a letter.</exception>
    public (IReadOnlyList<SequenceHit> First, IReadOnlyList<SequenceHit> Second) MapPair(string first, string second, string name = "query")
    {
        ArgumentNullException.ThrowIfNull(first);
        ArgumentNullException.ThrowIfNull(second);
        ArgumentNullException.ThrowIfNull(name);
        byte[] firstLetters = Letters(name, first), secondLetters = Letters(name, second);
        return WithWorker(worker =>
        {
            MappedPair pair = worker.Map(Encoding.UTF8.GetBytes(name), firstLetters, secondLetters);
            return (HitsOf(pair.First, name, worker), HitsOf(pair.Second, name, worker));
        });
    }

    /// <summary>A stretch of a target, in upper case and with N for every ambiguous base. It stops at the target's end.</summary>
    /// <exception cref="ArgumentException">No target has the name, or the stretch starts outside it or after its own end.</exception>
    /// <exception cref="BlendException">The index was saved without bases.</exception>
    public string GetBases(string targetName, int start = 0, int end = int.MaxValue)
    {
        ArgumentNullException.ThrowIfNull(targetName);
        int target = Targets.Find(Encoding.UTF8.GetBytes(targetName));
        if (target < 0)
            throw new ArgumentException($"No target is called '{targetName}'.", nameof(targetName));
        end = Math.Min(end, Targets.Length(target));
        ArgumentOutOfRangeException.ThrowIfNegative(start);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(start, end);
        byte[] letters = new byte[end - start];
        CopyBases(target, start, letters);
        return Encoding.ASCII.GetString(letters);
    }

    /// <summary>Saves the index, for <see cref="Open"/> or the command line. The file appears only when it is complete.</summary>
    /// <exception cref="BlendException">The file cannot be written.</exception>
    public void Save(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        using SharedLifetime.Use use = _lifetime.Enter();
        _loaded.Save(path, _threads);
    }

    /// <summary>Releases the index, as soon as the calls that are under way have returned.</summary>
    public void Dispose() => _lifetime.End();

    internal static Mapper OfFile(string path, MapOptions options, LoadOptions load) =>
        Owning(LoadedReference.Open(path, options, load), load);

    internal static Mapper OfSequences(IEnumerable<NamedSequence> targets, MapOptions options, LoadOptions load)
    {
        if (targets is IReadOnlyList<NamedSequence> and [{ Bases.Length: > 0 and <= LongestLoadedDirectly } only])
        {
            load.Cancellation.ThrowIfCancellationRequested();
            SequenceFeed.Check(only);
            using var batch = new SequenceBatch();
            batch.Add(Encoding.UTF8.GetBytes(only.Name), Encoding.ASCII.GetBytes(only.Bases));
            return Owning(LoadedReference.Of(batch[0], SequenceFeed.DisplayName, options), load);
        }
        using var file = new TargetFile(SequenceFeed.Open(targets), SequenceFeed.DisplayName);
        return Owning(LoadedReference.Open(file, options, load), load);
    }

    /// <summary>A mapper with other options, but for the seeds. It shares the index, which lasts until both are disposed of.</summary>
    internal Mapper With(MapOptions options) => new(_loaded, options, _threads, _lifetime.Enter().Dispose);

    /// <summary>Lends out a worker. One that throws may have been left in any state, and is not used again.</summary>
    internal T WithWorker<T>(Func<MappingWorker, T> work)
    {
        using SharedLifetime.Use use = _lifetime.Enter();
        if (!_idleWorkers.TryPop(out MappingWorker? worker))
            worker = new MappingWorker(Options, _reference, _ledger);
        T result = work(worker);
        _idleWorkers.Push(worker);
        return result;
    }

    /// <summary>The stretch must lie within the target.</summary>
    internal void CopyBases(int target, int start, Span<byte> letters)
    {
        using SharedLifetime.Use use = _lifetime.Enter();
        PackedSequences bases = _loaded.Reference.Bases ?? throw new BlendException("the index was saved without bases (--idx-no-seq)");
        if (!letters.IsEmpty)
            bases.Read(target, start, letters);
        foreach (ref byte code in letters)
            code = Bases.Letters[code];
    }

    private static Mapper Owning(LoadedReference loaded, LoadOptions load) => new(loaded, loaded.Options, load.Threads, loaded.Dispose);

    private static (MapOptions, LoadOptions) Resolve(MapperOptions? options, CancellationToken cancellation)
    {
        options ??= new MapperOptions();
        MapOptions resolved = options.Resolve();
        if (resolved.AllVersusAll)
            throw new ArgumentException($"The preset {options.Preset} is for {nameof(Overlapper)}.", nameof(options));
        return (resolved, new LoadOptions { Threads = options.Threads, KeepsEverything = true, Cancellation = cancellation });
    }

    private static byte[] Letters(string name, string bases)
    {
        SequenceFeed.CheckLetters(name, bases);
        return Encoding.ASCII.GetBytes(bases);
    }

    private List<SequenceHit> HitsOf(MappedRead read, string name, MappingWorker worker)
    {
        List<SequenceHit> hits = [];
        foreach (Hit hit in read.Hits)
        {
            if (!worker.Reports(hit))
                continue;
            bool hasTags = Options.Output.MismatchString;
            hits.Add(new SequenceHit(name, read.Record.Bases.Length, hit, Targets)
            {
                CsTag = hasTags ? Encoding.ASCII.GetString(worker.CsTag(hit, read.Record)) : null,
                MdTag = hasTags ? Encoding.ASCII.GetString(worker.MdTag(hit, read.Record)) : null,
            });
        }
        return hits;
    }

    private void ReleaseWorkers()
    {
        while (_idleWorkers.TryPop(out MappingWorker? worker))
            worker.Dispose();
    }
}
