using System.Collections.Concurrent;
using Blend.Pipeline;
using Blend.Platform;
using Blend.Sequences;

namespace Blend.Indexing;

/// <summary>
/// The seeds of all reads, cut into <see cref="SeedBlock"/>s: what an <see cref="OverlapTable"/> is built in. The thread that adds
/// seeds only copies them to a buffer that is used again and again. Ordering them, and touching fresh memory, is left to the workers.
/// </summary>
/// <param name="extents">The reads' places. A read need not be among them until the next one's seeds are added.</param>
internal sealed unsafe class SeedBlocks(Boundaries extents) : ISeedSink, IDisposable
{
    // Large enough that little is lost at a slab's end. What is never touched costs nothing, unless ulimit counts it.
    private static readonly int SlabBytes = (ResourceLimits.Reservable is null ? 16 : 2) * NativePages.HugePage;

    private readonly List<SeedBlock> _blocks = [];
    private readonly Boundaries _seedsOfReads = new(), _seedsOfBlocks = new();
    private readonly ConcurrentQueue<Draft> _full = new();
    private readonly ConcurrentStack<Draft> _idle = new();
    private readonly SlabPool _draftMemory = new(SlabBytes);
    private readonly ConcurrentQueue<SlabPool> _blockMemory = new();
    private Draft? _open;

    public long Count { get; private set; }

    public Boundaries Extents => extents;

    /// <summary>In input order. Valid after <see cref="Seal"/>.</summary>
    public SeedBlock[] Blocks { get; private set; } = [];

    /// <summary>Moves the seeds of a store, and disposes of it.</summary>
    public static SeedBlocks From(SeedStore store, Boundaries extents, int threads)
    {
        var blocks = new SeedBlocks(extents);
        (int read, long freed) = (0, 0);
        using (store)
            OrderedPipeline.Run(threads, () => 0, _ => AddSome(), NewWorker, _ => { });
        return blocks;

        bool AddSome()
        {
            for (long enough = blocks.Count + SeedBlock.MaxSeeds; read < store.Owners.Count && blocks.Count < enough; read++)
            {
                blocks.Append(store.Of(read));
                blocks.EndSequence();
            }
            store.Seeds.Discard(freed, blocks.Count);
            freed = blocks.Count;
            return read < store.Owners.Count;
        }

        Action<int> NewWorker()
        {
            Action help = blocks.NewHelper();
            return _ => help();
        }
    }

    public void Append(ReadOnlySpan<StoredSeed> seeds)
    {
        long start = extents.Start(_seedsOfReads.Count);
        while (!seeds.IsEmpty)
        {
            _open ??= Open(start + seeds[0].End - 1);
            long lastEnd = _open.Block.Origin + BlockWord.MaxOffset + 1 - start;
            int fitting = Math.Min(seeds.Length, SeedBlock.MaxSeeds - _open.Count);
            while (fitting > 0 && seeds[fitting - 1].End > lastEnd)
                fitting--;
            seeds[..fitting].CopyTo(new Span<StoredSeed>(_open.Seeds + _open.Count, fitting));
            _open.Reads.Add((fitting, start));
            _open.Count += fitting;
            Count += fitting;
            seeds = seeds[fitting..];
            if (!seeds.IsEmpty)
                Close();
        }
    }

    public void EndSequence() => _seedsOfReads.Add(Count - _seedsOfReads.Total);

    public Action NewHelper()
    {
        var memory = new SlabPool(SlabBytes);
        _blockMemory.Enqueue(memory);
        return () =>
        {
            while (_full.TryDequeue(out Draft? draft))
            {
                ulong* words = (ulong*)memory.Take(sizeof(ulong) * SeedBlock.WordsFor(draft.Count)).Pointer;
                draft.Block.Deal(new Span<StoredSeed>(draft.Seeds, draft.Count), draft.Reads, words);
                _idle.Push(draft);
            }
        };
    }

    /// <summary>Completes the blocks, once every read is added and the workers have stopped.</summary>
    public void Seal()
    {
        Close();
        NewHelper()();
        _draftMemory.Dispose();
        _seedsOfBlocks.Seal();
        Blocks = [.. _blocks];
    }

    public int CountOf(int read) => _seedsOfReads.Length(read);

    /// <summary>Once the blocks are collected, fills <paramref name="seeds"/> with all those of a read.</summary>
    public void Read(int read, Occurrence* table, Span<StoredSeed> seeds)
    {
        for (long next = _seedsOfReads.Start(read); !seeds.IsEmpty;)
        {
            int block = _seedsOfBlocks.RangeOf(next), count = (int)Math.Min(seeds.Length, _seedsOfBlocks.End(block) - next);
            Blocks[block].Read((int)(next - _seedsOfBlocks.Start(block)), extents.Start(read), table, seeds[..count]);
            seeds = seeds[count..];
            next += count;
        }
    }

    public void Dispose()
    {
        _draftMemory.Dispose();
        foreach (SlabPool memory in _blockMemory)
            memory.Dispose();
    }

    private Draft Open(long origin)
    {
        if (!_idle.TryPop(out Draft? draft))
            draft = new Draft((StoredSeed*)_draftMemory.Take((SeedBlock.MaxSeeds + 1) * sizeof(StoredSeed)).Pointer);
        (draft.Block, draft.Count) = (new SeedBlock(origin), 0);
        draft.Reads.Clear();
        return draft;
    }

    private void Close()
    {
        if (_open is null)
            return;
        _blocks.Add(_open.Block);
        _seedsOfBlocks.Add(_open.Count);
        _full.Enqueue(_open);
        _open = null;
    }

    /// <summary>The seeds of a block until it is dealt.</summary>
    private sealed class Draft(StoredSeed* seeds)
    {
        public StoredSeed* Seeds { get; } = seeds;

        public int Count { get; set; }

        public List<(int Seeds, long Start)> Reads { get; } = [];

        public SeedBlock Block { get; set; } = null!;
    }
}
