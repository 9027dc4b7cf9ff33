using System.Numerics;
using System.Runtime.InteropServices;
using Blend.Hits;
using Blend.Indexing;
using Blend.Mapping.Search;
using Blend.Mapping.Tiles;
using Blend.Sequences;
using Blend.Splicing;

namespace Blend.ShortReads;

/// <summary>
/// The shortcut for a short RNA read that lies within one exon. A sample of its seeds votes, as for a genomic read. The read goes on to
/// the chaining mapper unless it aligns from end to end, and leads every other place, spliced or not, by enough for the highest MAPQ.
/// One instance serves one thread.
/// </summary>
internal sealed class ExonReadMapper : IQueryMapper
{
    private readonly IQueryMapper _chained;
    private readonly SearchOptions _options;
    private readonly ReadTrace _trace;
    private readonly ScoreScale _scale;
    private readonly Evidence _evidence;
    private readonly JunctionJumper _jumper;
    private readonly ReadSearch _read;
    private readonly int _cutOff;

    public ExonReadMapper(IQueryMapper chained, SearchOptions options, SpliceOptions splice, Reference reference, ReadTrace trace)
    {
        _chained = chained;
        // Diagonals within an intron of each other pool their seeds, so that a gene competes with its processed pseudogenes.
        _options = options with { Chains = options.Chains with { Bandwidth = splice.MaxIntron } };
        _trace = trace;
        _scale = ScoreScale.Of(options.Alignment.Scoring);
        _evidence = new Evidence(options.Evidence, options.Seeds, reference);
        _jumper = new JunctionJumper(splice, reference);
        _cutOff = reference.CutOff;
        _read = new ReadSearch(_options, reference, options.Strands, new DiagonalAligner(_options, null), new WordScanner());
    }

    public MappedRead Map(SequenceRecord query, int sameTarget)
    {
        if (query.Bases.Length > _options.MaxQueryLength || Place(query) is not { } hit)
            return _chained.Map(query, sameTarget);
        Weight weight = _evidence.Weigh(hit, query.Bases, null);
        if (!_evidence.IsReported(hit, weight))
            return _chained.Map(query, sameTarget);
        hit.MappingQuality = weight.Cap(MappingQuality.Highest);
        _trace.Explanation?.Add($"a sample of its seeds leads to one exon, where the whole read fits: {weight}");
        return new MappedRead(query, CollectionsMarshal.AsSpan(_read.Hits), _read.Seeds.RepeatLength);
    }

    private Hit? Place(SequenceRecord query)
    {
        _read.Load(query.Bases, TieBreaks.HashOf(query.Name, _options.Selection));
        _read.Seeds.LookUpSample(null);
        _read.Seeds.UseAll(_cutOff);
        _read.Vote.Hold(_read.Seeds, _read.Length);
        Span<Candidate> candidates = _read.Vote.Candidates;
        int best = -1, most = 0, next = 0;
        for (int i = 0; i < candidates.Length; i++)
        {
            int seeds = BitOperations.PopCount(candidates[i].NearSeeds);
            next = Math.Max(next, Math.Min(seeds, most));
            best = seeds > most ? i : best;
            most = Math.Max(seeds, most);
        }
        // Each seed of the sample that another place lacks is a difference there.
        int limit = (_scale.Mismatch * (most - next)) - _scale.Margin;
        if (limit < 0 || _read.Align(ref candidates[best], limit) is not { } hit || _read.Penalty(hit) > limit
            || hit.QuerySpan < _read.Length || hit.Cigar.Count > 1)
            return null;
        int queryStart = 0, targetStart = hit.TargetStart;
        return _jumper.IsOn && _jumper.TryJump(hit, _read.CodesOn(hit.IsReverse), ref queryStart, ref targetStart) ? null : hit;
    }
}
