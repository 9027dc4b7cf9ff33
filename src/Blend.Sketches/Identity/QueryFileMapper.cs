using Blend.Reading;

namespace Blend.Sketches.Identity;

/// <summary>Whether the query that starts at this base of all queries, laid end to end, is kept from a target.</summary>
internal delegate bool TargetSkip(long queryStart, int target);

/// <summary>Maps query files on all threads, one after the other, and keeps the run's totals.</summary>
internal sealed class QueryFileMapper(SketchRun run, MinmerOptions minmers, SearchOptions search, MergeOptions merging)
{
    private readonly SearchCounters _counters = new();
    private readonly OverlapFilter _filter = new(minmers, search);
    private readonly RangePipeline<Homology> _pipeline = new(run.Threads, SegmentMapper.Stride(minmers), run.Shard);

    // A file may be mapped again, to further references. It is counted and warned of only the first time.
    private readonly HashSet<int> _seenFiles = [];
    private long _queries, _mappings;

    /// <summary>Maps the run's query file of this number to each reference, whose mappings go to its own sink.</summary>
    /// <returns>The bases of the file other than N.</returns>
    public long Map(int file, IReadOnlyList<(MinmerReference Reference, MappingSink Sink)> pairs, TargetSkip? skips = null)
    {
        bool isNew = _seenFiles.Add(file);
        MinmerReference[] references = [.. pairs.Select(pair => pair.Reference)];
        MappingSelector[] selectors = [.. pairs.Select(pair => NewSelector(pair.Reference, pair.Sink))];
        long bases = 0, tooShort = 0;
        using SequenceReader reader = (isNew ? run : run with { Warn = _ => { } }).OpenQueries(run.QueryPaths[file]);
        _pipeline.RunPlaced(reader, () => NewWorker(references, skips), (query, segments, endsQuery) =>
        {
            foreach (Homology segment in segments)
                selectors[segment.Reference].Add(segment);
            if (!endsQuery)
                return;
            foreach (MappingSelector selector in selectors)
                selector.EndQuery(query.Name, query.Bases.Length);
            _queries += isNew ? 1 : 0;
            tooShort += query.Bases.Length < minmers.ShortestQuery ? 1 : 0;
            bases += query.Bases.Length - query.Bases.Count((byte)'N');
        });
        foreach (MappingSelector selector in selectors)
            selector.EndFile();
        if (isNew && tooShort > 0)
            run.Warn($"{reader.DisplayName}: {tooShort} queries under {minmers.ShortestQuery} bases are not mapped; a lower -s maps them");
        return bases;
    }

    public void LogTotals()
    {
        if (_counters.Capped > 0)
            run.Log($"{_counters.Capped} segments lie in repeats; a cap on their search took effect");
        run.Log($"{_queries} queries, {_counters.Segments} segments, {_counters.Scored} candidates scored, {_mappings} mappings");
    }

    private MappingSelector NewSelector(MinmerReference reference, MappingSink sink) =>
        new(minmers, search, merging, reference.Index.Catalog, (name, length, mapping) =>
        {
            _mappings++;
            sink(name, length, mapping);
        });

    private PlacedRangeWork<Homology> NewWorker(MinmerReference[] references, TargetSkip? skips)
    {
        long current = 0;
        var segmentSearch = new SegmentSearch(minmers, search, _filter, _counters, skips is null ? null : target => skips(current, target));
        var mapper = new SegmentMapper(references, minmers, search, segmentSearch);
        return (letters, queryStart, from, to, found) =>
        {
            current = queryStart;
            mapper.Map(letters, from, to, found);
        };
    }
}
