using System.Runtime.InteropServices;
using Blend.Alignment;
using Blend.Chaining;
using Blend.Hits;
using Blend.Indexing;
using Blend.Mapping.Gaps;
using Blend.Mapping.Search;
using Blend.Mapping.Tiles;
using Blend.Pipeline;
using Blend.Sequences;

namespace Blend.Mapping;

/// <summary>
/// Maps a long read or a contig, in one loop. A <i>gap</i> is an interval of the query that nothing explains yet, at first the whole.
/// A search gives it <i>candidates</i>, which are chains; the chosen ones are aligned into <i>segments</i>; and what those leave is a
/// new gap, if the evidence earns it a slower search. Joins, roles and MAPQ are decided once, at the end. An ordinary read makes one
/// pass. One instance serves one thread.
/// </summary>
internal sealed class ReadMapper : IQueryMapper
{
    // Without alignment a good chain's ends leave about a window uncovered, and errors add to that.
    private const int ShortestUnalignedGap = 150;

    private readonly SearchOptions _options;
    private readonly SequenceCatalog _targets;
    private readonly ThreadBudget _threads;
    private readonly ReadTrace _trace;
    private readonly AltTargets _alts;
    private readonly Findings _findings;
    private readonly GapPlanner _planner;
    private readonly SampledSearch? _sampled;
    private readonly ChainFinder _full;
    private readonly TandemSearch? _tandem;
    private readonly DenseSearch _dense;
    private readonly NearbySearch? _nearby;
    private readonly CandidateSelector _selector;
    private readonly ChainAligner? _aligner;
    private readonly CandidateAligner? _candidateAligner;
    private readonly SegmentJoiner? _joiner;
    private readonly EventScores? _events;
    private readonly HitRanker _ranker;
    private readonly HitRater _rater;
    private readonly Predicate<Hit> _failsChainLimits;
    private readonly List<Hit> _estimates = [];

    public ReadMapper(
        SearchOptions options, ChainAligner? aligner, Reference reference, ReadTrace trace, ThreadBudget threads, PairLedger? ledger)
    {
        AlignmentOptions alignment = options.Alignment;
        _options = options;
        _targets = reference.Catalog;
        _aligner = aligner;
        _trace = trace;
        _threads = threads;
        _alts = new AltTargets(options.Selection, reference.Catalog);
        _findings = new Findings(options, _alts, reference.Catalog);
        var evidence = new Evidence(options.Evidence, options.Seeds, reference);
        _ranker = new HitRanker(options.Selection, alignment.Scoring, 2 * options.Seeds.MatchedLength);
        _failsChainLimits = segment => segment.Summary.PeakScore >= alignment.MinPeakScore && !aligner!.IsGoodEnough(segment);
        _selector = new CandidateSelector(_findings, options, _ranker);
        _rater = new HitRater(_findings, options, aligner, evidence, trace);

        // With alignment, chains below the default score are left to the dense search, which probes them.
        ChainOptions least = _findings.Scale.ForChaining;
        if (aligner is not null)
            least = least with { MinScore = Math.Max(least.MinScore, Math.Min(options.Chains.MinScore, new ChainOptions().MinScore)) };
        SearchOptions chaining = options with { Chains = least };
        _full = new ChainFinder(chaining, reference, trace, threads, ledger);
        HashSet<ReadPath> sources = options.MaxIntron == 0 ? [ReadPath.DenseSearch] : [];
        ChainProbe? probe = aligner is UnsplicedAligner ? new ChainProbe(aligner.Source, options.Shortcuts.ProbesSmallChains) : null;
        if (aligner is not null)
        {
            _events = new EventScores(aligner.Source, alignment.Scoring);
            _candidateAligner = new CandidateAligner(_findings, aligner, probe, evidence, _events, trace);
            sources.Add(ReadPath.SecondChoice);
        }
        if (aligner is UnsplicedAligner unspliced)
        {
            _sampled = new SampledSearch(chaining, _full, aligner.Source, reference, trace);
            _tandem = new TandemSearch(_findings, aligner.Source, options.LongestIndel);
            _nearby = new NearbySearch(_findings, probe!, aligner.Source, options.Strands);
            _joiner = new SegmentJoiner(_findings, unspliced, evidence, options, trace);
            sources.UnionWith([ReadPath.TandemSearch, ReadPath.NearbySearch]);
            if (_sampled.IsOn)
                sources.Add(ReadPath.Sampled);
        }
        _dense = new DenseSearch(_findings, chaining, probe, reference, trace);
        _planner = new GapPlanner(_findings, evidence, _events, sources,
            aligner is null ? ShortestUnalignedGap : alignment.MinPeakScore / alignment.Scoring.Match,
            hasSparserSeeds: options.Seeds.Window > 1.25 * (options.Seeds.StandsFor ?? options.Seeds).Window);
    }

    public MappedRead Map(SequenceRecord query, int sameTarget)
    {
        ReadOnlySpan<byte> letters = query.Bases;
        if (letters.Length > _options.MaxQueryLength)
            return new MappedRead(query, [], 0);
        using ThreadBudget.Loan busy = _threads.Occupy();
        _findings.Begin(letters.Length, TieBreaks.HashOf(query.Name, _options.Selection), sameTarget);
        _aligner?.Load(letters, _options.SkipsSelf ? sameTarget : -1);
        _planner.Begin();

        while (_planner.TryNext(letters, out Gap gap))
        {
            _estimates.Clear();
            Search(letters, gap);
            int found = _estimates.Count;
            int required = _selector.Select(gap.Source, _estimates, takesTies: _aligner is not null);
            _trace.Explanation?.Add($"  candidates: {found}, of which {_estimates.Count} are chosen", _estimates, _targets);
            if (_aligner is null)
                Estimate(gap);
            else
                _candidateAligner!.Align(letters, gap, _estimates, required);
            if (_aligner is not null && _estimates.Count > 0)
                _trace.Explanation?.Add($"  segments so far: {_findings.Segments.Count}", _findings.Segments, _targets);
        }

        if (sameTarget < 0)
            _joiner?.Join(letters);
        Rank();
        _rater.Rate(letters);
        return new MappedRead(query, CollectionsMarshal.AsSpan(_findings.Segments), _findings.RepeatLength);
    }

    // Fills the list of estimates.
    private void Search(ReadOnlySpan<byte> letters, Gap gap)
    {
        _trace.Explanation?.Add(gap.ToString());
        double unsearched = 0;
        switch (gap.Source)
        {
            case ReadPath.Sampled:
                _findings.RepeatLength = _sampled!.Find(letters, _findings.Chains);
                _findings.KeepAcceptedChains();
                break;
            case ReadPath.FullSearch:
                _findings.RepeatLength = _full.Find(letters, _findings.Chains, _findings.SameTarget);
                _findings.KeepAcceptedChains();
                break;
            case ReadPath.SecondChoice:
                _selector.TakeUnmasked(_estimates);
                break;
            case ReadPath.TandemSearch:
                _tandem!.Find(gap.Neighbour!);
                break;
            case ReadPath.DenseSearch:
                unsearched = _dense.Find(letters, gap);
                break;
            default:
                _nearby!.Find(gap.Query, gap.Neighbour!);
                break;
        }
        _findings.Admit(gap, unsearched, _estimates);
        if (gap.Source == ReadPath.DenseSearch && _aligner is not null)
            _findings.ReinforceSegments(_estimates);
        if (gap.Source != ReadPath.SecondChoice || _estimates.Count > 0)
            _trace.Take(gap.Source);
    }

    // Without alignment a hit's figures come from its seeds. A denser search of a gap replaces what lay in it.
    private void Estimate(Gap gap)
    {
        if (_estimates.Count > 0 && _findings.Segments.Count > 0)
            _findings.RemoveSegmentsWithin(gap.Query);
        foreach (Hit estimate in _estimates)
            estimate.Divergence = _full.Coverage.Divergence(estimate);
        _findings.Segments.AddRange(_estimates);
    }

    private void Rank()
    {
        List<Hit> segments = _findings.Segments;
        if (_aligner is not null)
        {
            // One that fails -s only competes. One that fails -m or -n might outscore a good one, and must not mask it.
            segments.RemoveAll(_failsChainLimits);
            foreach (Hit segment in segments)
                Circles.Normalize(segment, _targets);
            segments.Sort(HitRanker.BestFirst);
            if (_events!.TryApply(CollectionsMarshal.AsSpan(segments)))
                _trace.Explanation?.Add("the read fits several copies, which are scored by their events:", segments, _targets);
            foreach (Hit segment in segments)
                segment.Score = _alts.Discounted(segment.Target, segment.Score);
        }
        _ranker.Rank(segments, null);
    }
}
