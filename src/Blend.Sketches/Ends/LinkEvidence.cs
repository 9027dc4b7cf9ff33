using Blend.Hits;

namespace Blend.Sketches.Ends;

/// <summary>
/// Decides whether a whole read really comes from a contig that it has a chain to. It may instead hold another copy of a repeat, one
/// that is in no contig; the chain then has no rival, and its MAPQ gives no warning. But a read matches its own contig until one of
/// the two ends, and as closely as it matches the others.
/// </summary>
internal static class LinkEvidence
{
    // An overhang is where both read and contig go on beyond the chain. Noisy reads go several hundred bases without a seed.
    private const int LongestOverhang = 1000;

    // Noise is no excuse where another contig has a chain. This allows for the k-mer that neighbours share, and a few missed seeds.
    private const int LongestContestedOverhang = 250;

    // Estimates from a few dozen seeds scatter, so a chain may be this much more divergent than the read's best: times, and then plus.
    private const double DivergenceFactor = 2, DivergenceMargin = 0.015;

    /// <summary>The role of one of a read's hits, which come best first.</summary>
    public static LinkRole RoleOf(Hit hit, ReadOnlySpan<Hit> hits, int readLength, int contigLength)
    {
        (int contigBefore, int contigAfter) = hit.IsReverse
            ? (contigLength - hit.TargetEnd, hit.TargetStart)
            : (hit.TargetStart, contigLength - hit.TargetEnd);
        Interval before = new(hit.QueryStart - Math.Min(hit.QueryStart, contigBefore), hit.QueryStart);
        Interval after = new(hit.QueryEnd, hit.QueryEnd + Math.Min(readLength - hit.QueryEnd, contigAfter));
        if (!IsExcused(before, hits) || !IsExcused(after, hits) || before.Length + after.Length > hit.QuerySpan)
            return hit.TargetSpan > LinkFilter.LongestRepeat ? LinkRole.Breaks : LinkRole.None;
        return hit.Divergence <= (DivergenceFactor * hits[0].Divergence) + DivergenceMargin ? LinkRole.Links : LinkRole.None;
    }

    private static bool IsExcused(Interval overhang, ReadOnlySpan<Hit> hits)
    {
        foreach (Hit other in hits)
        {
            if (!other.IsSecondary && overhang.Overlap(other.Query) > LongestContestedOverhang)
                return false;
        }
        return overhang.Length <= LongestOverhang;
    }
}
