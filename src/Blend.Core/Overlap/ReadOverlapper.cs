using System.Runtime.InteropServices;
using Blend.Hits;
using Blend.Indexing;
using Blend.Mapping.Search;
using Blend.Mapping.Tiles;
using Blend.Platform;
using Blend.Seeding;
using Blend.Sequences;

namespace Blend.Overlap;

/// <summary>Overlaps a query with indexed reads: the way for separate files, and for overlaps with alignment.</summary>
internal sealed class ReadOverlapper(
    SearchOptions options, ChainAligner? aligner, Reference reference, PairLedger ledger, ReadTrace trace) : IQueryMapper
{
    private readonly Sketcher _sketcher = new(options.Seeds);
    private readonly LinkedOverlaps _overlaps = new(options, reference.Catalog.Count, trace.Counters, aligner);
    private readonly ChainAligner? _aligner = aligner;
    private Scratch<PostingRange> _found;
    private Scratch<StoredSeed> _linked;
    private Scratch<Occurrence> _occurrences;

    public MappedRead Map(SequenceRecord query, int sameTarget)
    {
        Span<StoredSeed> seeds = Link(_sketcher.Sketch(query.Bases), sameTarget, out int occurrenceCount);
        ref Occurrence occurrences = ref MemoryMarshal.GetReference(_occurrences.Keep(occurrenceCount));
        trace.Take(ReadPath.FullSearch);
        trace.Explanation?.Add($"seeds: {seeds.Length}, with {occurrenceCount} matches in other reads; each read keeps its best chain");
        _aligner?.Load(query.Bases, sameTarget);
        ReadOnlySpan<Hit> hits = _overlaps.Of(seeds, ref occurrences, query.Bases.Length, sameTarget);
        return new MappedRead(query, hits, _overlaps.RepeatLength);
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
                if (!ledger.LeavesOut(sameTarget, seeds[i].End, occurrence, options.SkipsDual))
                    occurrences[count++] = occurrence;
            }
            linked[i].Link(first, count - first);
        }
        return linked;
    }
}
