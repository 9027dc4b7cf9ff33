using System.Runtime.InteropServices;
using Blend.Alignment;
using Blend.Chaining;
using Blend.Hits;
using Blend.Indexing;
using Blend.Mapping.Holes;
using Blend.Mapping.Search;
using Blend.Mapping.Tiles;
using Blend.Pipeline;
using Blend.Sequences;

namespace Blend.Mapping;

/// <summary>
/// Maps a query to a reference: chains, then a choice among them, then alignments, a closer search of whatever they leave unexplained,
/// and the choice again. One instance serves one thread.
/// </summary>
internal sealed class ReadMapper : IQueryMapper
{
    // Bounds the work on a query that ties among thousands of targets, in bases of extra alignment.
    private const int TieBudget = 4_000_000;

    private readonly SearchOptions _options;
    private readonly Scoring _scoring;
    private readonly ThreadBudget _threads;
    private readonly ChainFinder _finder;
    private readonly HitRanker _ranker;
    private readonly IChainAligner? _aligner;
    private readonly HoleFiller? _holes;
    private readonly SampledSearch? _sampled;
    private readonly UnalignedSearch? _unaligned;
    private readonly Minimap2Scale? _scale;
    private readonly bool _searchesHoles;
    private readonly Findings _findings = new();
    private readonly QueryCover _cover = new();
    private readonly List<Hit> _chosen = [], _dropped = [];

    public ReadMapper(SearchOptions options, AlignmentOptions alignment, IChainAligner? aligner, Reference reference,
        RunCounters counters, ThreadBudget threads, PairLedger? ledger)
    {
        (_options, _scoring, _aligner, _threads) = (options, alignment.Scoring, aligner, threads);
        _ranker = new HitRanker(options.Selection, _scoring, 2 * options.Seeds.MatchedLength,
            options.Selection.MarkAlts(reference.Catalog));
        // Where every chain is reported, or a query meets itself, a hole says nothing about what was missed.
        _searchesHoles = !options.Selection.KeepsAllChains && !options.SkipsSelf && !options.SkipsDual && options.MaxIntron == 0;
        if (aligner is null)
        {
            _scale = new Minimap2Scale(options.Seeds, options.Chains);
            options = options with { Chains = _scale.ForChaining };
            _unaligned = new UnalignedSearch(DenseSearchFor(Math.Min(2, options.Chains.MinAnchors), options.Chains.MinScore), _scale);
        }
        else if (_searchesHoles && aligner is ChainAligner unspliced)
        {
            _holes = new HoleFiller(options, alignment, unspliced, new WideSearch(DenseSearchFor(1, 0), unspliced, _ranker));
            _sampled = new SampledSearch(options, alignment.TileLength, unspliced.Source, reference, counters);
        }
        _finder = new ChainFinder(options, reference, counters, threads, ledger);

        DenseSearch DenseSearchFor(int anchors, int score) =>
            new(options with { Chains = options.Chains with { MinAnchors = anchors, MinScore = score } }, reference, counters, ledger);
    }

    public MappedRead Map(SequenceRecord query, int sameTarget)
    {
        if (query.Bases.Length > _options.MaxQueryLength)
            return new MappedRead(query, [], 0);
        using ThreadBudget.Loan busy = _threads.Occupy();
        _findings.Begin(query.Bases.Length, TieBreaks.HashOf(query.Name, _options.Selection), sameTarget);
        _aligner?.Load(query.Bases, _options.SkipsSelf ? sameTarget : -1);
        int repeatLength = FindChains(query.Bases);
        if (_aligner is null)
            Estimate(query.Bases);
        else
            Align(_aligner, query.Bases);
        Span<Hit> hits = CollectionsMarshal.AsSpan(_aligner is null ? _chosen : _findings.Aligned);
        MappingQuality.Assign(hits, repeatLength, _options.Chains.MinScore, _scoring.Match);
        return new MappedRead(query, hits, repeatLength);
    }

    // Returns the query bases under seeds that were too frequent to use.
    private int FindChains(ReadOnlySpan<byte> letters)
    {
        if (_sampled is not null && _sampled.TryFind(letters, _findings.Chains))
            return _sampled.RepeatLength;
        _finder.Find(letters, _findings.Chains, _findings.SameTarget);
        return _finder.Coverage.RepeatLength;
    }

    private void ChooseChains()
    {
        _chosen.Clear();
        _dropped.Clear();
        for (int i = 0; i < _findings.Chains.Chains.Count; i++)
            _chosen.Add(_findings.HitOf(i));
        _ranker.Rank(_chosen, _dropped);
    }

    // Without alignment, a hit's figures come from its seeds.
    private void Estimate(ReadOnlySpan<byte> letters)
    {
        if (_searchesHoles)
            _unaligned!.Refill(letters, _findings);
        _unaligned!.Filter(_findings.Chains);
        ChooseChains();
        foreach (Hit hit in _chosen)
        {
            hit.Divergence = _finder.Coverage.Divergence(hit);
            _scale!.Restate(hit);
            hit.WholeChainScore = hit.ChainScore;
        }
    }

    private void Align(IChainAligner aligner, ReadOnlySpan<byte> letters)
    {
        ChooseChains();
        bool anySplit = AlignChosen(aligner);
        AlignTies(aligner);
        // A chain that was unmasked may be cut in its turn.
        bool hasHoles = anySplit || (_findings.Aligned is [Hit best, ..] && letters.Length - best.QuerySpan >= _options.Chains.MinScore);
        while (hasHoles && ChooseUnmasked())
            hasHoles = AlignChosen(aligner);
        RivalReview.Apply(_findings);
        _holes?.Fill(letters, _findings);
        CopyRanking.Apply(CollectionsMarshal.AsSpan(_findings.Aligned), letters.Length, _scoring);
        _ranker.Rank(_findings.Aligned, null);
    }

    private bool AlignChosen(IChainAligner aligner)
    {
        bool anySplit = false;
        foreach (Hit hit in _chosen)
            anySplit |= aligner.Align(hit, _findings.Chains, _findings.Pool, _findings.Aligned);
        return anySplit;
    }

    // Seeds cover only some bases, so among many alleles or copies their scores tie although the bases do not. The chains that -N left
    // out are then aligned too, until one matches without a difference.
    private void AlignTies(IChainAligner aligner)
    {
        if (_dropped.Count == 0 || _chosen.Count == 0)
            return;
        (Hit best, List<Hit> aligned) = (_chosen[0], _findings.Aligned);
        int budget = TieBudget, checkedCount = 0, kept = 0;
        bool isPerfect = false;
        foreach (Hit hit in CollectionsMarshal.AsSpan(_dropped))
        {
            for (; checkedCount < aligned.Count; checkedCount++)
                isPerfect |= aligned[checkedCount].Rank >= (long)_scoring.Match * _findings.QueryLength;
            bool ties = hit.Parent == best && hit.ChainScore + _options.Seeds.MatchedLength > best.ChainScore;
            if (ties && !isPerfect && (budget -= _findings.QueryLength) >= 0)
                aligner.Align(hit, _findings.Chains, _findings.Pool, aligned);
            else
                _dropped[kept++] = hit;
        }
        CollectionsMarshal.SetCount(_dropped, kept);
    }

    // A chain that was cut no longer masks what lies in the hole, such as a long inversion or a piece from elsewhere.
    private bool ChooseUnmasked()
    {
        _cover.Clear();
        foreach (Hit hit in _findings.Aligned)
            _cover.Add(hit.Query);
        _chosen.Clear();
        foreach (Hit hit in _dropped)
        {
            if (CoveredShare(hit) <= _options.Selection.MaskLevel)
                _chosen.Add(hit);
        }
        _dropped.Clear();
        _ranker.Rank(_chosen, _dropped);
        return _chosen.Count > 0;
    }

    // Judged on some of its anchors, because a chain with a long insertion spans bases that it does not claim.
    private double CoveredShare(Hit hit)
    {
        const int Samples = 16;
        if (_cover.Within(hit.Query) == hit.QuerySpan)
            return 1;
        Span<Anchor> anchors = _findings.Chains.AnchorsOf(_findings.Chains.Chains[hit.ChainIndex]);
        int covered = 0;
        for (long sample = 0; sample < Samples; sample++)
        {
            int end = anchors[(int)(((2 * sample) + 1) * anchors.Length / (2 * Samples))].QueryEnd;
            covered += _cover.Within(new Stretch(end - 1, end).On(hit.IsReverse, _findings.QueryLength));
        }
        return (double)covered / Samples;
    }
}
