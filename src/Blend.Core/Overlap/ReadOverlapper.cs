using System.Runtime.InteropServices;
using Blend.Chaining;
using Blend.Hits;
using Blend.Indexing;
using Blend.Mapping.Tiles;
using Blend.Platform;
using Blend.Seeding;
using Blend.Sequences;

namespace Blend.Overlap;

/// <summary>Overlaps a query with indexed reads: the way for separate files, and for overlaps with alignment.</summary>
internal sealed class ReadOverlapper(
    OverlapOptions options, IChainAligner? aligner, Reference reference, PairLedger ledger, RunCounters counters) : IQueryMapper
{
    private readonly Sketcher _sketcher = new(options.Seeds);
    private readonly OverlapFinder _finder = new(options, reference.Catalog.Count, counters);
    private readonly ChainSet _set = new();
    private readonly HitPool _pool = new();
    private readonly List<Hit> _hits = [];
    private Scratch<PostingRange> _found;
    private Scratch<StoredSeed> _linked;
    private Scratch<Occurrence> _occurrences;

    public MappedRead Map(SequenceRecord query, int sameTarget)
    {
        int length = query.Bases.Length;
        Span<StoredSeed> seeds = Link(_sketcher.Sketch(query.Bases), sameTarget, out int occurrenceCount);
        _finder.Find(length, seeds, ref MemoryMarshal.GetReference(_occurrences.Keep(occurrenceCount)), _set);
        _pool.Clear();
        _hits.Clear();
        aligner?.Load(query.Bases, -1);
        for (int i = 0; i < _set.Chains.Count; i++)
        {
            Hit hit = _pool.Of(_set.Chains[i], i, length);
            if (aligner is not null)
            {
                aligner.Align(hit, _set, _pool, _hits);
                continue;
            }
            hit.Divergence = _finder.Coverage.Divergence(hit);
            _hits.Add(hit);
        }
        foreach (Hit hit in _hits)
            hit.Parent = hit;
        return new MappedRead(query, CollectionsMarshal.AsSpan(_hits), _finder.Coverage.RepeatLength);
    }

    // Gives the query's seeds the form that those of an overlap table have.
    private Span<StoredSeed> Link(ReadOnlySpan<Seed> seeds, int sameTarget, out int count)
    {
        Span<PostingRange> found = _found.Take(seeds.Length);
        reference.Index.Find(seeds, found);
        Span<StoredSeed> linked = _linked.Take(seeds.Length);
        Boundaries extents = reference.Catalog.Extents;
        count = 0;
        for (int i = 0; i < seeds.Length; i++)
        {
            linked[i] = new StoredSeed(seeds[i]);
            if (found[i].Count > reference.CutOff)
            {
                linked[i].MarkRepetitive();
                continue;
            }
            int first = count;
            Span<Occurrence> occurrences = _occurrences.Keep(first + Math.Min(found[i].Count, StoredSeed.MaxLinked));
            for (int n = 0; n < found[i].Count && count < occurrences.Length; n++)
            {
                var occurrence = Occurrence.Of(reference.Index[found[i].First + n], extents);
                if (!ledger.LeavesOut(sameTarget, occurrence.Read, options.SkipsDual))
                    occurrences[count++] = occurrence;
            }
            linked[i].Link(first, count - first);
        }
        return linked;
    }
}
