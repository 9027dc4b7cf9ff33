using Blend.Sequences;

namespace Blend.Hits;

/// <summary>What <see cref="Evidence"/> reads off a hit, or off the two hits of a proper pair together.</summary>
/// <param name="Length">The bases that are paired.</param>
/// <param name="Mismatches">Without alignment, all differences as the seeds estimate them.</param>
/// <param name="Gaps">The insertions and deletions.</param>
/// <param name="Anchors">The seeds that match.</param>
/// <param name="OpenStart">From 0 to about 1: how far both sequences go on unaligned before the hit, against half its length.</param>
/// <param name="OpenEnd">The same after it, on the read's own strand.</param>
internal readonly record struct Observation(double Length, double Mismatches, int Gaps, int Anchors, double OpenStart, double OpenEnd)
{
    public double OpenEnds => OpenStart + OpenEnd;

    /// <summary>
    /// n (2 − H(p) − 2.5 p) for n columns that differ at a rate p: two bits a base, less those that say where the differences are and
    /// what. That is 0 at p = 0.42, which an aligner reaches between unrelated sequences.
    /// </summary>
    public double Bits
    {
        get
        {
            double rate = Math.Min(0.5, (Mismatches + Gaps) / (Length + Gaps));
            return Length * (rate == 0 ? 2 : 2 + (rate * Math.Log2(rate)) + ((1 - rate) * Math.Log2(1 - rate)) - (2.5 * rate));
        }
    }

    public static Observation Of(Hit hit, int queryLength, SequenceCatalog targets)
    {
        double length = Math.Max(1, hit.IsAligned ? hit.Matches + hit.Summary.Mismatches : Math.Min(hit.QuerySpan, hit.TargetSpan));
        (int before, int after) = hit.Clips(queryLength);
        if (before + after > 0 && !targets.IsCircular(hit.Target))
        {
            before = Math.Min(before, hit.TargetStart);
            after = Math.Min(after, targets.Length(hit.Target) - hit.TargetEnd);
        }
        // A chain stops about one step between anchors short of where its alignment would.
        double slack = hit.IsAligned ? 0 : (double)hit.QuerySpan / hit.AnchorCount;
        // The bases of a long indel are unaligned too.
        int skipped = hit.IsAligned ? hit.Summary.GapBases - (2 * hit.Summary.GapOpens) : 0;
        return new Observation(
            length, hit.IsAligned ? hit.Summary.Mismatches : hit.Divergence * length, hit.IsAligned ? hit.Summary.GapOpens : 0,
            hit.AnchorCount, Openness(hit.IsReverse ? after : before) + Openness(skipped), Openness(hit.IsReverse ? before : after));

        double Openness(int overhang) => overhang <= slack ? 0 : (overhang - slack) / (overhang - slack + (length / 2));
    }

    public Observation With(Observation mate) => new(Length + mate.Length, Mismatches + mate.Mismatches, Gaps + mate.Gaps,
        Anchors + mate.Anchors, (OpenStart + mate.OpenStart) / 2, (OpenEnd + mate.OpenEnd) / 2);
}
