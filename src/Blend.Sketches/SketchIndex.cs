using Blend.Indexing;
using Blend.Indexing.Loading;
using Blend.Pipeline;
using Blend.Platform;
using Blend.Reading;
using Blend.Seeding;
using Blend.Sequences;

namespace Blend.Sketches;

internal interface IHashed
{
    ulong Hash { get; }
}

/// <summary>
/// The targets' sketch entries in target order, and a look-up from a hash to the entries that have it. The look-up is a
/// <see cref="SeedIndex"/> whose axis counts entries instead of bases.
/// </summary>
internal sealed class SketchIndex<T> : IDisposable
    where T : unmanaged, IHashed
{
    private readonly AppendBuffer<T> _entries = new();
    private SeedIndex? _byHash;

    public SequenceCatalog Catalog { get; } = new();

    public NativeBuffer<T> Entries => _entries.Items;

    /// <summary>Which entries belong to which target.</summary>
    public Boundaries Owners { get; } = new();

    /// <summary>Reads, sketches and indexes all targets. Called once.</summary>
    public void Load(SketchRun run, int stride, Func<RangeWork<T>> newSketcher)
    {
        using var target = new TargetFile(run.TargetPath);
        using SequenceReader reader = run.OpenSequences(target);
        new RangePipeline<T>(run.Threads, stride, Shard.Whole).Run(reader, newSketcher, (record, entries, endsRecord) =>
        {
            _entries.Append(entries);
            if (!endsRecord)
                return;
            Owners.Add(_entries.Count - Owners.Total);
            Catalog.Add(record.Name, record.Bases.Length);
        });
        Catalog.Seal();
        Owners.Seal();
        if (Catalog.Extents.Total == 0)
            throw new BlendException($"{reader.DisplayName}: the reference holds no bases");
        _byHash = new SeedIndex(StoreHashes(), Owners, run.Threads);
    }

    /// <summary>Finds the postings of each seed's hash.</summary>
    public void Find(ReadOnlySpan<Seed> seeds, Span<PostingRange> found) => _byHash!.Find(seeds, found);

    /// <summary>The number of the entry that a posting stands for.</summary>
    public long EntryOf(long posting) => _byHash![posting].LastBase;

    public void Dispose()
    {
        _entries.Dispose();
        _byHash?.Dispose();
    }

    private SeedStore StoreHashes()
    {
        var store = new SeedStore();
        store.Seeds.Reserve(Owners.Total);
        Span<StoredSeed> block = stackalloc StoredSeed[1024];
        for (int target = 0; target < Owners.Count; target++)
        {
            ReadOnlySpan<T> entries = Entries.Slice(Owners.Start(target), Owners.Length(target));
            for (int done = 0; done < entries.Length; done += block.Length)
            {
                int count = Math.Min(block.Length, entries.Length - done);
                for (int i = 0; i < count; i++)
                    block[i] = new StoredSeed(new Seed(entries[done + i].Hash, done + i, Span: 1, IsReverse: false));
                store.Append(block[..count]);
            }
            store.EndSequence();
        }
        return store;
    }
}
