using System.Globalization;
using System.Runtime.InteropServices;
using Blend.Sequences;

namespace Blend.Sketches.Identity;

/// <summary>Takes the placed segments of one query file in order, merges and filters them, and writes PAF or one summary line.</summary>
internal sealed class HomologyReport(IdentityJob job, SequenceCatalog targets, LineOutput output)
{
    public const string SummaryHeader = "#query\treference\tidentity\taligned_fraction\taligned_bases\tquery_bases";

    // PAF's value for a quality that is not known.
    private const int NoQuality = 255;

    private readonly SegmentMerger _merger = new(job.Merging.LongestGap ?? job.Minmers.SegmentLength, job.Minmers.SegmentLength);
    private readonly PlaneSweep _sweep = new(job.Search.Kept);
    private readonly List<Homology> _current = [];

    // The one-to-one filter must see the whole file before it can write.
    private readonly SequenceCatalog _heldQueries = new();
    private readonly List<(int Query, Homology Homology)> _held = [];

    private long _bases;
    private double _covered, _matches;

    public long Queries { get; private set; }

    public long TooShort { get; private set; }

    public long Mappings { get; private set; }

    public void Take(SequenceRecord query, ReadOnlySpan<Homology> segments, bool endsQuery)
    {
        _current.AddRange(segments);
        if (!endsQuery)
            return;
        Queries++;
        TooShort += query.Bases.Length < job.Minmers.ShortestQuery ? 1 : 0;
        _bases += job.Summarises ? query.Bases.Length - query.Bases.Count((byte)'N') : 0;
        if (job.Merging.Merges)
            _merger.Merge(_current);
        FilterAlongQuery();

        bool holds = job.Search.Filter == MappingFilter.OneToOne;
        foreach (Homology homology in _current)
        {
            if (holds)
                _held.Add((_heldQueries.Count, homology));
            else
                Write(query.Name, query.Bases.Length, homology);
        }
        if (holds && _current.Count > 0)
            _heldQueries.Add(query.Name, query.Bases.Length);
        _current.Clear();
    }

    public void Finish(string queryPath)
    {
        WriteBestAlongTargets();
        if (!job.Summarises)
            return;
        string identity = _covered > 0 ? (_matches / _covered).ToString("F5", CultureInfo.InvariantCulture) : "NA";
        long covered = Math.Min(_bases, (long)Math.Round(_covered));
        output.Text.Append(queryPath).Append('\t').Append(job.Run.TargetPath).Append('\t').Append(identity).Append('\t')
            .AppendFixed4((double)covered / Math.Max(1, _bases)).Append('\t').Append(covered).Append('\t').Append(_bases);
        output.EndLine();
    }

    // Leaves the survivors best first.
    private void FilterAlongQuery()
    {
        Span<Homology> all = CollectionsMarshal.AsSpan(_current);
        int count = 0, kept = 0;
        foreach (Homology homology in all)
        {
            if (homology.Place.QuerySpan >= job.Merging.ShortestMapping)
                all[count++] = homology;
        }
        all = all[..count];
        all.Sort(Homology.BestFirst);
        _sweep.Clear();
        foreach (Homology homology in all)
            _sweep.Add(homology.Place.QueryStart, homology.Place.QueryEnd);
        _sweep.Run();
        for (int rank = 0; rank < all.Length; rank++)
        {
            // Nothing tells equal copies of a repeat apart, so none is hidden, unless each query base may have only one place.
            bool ties = job.Search.Filter == MappingFilter.BestHit && kept > 0 && all[rank].IsAsGoodAs(all[kept - 1]);
            if (job.Search.Filter == MappingFilter.None || ties || _sweep.Survives(rank))
                all[kept++] = all[rank] with { OwnShare = _sweep.ShareAsBest(rank) };
        }
        CollectionsMarshal.SetCount(_current, kept);
    }

    private void WriteBestAlongTargets()
    {
        int[] bestFirst = [.. Enumerable.Range(0, _held.Count).OrderByDescending(i => _held[i].Homology.Matches)];
        _sweep.Clear();
        foreach (Placement place in bestFirst.Select(i => _held[i].Homology.Place))
            _sweep.Add(targets.Extents.Start(place.Target) + place.TargetStart, targets.Extents.Start(place.Target) + place.TargetEnd);
        _sweep.Run();
        foreach ((int query, Homology homology) in bestFirst.Where((_, rank) => _sweep.Survives(rank)).Order().Select(i => _held[i]))
            Write(_heldQueries.Name(query), _heldQueries.Length(query), homology);
    }

    private void Write(ReadOnlySpan<byte> name, int length, Homology homology)
    {
        Mappings++;
        _covered += homology.OwnShare * homology.Covered;
        _matches += homology.OwnShare * homology.Matches;
        if (job.Summarises)
            return;
        homology.Place.WritePaf(name, length, targets, homology.Matches, NoQuality, output.Text)
            .Append("\tid:f:"u8).AppendFixed4(homology.Identity).Append(homology.OwnShare >= 0.5 ? "\ttp:A:P"u8 : "\ttp:A:S"u8);
        output.EndLine();
    }
}
