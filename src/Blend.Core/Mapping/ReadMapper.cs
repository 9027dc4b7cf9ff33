using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;
using Blend.Chaining;
using Blend.Formats;
using Blend.Mapping.Splicing;
using Blend.Pipeline;

namespace Blend.Mapping;

/// <summary>Maps a query to a reference: chains, then a choice among them, then alignments, and the choice again.</summary>
internal sealed class ReadMapper(MapOptions options, Reference reference, RunCounters counters, PairLedger? ledger = null) : IQueryMapper
{
    private readonly ChainFinder _finder = new(options, reference, counters, ledger);
    private readonly HitRanker _ranker =
        new(options.Selection, options.Alignment.Scoring, 2 * options.Seeds.MatchedLength, MarkAlts(options, reference));
    private readonly IChainAligner? _aligner = !options.Output.NeedsAlignment ? null
        : options.Splice.IsOn ? SpliceSetup.NewAligner(options, reference) : new ChainAligner(options, reference);
    private readonly ChainSet _set = new();
    private readonly HitPool _pool = new();
    private readonly List<Hit> _chosen = [], _dropped = [], _aligned = [];

    public MappedRead Map(SequenceRecord query, int sameTarget)
    {
        if (query.Bases.Length > options.MaxQueryLength)
            return new MappedRead(query, [], 0);
        using ThreadBudget.Loan busy = options.Threads.Occupy();
        if (_aligner is ChainAligner unspliced)
            unspliced.SelfTarget = options.SkipsSelf ? sameTarget : -1;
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
            hits = Align(_aligner, query.Bases);
        }
        Span<Hit> result = CollectionsMarshal.AsSpan(hits);
        MappingQuality.Assign(result, _finder.Coverage.RepeatLength, options.Chains.MinScore, options.Alignment.Scoring.Match);
        return new MappedRead(query, result, _finder.Coverage.RepeatLength);
    }

    private static bool[]? MarkAlts(MapOptions options, Reference reference)
    {
        bool[]? isAlt = null;
        foreach (string name in options.Selection.AltTargets)
        {
            if (reference.Catalog.Find(Encoding.UTF8.GetBytes(name)) is >= 0 and int target)
                (isAlt ??= new bool[reference.Catalog.Count])[target] = true;
        }
        return isAlt;
    }

    private void ChooseChains(SequenceRecord query)
    {
        _pool.Clear();
        _chosen.Clear();
        _dropped.Clear();
        uint nameHash = options.Selection.TieSeed;
        foreach (byte letter in options.Selection.TiesByName ? query.Name : [])
            nameHash = BitOperations.Crc32C(nameHash, letter);
        foreach (ref Chain chain in CollectionsMarshal.AsSpan(_set.Chains))
        {
            Hit hit = _pool.Of(chain, _chosen.Count, query.Bases.Length);
            hit.TieBreak = BitOperations.Crc32C(nameHash, ((ulong)chain.Target << 32) | (uint)chain.TargetEnd) * 0x9E3779B1;
            _chosen.Add(hit);
        }
        _ranker.Rank(_chosen, _dropped);
    }

    private List<Hit> Align(IChainAligner aligner, ReadOnlySpan<byte> letters)
    {
        aligner.Load(letters);
        _aligned.Clear();
        bool anySplit = false;
        foreach (Hit hit in _chosen)
            anySplit |= aligner.Align(hit, _set, _pool, _aligned);
        if (anySplit)
            AlignUnmasked(aligner);
        CopyRanking.Apply(CollectionsMarshal.AsSpan(_aligned), letters.Length, options.Alignment.Scoring);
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
