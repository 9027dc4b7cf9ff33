using System.Runtime.InteropServices;
using Blend.Chaining;
using Blend.Signal.Alignment;

namespace Blend.Signal.Mapping;

/// <summary>
/// Finds where a stretch of signal comes from, and how surely. It aligns the best chains and the other copies of the best place;
/// MAPQ grows with the best alignment's lead over any other for the same signal. One instance serves one thread.
/// </summary>
internal sealed class Placer(SignalReference reference, SignalMapOptions options)
{
    // A MAPQ of SureQuality needs no more signal. The lead is divided by the number of other copies, up to LargeFamily.
    private const int HighestQuality = 60, SureQuality = 30, LargeFamily = 5;

    // Two copies of a repeat can differ by this many points through noise alone.
    private const int PointsPerQuality = 8;

    // The rarest seeds place most reads for an eighth of the work. Their result stands only if it scores what a clean read does at
    // its origin, which is too good for a distant copy.
    private const int FirstLookDivisor = 8, CleanScorePerEvent = 7;

    // The parts of the confidence: the score against a clean read's, the MAPQ, and the best chain's lead over the mean chain.
    private const double FitWeight = 0.45, QualityWeight = 0.45, ChainWeight = 0.1;

    private readonly SignalChainFinder _finder = new(reference, options.Chains);
    private readonly CopyFinder _copies = new(reference, options);
    private readonly ChainVerifier _verifier = new();
    private readonly ChainSet _set = new();
    private readonly List<Candidate> _candidates = [];
    private readonly List<int> _organisms = [];
    private Candidate _best;

    /// <summary>The best placement, if any is beyond chance, and the query's levels that it covers. Its samples are not set.</summary>
    /// <param name="levels">The query.</param>
    /// <param name="adapterEvents">How many of its first levels may be adapter.</param>
    public (Placement Placement, int FirstLevel, int EndLevel)? Place(ReadOnlySpan<sbyte> levels, int adapterEvents)
    {
        _finder.Load(levels);
        int candidates = options.Candidates;
        bool isPartial = _finder.Find(options.MaxAnchors / FirstLookDivisor, _set);
        Placement? placement = PlaceChains(levels, isPartial ? 1 + ((candidates - 1) / FirstLookDivisor) : candidates);
        if (isPartial && !(placement?.MappingQuality >= SureQuality && _best.Score >= CleanScorePerEvent * levels.Length))
        {
            _finder.Find(options.MaxAnchors, _set);
            placement = PlaceChains(levels, candidates);
        }
        if (placement is not { } found)
            return null;
        (Chain chain, LevelAlignment aligned) = _best;
        bool fits = FitTest.Passes(aligned, levels.Length, adapterEvents, reference.Levels[chain.Target], options.ScorePerEvent);
        return (found with { Fits = fits, SharedBy = OrganismsLike(_best) }, aligned.QueryStart, aligned.QueryEnd);
    }

    private Placement? PlaceChains(ReadOnlySpan<sbyte> levels, int candidates)
    {
        Span<Chain> chains = CollectionsMarshal.AsSpan(_set.Chains)[..Math.Min(_set.Chains.Count, candidates)];
        _candidates.Clear();
        _best = default;
        foreach (ref Chain chain in chains)
        {
            if (!IsWithinCandidate(chain))
                Try(chain, _set.AnchorsOf(chain), levels);
        }
        if (_best.Score < options.MinScore)
            return null;

        (Chain found, LevelAlignment aligned) = _best;
        foreach (Chain copy in _copies.Find(found.Target, aligned.TargetStart, aligned.TargetEnd))
        {
            if (!IsWithinCandidate(copy))
                Try(found with { Target = copy.Target }, _copies.Move(_set.AnchorsOf(found), copy), levels);
        }
        return Weigh(_best, chains, levels.Length);
    }

    private void Try(in Chain chain, ReadOnlySpan<Anchor> anchors, ReadOnlySpan<sbyte> levels)
    {
        var candidate = new Candidate(chain, _verifier.Align(anchors, levels, reference.Levels[chain.Target]));
        if (candidate.Score > 0)
            _candidates.Add(candidate);
        if (candidate.Score > _best.Score)
            _best = candidate;
    }

    private bool IsWithinCandidate(in Chain chain)
    {
        foreach ((Chain other, LevelAlignment aligned) in _candidates)
        {
            if (other.Target == chain.Target && aligned.TargetStart < chain.TargetEnd && chain.TargetEnd <= aligned.TargetEnd
                && aligned.Score >= options.MinScore)
            {
                return true;
            }
        }
        return false;
    }

    private Placement Weigh(Candidate best, ReadOnlySpan<Chain> chains, int events)
    {
        (int rivalScore, int copies) = (0, 0);
        foreach (Candidate other in _candidates)
        {
            if (!other.Rivals(best))
                continue;
            rivalScore = Math.Max(rivalScore, other.Score);
            copies += other.Score >= options.MinScore ? 1 : 0;
        }

        // A poor fit, or a family of many copies, both make it likelier that the true origin has not been seen at all.
        double fit = Math.Min(1, best.Score / Math.Max(2.0 * options.MinScore, CleanScorePerEvent * events));
        int lead = (best.Score - rivalScore) / (PointsPerQuality * Math.Clamp(copies, 1, LargeFamily));
        int quality = (int)(fit * Math.Min(HighestQuality, lead));

        double otherChains = -best.Chain.Score;
        foreach (Chain chain in chains)
            otherChains += chain.Score;
        double chainLead = 1 - (otherChains / Math.Max(1, chains.Length - 1) / best.Chain.Score);
        double confidence = (FitWeight * fit)
            + (QualityWeight * Math.Min(1, (double)quality / SureQuality))
            + (ChainWeight * Math.Max(0, chainLead));
        return Locate(best) with { MappingQuality = quality, Confidence = confidence };
    }

    // The organisms with a place that the best does not surely beat, if there are several.
    private int[]? OrganismsLike(Candidate best)
    {
        if (options.Organisms is not { } organisms)
            return null;
        _organisms.Clear();
        _organisms.Add(organisms[best.Sequence]);
        foreach (Candidate other in _candidates)
        {
            bool isClose = other.Score >= options.MinScore && best.Score - other.Score < SureQuality * PointsPerQuality;
            if (isClose && other.Rivals(best) && !_organisms.Contains(organisms[other.Sequence]))
                _organisms.Add(organisms[other.Sequence]);
        }
        _organisms.Sort();
        return _organisms.Count > 1 ? [.. _organisms] : null;
    }

    private Placement Locate(Candidate candidate)
    {
        (Chain chain, LevelAlignment aligned) = candidate;
        bool isReverse = chain.Target % 2 == 1;
        int length = reference.Catalog.Length(candidate.Sequence);
        int start = aligned.TargetStart, end = Math.Min(length, aligned.TargetEnd + reference.Model.KmerLength - 1);
        return new Placement
        {
            Target = candidate.Sequence,
            IsReverse = isReverse,
            TargetStart = isReverse ? length - end : start,
            TargetEnd = isReverse ? length - start : end,
            AlignedBases = aligned.Aligned,
            AnchorCount = chain.AnchorCount,
            ChainScore = chain.Score,
            Score = aligned.Score,
        };
    }

    private readonly record struct Candidate(Chain Chain, LevelAlignment Alignment)
    {
        public int Score => Alignment.Score;

        public int Sequence => Chain.Target / 2;

        /// <summary>Whether it explains the same signal by another place.</summary>
        public bool Rivals(Candidate other)
        {
            (LevelAlignment a, LevelAlignment b) = (Alignment, other.Alignment);
            bool isSamePlace = Chain.Target == other.Chain.Target && a.TargetStart < b.TargetEnd && b.TargetStart < a.TargetEnd;
            int shared = Math.Min(a.QueryEnd, b.QueryEnd) - Math.Max(a.QueryStart, b.QueryStart);
            return !isSamePlace && 2 * shared > Math.Min(a.QueryEnd - a.QueryStart, b.QueryEnd - b.QueryStart);
        }
    }
}
