using Blend.Hits;
using Blend.Sequences;

namespace Blend.Writing;

/// <summary>SAM's TLEN, which runs from one mate's 5' end to the other's, as samtools fixmate has it.</summary>
internal static class TemplateLength
{
    /// <summary>
    /// The length for a hit whose mate is on the same target. On a circle, a proper pair is measured the way round that its mates face,
    /// so that it has its fragment's length even across the origin.
    /// </summary>
    public static int Of(Hit hit, Hit mate, bool isProper, SequenceCatalog catalog)
    {
        if (!isProper || !catalog.IsCircular(hit.Target))
            return FivePrimeEnd(mate) - FivePrimeEnd(hit);
        long length = catalog.Length(hit.Target), direction = hit.IsReverse ? -1 : 1;
        long fragment = direction * (FivePrimeEnd(mate, length) - FivePrimeEnd(hit, length));
        return (int)(direction * (((((fragment - 1) % length) + length) % length) + 1));
    }

    private static int FivePrimeEnd(Hit hit) => hit.IsReverse ? hit.TargetEnd : hit.TargetStart;

    // The read's first bases may be in another record, beyond the origin.
    private static long FivePrimeEnd(Hit hit, long circle) =>
        hit.IsReverse ? hit.TargetEnd + (hit.TargetEnd == circle ? hit.QueryStart : 0L)
        : hit.TargetStart - (hit.TargetStart == 0 ? hit.QueryStart : 0L);
}
