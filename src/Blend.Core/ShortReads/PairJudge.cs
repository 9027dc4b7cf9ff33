using System.Runtime.InteropServices;
using Blend.Alignment;
using Blend.Hits;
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
internal sealed class PairJudge(
    SelectionOptions selection, Scoring scoring, ScoreScale scale, SequenceCatalog catalog, int maxFragment, int maxGap)
{
    private readonly HitRanker _ranker = new(selection, scoring, 0);

    /// <summary>The most bases that may lie between the mates of the current pair.</summary>
    public int LongestGap { get; private set; }

    public void Begin(int firstLength, int secondLength) =>
        LongestGap = (int)Math.Max(maxFragment - (long)firstLength - secondLength, maxGap);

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

    /// <summary>The summed odds that a hit's stretch of its read belongs at another of the read's hits.</summary>
    public double SuboptimalOdds(Hit hit, List<Hit> hits)
    {
        double odds = 0;
        foreach (Hit other in CollectionsMarshal.AsSpan(hits))
            odds += Compete(hit, other) ? scale.Odds(hit.Score - other.Score) : 0;
        return odds;
    }

    /// <summary>The same for a chosen mate. Each competitor counts with the best that the other mate can then do.</summary>
    public double SuboptimalOdds(Hit hit, List<Hit> hits, Hit mate, List<Hit> mateHits)
    {
        int total = Total(hit, mate, IsProper(hit, mate)), apart = Best(mateHits)!.Score - scale.Unpaired;
        double odds = 0;
        foreach (Hit other in CollectionsMarshal.AsSpan(hits))
        {
            if (Compete(hit, other))
                odds += scale.Odds(total - other.Score - Math.Max(apart, PartnerOf(other, mateHits)?.Score ?? apart));
        }
        return odds;
    }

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

    private static bool IsBetter(Hit hit, Hit? other) =>
        other is null || hit.Score > other.Score || (hit.Score == other.Score && hit.TieBreak < other.TieBreak);

    private bool Face(Hit forward, Hit reverse, long shift) =>
        reverse.TargetStart + shift - forward.TargetEnd <= LongestGap && forward.TargetStart < reverse.TargetEnd + shift;

    private bool Compete(Hit a, Hit b) =>
        a != b && HitRanker.Overlap(a, b) > selection.MaskLevel * Math.Min(a.QuerySpan, b.QuerySpan);

    private int Total(Hit a, Hit b, bool isProper) => a.Score + b.Score - (isProper ? 0 : scale.Unpaired);
}
