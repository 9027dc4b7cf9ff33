using System.Runtime.InteropServices;
using Blend.Chaining;
using Blend.Hits;
using Blend.Mapping.Gaps;
using Blend.Mapping.Search;

namespace Blend.Mapping;

/// <summary>
/// Chooses the candidates that are worth aligning: the primary ones, as many secondary ones as <c>-p</c> and <c>-N</c> allow, and those
/// that the seeds may have misjudged. One instance serves one thread.
/// </summary>
internal sealed class CandidateSelector(Findings findings, SearchOptions options, HitRanker ranker)
{
    // Bounds the work on a query that ties among thousands of targets, in bases of extra alignment.
    private const int TieBudget = 4_000_000;

    private readonly QueryCover _cover = new();

    /// <summary>Leaves the chosen estimates in the list, best first. Returns how many come before those that only tie.</summary>
    public int Select(ReadPath source, List<Hit> estimates, bool takesTies)
    {
        // A nearby search has made its own choice.
        if (source != ReadPath.NearbySearch)
            ranker.Rank(estimates, source < ReadPath.DenseSearch ? findings.PassedOver : null);
        int chosen = estimates.Count;
        if (takesTies && source <= ReadPath.FullSearch && findings.PassedOver.Count > 0)
            TakeTies(estimates[0], estimates);
        return chosen;
    }

    /// <summary>
    /// Takes the candidates that were passed over for a chain which was then cut or trimmed, and so no longer masks them: a long
    /// inversion, say, or a piece from elsewhere.
    /// </summary>
    public void TakeUnmasked(List<Hit> estimates)
    {
        _cover.Clear();
        foreach (Hit segment in findings.Segments)
            _cover.Add(segment.Query);
        Take(estimates, hit => CoveredShare(hit) <= options.Selection.MaskLevel);
    }

    // Takes the candidates that were passed over although they may align better than the best. Seeds cover only some bases, so among
    // many alleles the chains tie where the bases do not; and a chain with a long indel may be the better copy on the bases it shares.
    private void TakeTies(Hit best, List<Hit> estimates)
    {
        // What one more matching seed would add.
        double slack = (double)options.Seeds.MatchedLength * best.ChainScore / findings.ChainOf(best.ChainIndex).Score;
        int room = TieBudget / findings.QueryLength;
        Take(estimates, hit => hit.Parent == best && room > 0 && ScoreWithoutLongIndels(hit, best) + slack > best.Score && room-- > 0);
    }

    private void Take(List<Hit> estimates, Predicate<Hit> isWanted)
    {
        int kept = 0;
        Span<Hit> passedOver = CollectionsMarshal.AsSpan(findings.PassedOver);
        foreach (Hit hit in passedOver)
        {
            if (isWanted(hit))
                estimates.Add(hit);
            else
                passedOver[kept++] = hit;
        }
        CollectionsMarshal.SetCount(findings.PassedOver, kept);
    }

    // Across each long indel, a chain is credited with what the best one gains there.
    private int ScoreWithoutLongIndels(Hit hit, Hit best)
    {
        // An intron is no event, and costs a chain little as it is.
        bool isCopy = options.MaxIntron == 0 && best.Query.Overlap(hit.Query) >= EventScores.SharedSpan * best.QuerySpan;
        ReadOnlySpan<Anchor> anchors = isCopy ? findings.AnchorsOf(hit.ChainIndex) : [];
        int score = hit.Score;
        for (int i = 1; i < anchors.Length; i++)
        {
            if (Math.Abs(anchors[i].Diagonal - anchors[i - 1].Diagonal) < Hit.ShortestLongIndel)
                continue;
            Interval step = new Interval(anchors[i - 1].QueryEnd, anchors[i].QueryEnd).On(hit.IsReverse, findings.QueryLength);
            score += findings.ScoreWithin(best.ChainIndex, step) - findings.ScoreWithin(hit.ChainIndex, step);
        }
        return score;
    }

    // Judged on some of its anchors, because a chain with a long insertion spans bases that it does not claim.
    private double CoveredShare(Hit hit)
    {
        const int Samples = 16;
        if (_cover.Within(hit.Query) == hit.QuerySpan)
            return 1;
        Span<Anchor> anchors = findings.AnchorsOf(hit.ChainIndex);
        int covered = 0;
        for (long sample = 0; sample < Samples; sample++)
        {
            int end = anchors[(int)(((2 * sample) + 1) * anchors.Length / (2 * Samples))].QueryEnd;
            covered += _cover.Within(new Interval(end - 1, end).On(hit.IsReverse, findings.QueryLength));
        }
        return (double)covered / Samples;
    }
}
