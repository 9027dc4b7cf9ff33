using System.Collections.Concurrent;
using System.Text;
using Blend.Hits;
using Blend.Indexing.Loading;
using Blend.Pipeline;
using Blend.Runs;
using Blend.Sequences;

namespace Blend;

/// <summary>An indexed reference, to which any number of threads may map at once. It holds native memory: dispose of it.</summary>
public sealed class Mapper : IDisposable
{
    private readonly LoadedReference _loaded;
    private readonly int _threads;
    private readonly ConcurrentBag<Worker> _idleWorkers = [];
    private readonly SharedLifetime _lifetime;

    private Mapper(TargetFile file, MapperOptions? options, CancellationToken cancellation)
    {
        options ??= new MapperOptions();
        _threads = options.Threads;
        MapOptions resolved = options.Resolve();
        if (resolved.AllVersusAll)
            throw new ArgumentException($"The preset {options.Preset} is for {nameof(Overlapper)}.", nameof(options));
        var load = new LoadOptions { Threads = _threads, KeepsEverything = true, Cancellation = cancellation };
        _loaded = LoadedReference.Open(file, resolved, load);
        _lifetime = new SharedLifetime(this, Release);
    }

    /// <summary>Indexes a sequence file, or opens an index that was saved here or with <c>blend -d</c>.</summary>
    /// <exception cref="BlendException">The file cannot be read, or is malformed.</exception>
    public static Mapper Open(string path, MapperOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(path);
        using var file = new TargetFile(path);
        return new Mapper(file, options, cancellation);
    }

    /// <summary>Indexes sequences that are in memory.</summary>
    /// <exception cref="BlendException">A name or a letter is not allowed, or there are no bases.</exception>
    public static Mapper Build(IEnumerable<NamedSequence> targets, MapperOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(targets);
        using var feed = new SequenceFeed(targets);
        using var file = new TargetFile(feed.AsStream(), SequenceFeed.DisplayName);
        return new Mapper(file, options, cancellation);
    }

    /// <summary>The query's hits, best first; none if it does not map.</summary>
    /// <param name="bases">Its letters, in either case.</param>
    /// <param name="name">Its name, which decides among equally good hits as it does on the command line.</param>
    /// <exception cref="BlendException">A character is not a letter.</exception>
    public IReadOnlyList<SequenceHit> Map(string bases, string name = "query")
    {
        ArgumentNullException.ThrowIfNull(bases);
        ArgumentNullException.ThrowIfNull(name);
        SequenceFeed.CheckLetters(name, bases);
        using SharedLifetime.Use use = _lifetime.Enter();
        if (!_idleWorkers.TryTake(out Worker? worker))
            worker = new Worker(QueryMappers.For(_loaded.Options, _loaded.Reference, null, new RunCounters(), new ThreadBudget(0)));
        worker.Batch.Clear();
        worker.Batch.Add(Encoding.UTF8.GetBytes(name), Encoding.ASCII.GetBytes(bases));
        List<SequenceHit> hits = [];
        foreach (Hit hit in worker.Mapper.Map(worker.Batch[0], -1).Hits)
        {
            if (!hit.HasBetter || _loaded.Options.Output.Secondaries)
                hits.Add(new SequenceHit(name, bases.Length, hit, _loaded.Reference.Catalog));
        }
        _idleWorkers.Add(worker);
        return hits;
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

    private void Release()
    {
        _loaded.Dispose();
        while (_idleWorkers.TryTake(out Worker? worker))
            worker.Batch.Dispose();
    }

    private sealed record Worker(IQueryMapper Mapper)
    {
        public SequenceBatch Batch { get; } = new();
    }
}
