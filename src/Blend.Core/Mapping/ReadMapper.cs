using System.Runtime.InteropServices;
using Blend.Alignment;
using Blend.Chaining;
using Blend.Hits;
using Blend.Indexing;
using Blend.Mapping.Search;
using Blend.Mapping.Tiles;
using Blend.Pipeline;
using Blend.Sequences;

namespace Blend.Mapping;

/// <summary>Maps a query to a reference: chains, then a choice among them, then alignments, and the choice again.</summary>
internal sealed class ReadMapper(SearchOptions options, Scoring scoring, IChainAligner? aligner, Reference reference,
    RunCounters counters, ThreadBudget threads, PairLedger? ledger) : IQueryMapper
{
    private readonly ChainFinder _finder = new(options, reference, counters, threads, ledger);
    private readonly HitRanker _ranker =
        new(options.Selection, scoring, 2 * options.Seeds.MatchedLength, options.Selection.MarkAlts(reference.Catalog));
    private readonly IChainAligner? _aligner = aligner;
    private readonly ChainSet _set = new();
    private readonly HitPool _pool = new();
    private readonly List<Hit> _chosen = [], _dropped = [], _aligned = [];

    public MappedRead Map(SequenceRecord query, int sameTarget)
    {
        if (query.Bases.Length > options.MaxQueryLength)
            return new MappedRead(query, [], 0);
        using ThreadBudget.Loan busy = threads.Occupy();
        _finder.Find(query.Bases, _set, sameTarget);
        ChooseChains(query);
        List<Hit> hits = _chosen;
        if (_aligner is null)
        {
            foreach (Hit hit in hits)
                hit.Divergence = _finder.Coverage.Divergence(hit);
        }
        else if (hits.Count > 0)
        {
            _aligner.Load(query.Bases, options.SkipsSelf ? sameTarget : -1);
            hits = Align(_aligner, query.Bases.Length);
        }
        Span<Hit> result = CollectionsMarshal.AsSpan(hits);
        MappingQuality.Assign(result, _finder.Coverage.RepeatLength, options.Chains.MinScore, scoring.Match);
        return new MappedRead(query, result, _finder.Coverage.RepeatLength);
    }

    private void ChooseChains(SequenceRecord query)
    {
        _pool.Clear();
        _chosen.Clear();
        _dropped.Clear();
        uint nameHash = TieBreaks.HashOf(query.Name, options.Selection);
        foreach (ref Chain chain in CollectionsMarshal.AsSpan(_set.Chains))
        {
            Hit hit = _pool.Of(chain, _chosen.Count, query.Bases.Length);
            hit.TieBreak = TieBreaks.Of(nameHash, chain.Target, chain.TargetEnd);
            _chosen.Add(hit);
        }
        _ranker.Rank(_chosen, _dropped);
    }

    private List<Hit> Align(IChainAligner aligner, int queryLength)
    {
        _aligned.Clear();
        bool anySplit = false;
        foreach (Hit hit in _chosen)
            anySplit |= aligner.Align(hit, _set, _pool, _aligned);
        if (anySplit)
            AlignUnmasked(aligner);
        CopyRanking.Apply(CollectionsMarshal.AsSpan(_aligned), queryLength, scoring);
        _ranker.Rank(_aligned, null);
        return _aligned;
    }

    // A chain that was cut no longer masks what lies in the hole, such as a long inversion or a piece from elsewhere.
    private void AlignUnmasked(IChainAligner aligner)
    {
        _chosen.Clear();
        foreach (Hit hit in _dropped)
        {
            if (!IsMasked(hit))
                _chosen.Add(hit);
        }
        _ranker.Rank(_chosen, null);
        foreach (Hit hit in _chosen)
            aligner.Align(hit, _set, _pool, _aligned);
    }

    private bool IsMasked(Hit hit)
    {
        foreach (Hit aligned in _aligned)
        {
            if (HitRanker.Overlap(hit, aligned) > options.Selection.MaskLevel * hit.QuerySpan)
                return true;
        }
        return false;
    }
}
