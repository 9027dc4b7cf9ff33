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

    /// <summary>Reads and sketches the sequences of a file, and packs them into <paramref name="bases"/> if that is given.</summary>
    public void Add(TargetFile target, SketchRun run, int stride, Func<RangeWork<T>> newSketcher, PackedSequences? bases)
    {
        long basesBefore = Catalog.Extents.Total;
        using SequenceReader reader = run.OpenSequences(target);
        new RangePipeline<T>(run.Threads, stride, Shard.Whole) { PacksInto = bases }.Run(reader, newSketcher, (record, entries, ends) =>
        {
            Append(entries);
            if (!ends)
                return;
            EndSequence(record.Name, record.Bases.Length);
            bases?.EndSequence(record.Bases.Length);
        });
        if (Catalog.Extents.Total == basesBefore)
            throw new BlendException($"{reader.DisplayName}: the reference holds no bases");
    }

    /// <summary>Adds entries of the sequence that <see cref="EndSequence"/> ends next.</summary>
    public void Append(ReadOnlySpan<T> entries) => _entries.Append(entries);

    public void EndSequence(ReadOnlySpan<byte> name, int length)
    {
        Owners.Add(_entries.Count - Owners.Total);
        Catalog.Add(name, length);
    }

    /// <summary>Builds the look-up, once every sequence is added.</summary>
    public void Seal(int threads)
    {
        Catalog.Seal();
        Owners.Seal();
        _byHash = SeedIndex.Build(StoreHashes(), Owners, threads);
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
