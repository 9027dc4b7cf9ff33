using System.Runtime.InteropServices;
using Blend.Hits;
using Blend.Mapping.Search;
using Blend.Sequences;

namespace Blend.ShortReads;

/// <summary>The hits chosen for two mates.</summary>
/// <param name="First">Null if that mate has no hit.</param>
/// <param name="Second">Likewise, and for a single read.</param>
/// <param name="IsProper">Whether they face each other from near enough.</param>
internal readonly record struct Verdict(Hit? First, Hit? Second, bool IsProper);

/// <summary>
/// Chooses among the hits of two mates, whichever mapper found them, and says how sure the choice is. Two hits score the sum of their
/// scores, less a fixed cost if they are no proper pair; every fragment length up to the limit counts alike.
/// </summary>
internal sealed class PairJudge(SearchOptions options, ShortReadOptions pairs, ScoreScale scale, SequenceCatalog catalog)
{
    private readonly HitRanker _ranker = new(options.Selection, options.Alignment.Scoring, 0);

    public Pairing Pairing { get; } = options.Selection.KeepsAllChains ? Pairing.None : pairs.Pairing;

    /// <summary>The most bases that may lie between the mates of the current pair.</summary>
    public int LongestGap { get; private set; }

    public void Begin(int firstLength, int secondLength) =>
        LongestGap = (int)Math.Max(pairs.MaxFragment - (long)firstLength - secondLength, options.Chains.MaxGap + options.MaxIntron);

    /// <summary>Whether two hits face each other from near enough, which on a circular target may be across the origin.</summary>
    public bool IsProper(Hit a, Hit b)
    {
        if (a.Target != b.Target || a.IsReverse == b.IsReverse)
            return false;
        (Hit forward, Hit reverse) = a.IsReverse ? (b, a) : (a, b);
        return Face(forward, reverse, 0) || (catalog.IsCircular(a.Target)
            && (Face(forward, reverse, catalog.Length(a.Target)) || Face(forward, reverse, -catalog.Length(a.Target))));
    }

    /// <summary>The best of the mate's hits that would form a proper pair with a hit.</summary>
    public Hit? PartnerOf(Hit hit, List<Hit> mateHits)
    {
        Hit? best = null;
        foreach (Hit other in CollectionsMarshal.AsSpan(mateHits))
        {
            if (IsProper(hit, other) && IsBetter(other, best))
                best = other;
        }
        return best;
    }

    public static Hit? Best(List<Hit> hits)
    {
        Hit? best = null;
        foreach (Hit hit in CollectionsMarshal.AsSpan(hits))
            best = IsBetter(hit, best) ? hit : best;
        return best;
    }

    public Verdict Choose(List<Hit> firstHits, List<Hit> secondHits)
    {
        var best = new Verdict(Best(firstHits), Best(secondHits), false);
        if (best.First is null || best.Second is null)
            return best;
        foreach (Hit hit in CollectionsMarshal.AsSpan(firstHits))
        {
            if (PartnerOf(hit, secondHits) is not { } partner)
                continue;
            int lead = hit.Score + partner.Score - Total(best.First!, best.Second!, best.IsProper);
            if (lead > 0 || (lead == 0 && (!best.IsProper || hit.TieBreak < best.First!.TieBreak)))
                best = new Verdict(hit, partner, true);
        }
        return best;
    }

    /// <summary>MAPQ, from the summed odds of a hit's competitors. Each counts with the best that the other mate can then do.</summary>
    /// <param name="hits">All of its read's.</param>
    /// <param name="mate">The other mate's chosen hit, or null.</param>
    /// <param name="unseenLead">Its lead over the places that no hit stands for.</param>
    public int Quality(Hit hit, List<Hit> hits, Hit? mate, List<Hit> mateHits, int unseenLead)
    {
        bool isProper = mate is not null && IsProper(hit, mate);
        int total = mate is null ? hit.Score : Total(hit, mate, isProper);
        int mateUnpaired = mate is null || hits.Count == 1 ? 0 : Best(mateHits)!.Score - scale.Unpaired;
        double odds = 0;
        foreach (Hit other in CollectionsMarshal.AsSpan(hits))
        {
            if (!Compete(hit, other))
                continue;
            int mateScore = mate is null ? 0 : Math.Max(mateUnpaired, PartnerOf(other, mateHits)?.Score ?? int.MinValue);
            odds += scale.Odds(total - other.Score - mateScore);
        }
        int mismatches = MismatchesOf(hit) + (isProper ? MismatchesOf(mate!) : 0);
        return ScoreScale.Quality(ScoreScale.OddsGivenErrors(odds, mismatches) + scale.Odds(unseenLead));
    }

    /// <summary>Whether two hits of a read are places for the same bases.</summary>
    public bool Compete(Hit a, Hit b) => a != b && a.Query.SharesOver(options.Selection.MaskLevel, b.Query);

    /// <summary>A proper pair's lead over a place for one mate that no hit stands for, given each mate's own such lead.</summary>
    public int UnseenLead(int lead, int mateLead) => lead + Math.Min(mateLead, scale.Unpaired);

    /// <summary>Puts the chosen hit first, divides the others into supplementary and secondary, and drops weak secondaries.</summary>
    public void Promote(Hit chosen, List<Hit> hits)
    {
        if (hits.Count == 1)
            return;
        _ranker.Rank(hits, null, chosen);
        foreach (Hit hit in hits)
            hit.MappingQuality = hit.IsSecondary ? 0 : hit.MappingQuality;
    }

    private static int MismatchesOf(Hit hit) => hit.IsAligned ? hit.Summary.Mismatches : 0;

    private static bool IsBetter(Hit hit, Hit? other) =>
        other is null || hit.Score > other.Score || (hit.Score == other.Score && hit.TieBreak < other.TieBreak);

    private bool Face(Hit forward, Hit reverse, long shift) =>
        reverse.TargetStart + shift - forward.TargetEnd <= LongestGap && forward.TargetStart < reverse.TargetEnd + shift;

    private int Total(Hit a, Hit b, bool isProper) => a.Score + b.Score - (isProper ? 0 : scale.Unpaired);
}
