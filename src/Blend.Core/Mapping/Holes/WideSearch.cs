using System.Runtime.InteropServices;
using Blend.Chaining;
using Blend.Hits;
using Blend.Mapping.Search;
using Blend.Mapping.Tiles;

namespace Blend.Mapping.Holes;

/// <summary>
/// Searches the whole reference for a stretch of a query, with every seed. Even one seed earns a glance at the bases around it, and
/// the places that pass are aligned. One instance serves one thread.
/// </summary>
internal sealed class WideSearch(DenseSearch search, ChainAligner aligner, HitRanker ranker)
{
    // A large genome has a chance match for nearly every short seed, so only the best chains are looked at.
    private const int MostGlances = 48;

    // A chain of so many anchors is no chance match.
    private const int TrustedAnchors = 3;

    private readonly ChainSet _found = new();
    private readonly List<Hit> _candidates = [];

    /// <summary>Adds the stretch's alignments, however weak, unless it has been searched for already.</summary>
    public Repetition Search(ReadOnlySpan<byte> letters, Interval stretch, Findings findings)
    {
        if (findings.Searched.TryGetValue(stretch, out Repetition repetition))
            return repetition;
        repetition = findings.Searched[stretch] = search.Find(letters, stretch, findings.SameTarget, _found);
        Span<Chain> chains = CollectionsMarshal.AsSpan(_found.Chains);
        chains.Sort(static (a, b) => (b.Score, a.FirstAnchor).CompareTo((a.Score, b.FirstAnchor)));
        _candidates.Clear();
        int glances = 0;
        foreach (ref Chain chain in chains)
        {
            if (chain.AnchorCount >= TrustedAnchors || (glances++ < MostGlances && aligner.LooksRelated(_found, chain)))
                _candidates.Add(findings.Adopt(_found, chain));
        }
        ranker.Rank(_candidates, null);
        foreach (Hit candidate in _candidates)
        {
            int first = findings.Aligned.Count;
            if (findings.AlignmentOf(findings.Chains, findings.Chains.Chains[candidate.ChainIndex]) is { } known)
                known.Reinforce(candidate);
            else if (!ContinuesRival(candidate, stretch, findings))
                aligner.AlignWithin(stretch, candidate, findings.Chains, findings.Pool, findings.Aligned);
            foreach (Hit piece in CollectionsMarshal.AsSpan(findings.Aligned)[first..])
                piece.RepeatShare = repetition.Unsearched;
        }
        return repetition;
    }

    // A chain that lies mostly outside the stretch has been judged already. Its end alone must not come back as a hit of its own.
    private static bool ContinuesRival(Hit candidate, Interval stretch, Findings findings)
    {
        for (int i = 0; i < findings.Chains.Chains.Count; i++)
        {
            ref Chain chain = ref CollectionsMarshal.AsSpan(findings.Chains.Chains)[i];
            if (chain.Target != candidate.Target || chain.IsReverse != candidate.IsReverse
                || chain.TargetStart >= candidate.TargetEnd || chain.TargetEnd <= candidate.TargetStart)
                continue;
            Interval chained = Interval.Of(chain, findings.QueryLength);
            if (2 * chained.Overlap(stretch) < chained.Length && 2 * chained.Overlap(candidate.Query) > candidate.QuerySpan
                && !findings.IsAligned(i))
                return true;
        }
        return false;
    }
}
