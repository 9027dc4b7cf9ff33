using System.Runtime.InteropServices;
using Blend.Hits;
using Blend.Mapping.Gaps;
using Blend.Mapping.Search;
using Blend.Mapping.Tiles;
using Blend.Platform;

namespace Blend.Mapping;

/// <summary>
/// Gives each primary hit its MAPQ, against all of the query's candidates and on the <see cref="Evidence"/>, and turns away those that
/// the evidence does not bear out. One instance serves one thread.
/// </summary>
internal sealed class HitRater(Findings findings, SearchOptions options, ChainAligner? aligner, Evidence evidence, ReadTrace trace)
{
    private Scratch<bool> _isKept;

    /// <summary>Rates the findings' segments, which are ranked.</summary>
    public void Rate(ReadOnlySpan<byte> letters)
    {
        Span<Hit> hits = CollectionsMarshal.AsSpan(findings.Segments);
        double explained = 0;
        foreach (Hit hit in hits)
            explained += hit.IsSecondary || !IsGoodEnough(hit) ? 0 : hit.ChainScore;
        double searchedShare = explained / Math.Max(1, explained + findings.RepeatLength);
        Hit? witness = evidence.WitnessAmong(hits, letters);
        Span<bool> isKept = _isKept.Take(hits.Length);
        for (int i = 0; i < hits.Length; i++)
            isKept[i] = IsGoodEnough(hits[i]) && (hits[i].HasBetter || Rate(hits[i], letters, witness, searchedShare));
        HitRanker.Keep(findings.Segments, isKept);
        hits = hits[..findings.Segments.Count];
        foreach (Hit hit in hits)
        {
            if (hit is { IsInversion: true, IsSecondary: false })
                hit.MappingQuality = QualityOfFlanks(hit, hits);
        }
    }

    // An inversion has no chain of its own. It is as sure as the segments of the chain that it interrupts.
    private static int QualityOfFlanks(Hit inversion, ReadOnlySpan<Hit> hits)
    {
        int quality = -1;
        foreach (Hit hit in hits)
        {
            if (hit.ChainIndex == inversion.ChainIndex && !hit.IsInversion)
                quality = quality < 0 ? hit.MappingQuality : Math.Min(quality, hit.MappingQuality);
        }
        return Math.Max(0, quality);
    }

    private bool IsGoodEnough(Hit hit) => aligner?.IsGoodEnough(hit) != false;

    // Returns whether the hit is reported.
    private bool Rate(Hit hit, ReadOnlySpan<byte> letters, Hit? witness, double searchedShare)
    {
        Weight weight = evidence.Weigh(hit, letters, witness);
        bool isReported = hit.IsInversion || evidence.IsReported(hit, weight);
        if (!isReported)
        {
            trace.NoteTurnedAway();
        }
        else if (hit is { IsSecondary: false, IsInversion: false })
        {
            Standing standing = Compete(hit, searchedShare);
            int elsewhere = MappingQuality.Of(hit, standing, options.Chains.MinScore, options.Alignment.Scoring.Match);
            hit.MappingQuality = weight.Cap(elsewhere);
            trace.Explanation?.Add($"rating query {hit.Query}: {elsewhere} against another place (the best other chain has "
                + $"{standing.SuboptimalShare:P0} of its score, {hit.Suboptimal.CloseCount} are close, "
                + $"{standing.SearchedShare:P0} searched)");
        }
        trace.Explanation?.Add($"{(isReported ? "weighing" : "turned away")} query {hit.Query}: {evidence.Explain(hit, letters, witness)}");
        return isReported;
    }

    // Holds a hit against the other candidates for its bases.
    private Standing Compete(Hit hit, double searchedShare)
    {
        ReadOnlySpan<Candidate> candidates = findings.Candidates;
        int context = candidates[hit.ChainIndex].Context;
        int wholeScore = Math.Max(Math.Max(1, hit.ChainScore), candidates[context].Score), bestScore = 0, close = 0;
        double bestShare = 0;
        foreach (int i in findings.CandidatesNear(hit.Query))
        {
            Candidate other = candidates[i];
            if (i == context || i == hit.ChainIndex || other.Source == ReadPath.TandemSearch
                || other.Score <= Math.Min(bestShare * wholeScore, wholeScore - 1)
                || !other.Query.SharesOver(options.Selection.MaskLevel, hit.Query))
                continue;
            (int score, double share) = Measure(i, hit, context, wholeScore);
            if ((share <= bestShare && share < 1) || findings.LeadsTo(findings.Chains, findings.ChainOf(i), hit))
                continue;
            bestShare = share;
            bestScore = Math.Max(bestScore, score);
            close += share == 1 ? 1 : 0;
        }
        hit.Suboptimal = hit.Suboptimal with { ChainScore = bestScore, CloseCount = Math.Max(close, hit.Suboptimal.CloseCount) };
        return new Standing(bestShare, wholeScore, Math.Min(searchedShare, 1 - candidates[context].Unsearched));
    }

    // A candidate competes on the hit's own bases, or on those of the hit's whole chain, whichever it does worse at: a segment that lies
    // in a repeat is still placed by the rest of its chain, and a chain for the bases that a segment skips is no threat to it.
    private (int Score, double Share) Measure(int number, Hit hit, int context, int wholeScore)
    {
        Candidate own = findings.Candidates[context], other = findings.Candidates[number];
        int score = other.Score;
        double share = (double)score / wholeScore;
        // Without alignment, a lesser chain that reaches farther may yet be the better one, so all its score counts.
        if (hit.IsAligned || score > wholeScore)
        {
            Interval whole = own.Query.Spanning(hit.Query);
            score = (int)((long)findings.ScoreWithin(number, hit.Query) * hit.AlignedWithin(other.Query) / other.Query.Overlap(hit.Query));
            share = Math.Min((double)score / Math.Max(1, hit.ChainScore), (double)findings.ScoreWithin(number, whole) / wholeScore);
        }
        // minimap2's denser seeds would blur a difference that two chains of the same seeds show.
        if (other.Source == own.Source)
            share *= Math.Min(1, (double)findings.ChainOf(number).Score * own.Score / other.Score / findings.ChainOf(context).Score);
        return (score, Math.Min(1, share));
    }
}
