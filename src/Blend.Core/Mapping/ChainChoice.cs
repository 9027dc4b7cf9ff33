using System.Runtime.InteropServices;
using Blend.Chaining;
using Blend.Hits;
using Blend.Mapping.Holes;
using Blend.Mapping.Search;
using Blend.Mapping.Tiles;

namespace Blend.Mapping;

/// <summary>
/// Chooses the chains that are worth aligning: the primary ones, and as many secondary ones as <c>-p</c> and <c>-N</c> allow. A chain
/// that was dropped comes back if the alignments show that the seeds misjudged it. One instance serves one thread.
/// </summary>
internal sealed class ChainChoice(SearchOptions options, int matchScore, HitRanker ranker, Findings findings)
{
    // Bounds the work on a query that ties among thousands of targets, in bases of extra alignment.
    private const int TieBudget = 4_000_000;

    private readonly QueryCover _cover = new();
    private readonly List<Hit> _dropped = [];

    /// <summary>The hits of the chosen chains, not aligned, best first.</summary>
    public List<Hit> Chosen { get; } = [];

    public void Choose()
    {
        Chosen.Clear();
        _dropped.Clear();
        for (int i = 0; i < findings.Chains.Chains.Count; i++)
            Chosen.Add(findings.HitOf(i));
        ranker.Rank(Chosen, _dropped);
    }

    /// <summary>Chooses, and adds the alignments to the findings.</summary>
    public void Align(IChainAligner aligner)
    {
        Choose();
        bool anySplit = AlignChosen(aligner);
        AlignTies(aligner);
        // A chain that was unmasked may be cut in its turn.
        bool hasHoles = anySplit
            || (findings.Aligned is [Hit best, ..] && findings.QueryLength - best.QuerySpan >= options.Chains.MinScore);
        while (hasHoles && ChooseUnmasked())
            hasHoles = AlignChosen(aligner);
    }

    private bool AlignChosen(IChainAligner aligner)
    {
        bool anySplit = false;
        foreach (Hit hit in Chosen)
            anySplit |= aligner.Align(hit, findings.Chains, findings.Pool, findings.Aligned);
        return anySplit;
    }

    // Seeds cover only some bases, so among many alleles or copies their scores tie although the bases do not. The chains that -N left
    // out are then aligned too, until one matches without a difference.
    private void AlignTies(IChainAligner aligner)
    {
        if (_dropped.Count == 0 || Chosen.Count == 0)
            return;
        (Hit best, List<Hit> aligned) = (Chosen[0], findings.Aligned);
        int budget = TieBudget, checkedCount = 0, kept = 0;
        bool isPerfect = false;
        foreach (Hit hit in CollectionsMarshal.AsSpan(_dropped))
        {
            for (; checkedCount < aligned.Count; checkedCount++)
                isPerfect |= aligned[checkedCount].Score >= (long)matchScore * findings.QueryLength;
            bool ties = hit.Parent == best && hit.ChainScore + options.Seeds.MatchedLength > best.ChainScore;
            if (ties && !isPerfect && (budget -= findings.QueryLength) >= 0)
                aligner.Align(hit, findings.Chains, findings.Pool, aligned);
            else
                _dropped[kept++] = hit;
        }
        CollectionsMarshal.SetCount(_dropped, kept);
    }

    // A chain that was cut no longer masks what lies in the hole, such as a long inversion or a piece from elsewhere.
    private bool ChooseUnmasked()
    {
        _cover.Clear();
        foreach (Hit hit in findings.Aligned)
            _cover.Add(hit.Query);
        Chosen.Clear();
        foreach (Hit hit in _dropped)
        {
            if (CoveredShare(hit) <= options.Selection.MaskLevel)
                Chosen.Add(hit);
        }
        _dropped.Clear();
        ranker.Rank(Chosen, _dropped);
        return Chosen.Count > 0;
    }

    // Judged on some of its anchors, because a chain with a long insertion spans bases that it does not claim.
    private double CoveredShare(Hit hit)
    {
        const int Samples = 16;
        if (_cover.Within(hit.Query) == hit.QuerySpan)
            return 1;
        Span<Anchor> anchors = findings.Chains.AnchorsOf(findings.Chains.Chains[hit.ChainIndex]);
        int covered = 0;
        for (long sample = 0; sample < Samples; sample++)
        {
            int end = anchors[(int)(((2 * sample) + 1) * anchors.Length / (2 * Samples))].QueryEnd;
            covered += _cover.Within(new Interval(end - 1, end).On(hit.IsReverse, findings.QueryLength));
        }
        return (double)covered / Samples;
    }
}
