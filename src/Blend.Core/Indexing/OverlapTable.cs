using System.Runtime.CompilerServices;
using Blend.Pipeline;
using Blend.Platform;
using Blend.Sequences;

namespace Blend.Indexing;

/// <summary>Where a seed ends in a read.</summary>
/// <param name="End">One past the seed's last base.</param>
/// <param name="ReadAndStrand">Twice the read's number, plus 1 if the seed's hash came from the reverse strand.</param>
internal readonly record struct Occurrence(int End, uint ReadAndStrand)
{
    public int Read => (int)(ReadAndStrand >> 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Occurrence Of(Posting posting, Boundaries extents)
    {
        int read = extents.RangeOf(posting.LastBase);
        return new Occurrence((int)(posting.LastBase - extents.Start(read)) + 1, ((uint)read << 1) | posting.StrandBit);
    }
}

/// <summary>Reads whose seeds link to those of their occurrences that they may overlap by.</summary>
internal interface ILinkedReads
{
    /// <summary>What <see cref="StoredSeed.FirstLinked"/> counts from.</summary>
    ref Occurrence FirstOccurrence { get; }

    /// <summary>They last until the same thread asks again.</summary>
    ReadOnlySpan<StoredSeed> SeedsOf(int read);

    /// <summary>The target that is the same read, or -1.</summary>
    int SameTarget(int read);
}

/// <summary>
/// The index for reads against themselves. Each seed links straight to its later occurrences, so that a query needs no
/// sketching and no look-up, and meets each pair once. Seeds are divided into partitions by their keys, and each pass of the
/// building stays within one partition or one block of the input. That keeps the cost of a seed about the same for any number of them.
/// </summary>
internal sealed unsafe class OverlapTable : ILinkedReads, IDisposable
{
    [ThreadStatic]
    private static Scratch<StoredSeed> _ofRead;

    private readonly SeedBlocks _seeds;
    private readonly NativeBuffer<Occurrence> _occurrences;
    private readonly bool _linksWithinReads;

    /// <summary>Links the seeds, to later reads and perhaps within their own, and takes them over.</summary>
    public OverlapTable(SeedBlocks seeds, RepeatOptions repeats, int threads, bool linksWithinReads = false)
    {
        (_seeds, _linksWithinReads) = (seeds, linksWithinReads);
        seeds.Seal();
        var layout = new OccurrenceLayout(seeds.Extents.Total, seeds.Count, threads);
        GroupFinder[] finders = [.. Enumerable.Range(0, threads).Select(thread => new GroupFinder(seeds, layout, thread))];
        ForEachPartition(finders, (finder, partition) => finder.Number(partition));
        var histogram = new OccurrenceHistogram();
        Array.ForEach(finders, finder => histogram.Add(finder.Histogram));
        CutOff = repeats.CutOff(histogram);

        _occurrences = new NativeBuffer<Occurrence>(layout.Place());
        // All threads are about to write to every page in the same order, and each would have the system clear it.
        const long PerPage = NativePages.HugePage / sizeof(long);
        int pages = (int)((_occurrences.Length + PerPage - 1) / PerPage);
        ParallelWork.For(threads, pages, () => page => _occurrences[page * PerPage] = default);
        GroupLinker[] linkers = [.. Enumerable.Range(0, threads).Select(thread => new GroupLinker(seeds, layout, thread))];
        ForEachPartition(linkers, (linker, partition) => linker.Link(partition, _occurrences, CutOff));
        ParallelWork.For(threads, seeds.Blocks.Length, () =>
        {
            Scratch<BlockWord> scratch = default;
            return block => seeds.Blocks[block].Collect(ref scratch);
        });
    }

    /// <summary>The same for the seeds of a store, which is used up.</summary>
    public OverlapTable(SeedStore store, Boundaries extents, RepeatOptions repeats, int threads, bool linksWithinReads = false)
        : this(SeedBlocks.From(store, extents, threads), repeats, threads, linksWithinReads)
    {
    }

    public int CutOff { get; }

    public long SeedCount => _seeds.Count;

    public ref Occurrence FirstOccurrence => ref *_occurrences.Pointer;

    public ReadOnlySpan<StoredSeed> SeedsOf(int read)
    {
        Span<StoredSeed> seeds = _ofRead.Take(_seeds.CountOf(read));
        Occurrence* table = _occurrences.Pointer;
        _seeds.Read(read, table, seeds);
        if (_linksWithinReads)
            return seeds;
        foreach (ref StoredSeed seed in seeds)
        {
            while (table[seed.FirstLinked].Read == read && seed.LinkedCount > 0)
                seed.Link(seed.FirstLinked + 1, seed.LinkedCount - 1);
        }
        return seeds;
    }

    public int SameTarget(int read) => read;

    public void Dispose()
    {
        _seeds.Dispose();
        _occurrences.Dispose();
    }

    // A partition has the same owner in both passes, because the room that the first reserves is the owner's. An owner's partitions
    // are neighbours, which share cache lines in every block.
    private static void ForEachPartition<TOwner>(TOwner[] owners, Action<TOwner, int> work) =>
        ParallelWork.For(owners.Length, owners.Length, () => owner =>
        {
            int end = (owner + 1) * SortedSeeds.Partitions / owners.Length;
            for (int partition = owner * SortedSeeds.Partitions / owners.Length; partition < end; partition++)
                work(owners[owner], partition);
        });
}
