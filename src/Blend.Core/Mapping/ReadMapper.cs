using System.Runtime.InteropServices;
using Blend.Alignment;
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
    private readonly ChainChoice _choice;

    public ReadMapper(SearchOptions options, AlignmentOptions alignment, IChainAligner? aligner, Reference reference,
        RunCounters counters, ThreadBudget threads, PairLedger? ledger)
    {
        (_options, _scoring, _aligner, _threads) = (options, alignment.Scoring, aligner, threads);
        _ranker = new HitRanker(options.Selection, _scoring, 2 * options.Seeds.MatchedLength,
            options.Selection.MarkAlts(reference.Catalog));
        _choice = new ChainChoice(options, _scoring.Match, _ranker, _findings);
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
        Span<Hit> hits = CollectionsMarshal.AsSpan(_aligner is null ? _choice.Chosen : _findings.Aligned);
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

    // Without alignment, a hit's figures come from its seeds.
    private void Estimate(ReadOnlySpan<byte> letters)
    {
        if (_searchesHoles)
            _unaligned!.Refill(letters, _findings);
        _unaligned!.Filter(_findings.Chains);
        _choice.Choose();
        foreach (Hit hit in _choice.Chosen)
        {
            hit.Divergence = _finder.Coverage.Divergence(hit);
            _scale!.Restate(hit);
            hit.WholeChainScore = hit.ChainScore;
        }
    }

    private void Align(IChainAligner aligner, ReadOnlySpan<byte> letters)
    {
        _choice.Align(aligner);
        RivalReview.Apply(_findings);
        _holes?.Fill(letters, _findings);
        CopyRanking.Apply(CollectionsMarshal.AsSpan(_findings.Aligned), letters.Length, _scoring);
        _ranker.Rank(_findings.Aligned, null);
    }
}
