using System.Runtime.InteropServices;
using Blend.Sequences;

namespace Blend.Sketches.Identity;

/// <summary>Receives a mapping of the query with this name and length.</summary>
internal delegate void MappingSink(ReadOnlySpan<byte> name, int length, Homology mapping);

/// <summary>Takes the places of one query file's segments in one reference, merges them, and passes on what the filter keeps.</summary>
internal sealed class MappingSelector(
    MinmerOptions minmers, SearchOptions search, MergeOptions merging, SequenceCatalog targets, MappingSink sink)
{
    private readonly SegmentMerger _merger = new(minmers.SegmentLength);
    private readonly PlaneSweep _sweep = new(search.Kept);
    private readonly List<Homology> _current = [];

    // The one-to-one filter must see the whole file before it can pass anything on.
    private readonly SequenceCatalog _heldQueries = new();
    private readonly List<(int Query, Homology Homology)> _held = [];

    public void Add(Homology segment) => _current.Add(segment);

    /// <summary>Deals with the segments that were added since the last call.</summary>
    public void EndQuery(ReadOnlySpan<byte> name, int length)
    {
        if (_current.Count == 0)
            return;
        if (merging.Merges)
            _merger.Merge(_current, merging.Splits ? merging.LongestGap ?? minmers.SegmentLength : length);
        FilterAlongQuery(length);

        bool holds = search.Filter == MappingFilter.OneToOne;
        foreach (Homology homology in _current)
        {
            if (holds)
                _held.Add((_heldQueries.Count, homology));
            else
                sink(name, length, homology);
        }
        if (holds && _current.Count > 0)
            _heldQueries.Add(name, length);
        _current.Clear();
    }

    /// <summary>Passes on those of the held mappings that are the best for their stretch of the reference.</summary>
    public void EndFile()
    {
        int[] bestFirst = [.. Enumerable.Range(0, _held.Count).OrderByDescending(i => _held[i].Homology.Matches)];
        _sweep.Clear();
        foreach (Placement place in bestFirst.Select(i => _held[i].Homology.Place))
            _sweep.Add(targets.Extents.Start(place.Target) + place.TargetStart, targets.Extents.Start(place.Target) + place.TargetEnd);
        _sweep.Run();
        foreach ((int query, Homology homology) in bestFirst.Where((_, rank) => _sweep.Survives(rank)).Order().Select(i => _held[i]))
            sink(_heldQueries.Name(query), _heldQueries.Length(query), homology);
    }

    // Leaves the survivors best first.
    private void FilterAlongQuery(int length)
    {
        Span<Homology> all = CollectionsMarshal.AsSpan(_current);
        int count = 0, kept = 0;
        foreach (Homology homology in all)
        {
            if (homology.Place.QuerySpan >= merging.ShortestMapping)
                all[count++] = merging.Splits ? homology : homology with { Place = Stretched(homology.Place, length) };
        }
        all = all[..count];
        all.Sort(Homology.BestFirst);
        _sweep.Clear();
        // The mappings of a query that may not be split all compete, even where the ends of their targets keep them apart.
        foreach (Homology homology in all)
            _sweep.Add(merging.Splits ? homology.Place.QueryStart : 0, merging.Splits ? homology.Place.QueryEnd : length);
        _sweep.Run();
        for (int rank = 0; rank < all.Length; rank++)
        {
            // Nothing tells equal copies of a repeat apart, so none is hidden, unless each query base may have only one place.
            bool ties = search.Filter == MappingFilter.BestHit && kept > 0 && all[rank].IsAsGoodAs(all[kept - 1]);
            if (search.Filter == MappingFilter.None || ties || _sweep.Survives(rank))
                all[kept++] = all[rank] with { OwnShare = _sweep.ShareAsBest(rank) };
        }
        CollectionsMarshal.SetCount(_current, kept);
    }

    // Carries the ends of a place on along their diagonals, to the ends of the query or of the target.
    private Placement Stretched(Placement place, int length)
    {
        (long startDiagonal, long endDiagonal) = place.IsReverse
            ? ((long)place.TargetEnd + place.QueryStart, (long)place.TargetStart + place.QueryEnd)
            : (place.TargetStart - place.QueryStart, place.TargetEnd - place.QueryEnd);
        return Placement.Project(place.Target, targets.Length(place.Target), place.IsReverse, 0, length, startDiagonal, endDiagonal);
    }
}
