using Blend.Chaining;
using Blend.Mapping.Tiles;

namespace Blend.Splicing;

/// <summary>Chooses where to cut a spliced chain into tiles: well inside exons, so that each intron is free to find its sites.</summary>
internal static class ExonCuts
{
    /// <summary>Smaller changes of diagonal are sequencing errors. Larger ones may be introns.</summary>
    public const int SmallestJump = 10;

    // Anchors can run on into an intron that begins as the next exon does, so the cuts keep this far from an exon's ends.
    private const int Margin = 20;

    // A weak cut stays if the tile without it would have more query bases than this, and so be slow to align.
    private const int LongestUncut = 250;

    // A fuzzy seed's bases need not agree, so a cut needs so many equal ones on each side.
    private const int EqualFlank = 4;

    /// <summary>Lists the cuts in order, at least one for each exon that has room for it.</summary>
    public static void Choose(ReadOnlySpan<Anchor> anchors, in Strands strands, int tileLength, List<Cut> cuts)
    {
        cuts.Clear();
        for (int first = 0, end; first < anchors.Length; first = end)
        {
            end = first + 1;
            while (end < anchors.Length && Math.Abs(anchors[end].Diagonal - anchors[end - 1].Diagonal) < SmallestJump)
                end++;
            CutExon(anchors[..end], first, strands, tileLength, cuts);
        }
    }

    /// <summary>Removes the weak cuts between the first and the last. The aligner finds their exons again if they are real.</summary>
    public static void RemoveWeak(List<Cut> cuts)
    {
        int kept = 1;
        for (int i = 1; i < cuts.Count; i++)
        {
            if (!cuts[i].IsWeak || i == cuts.Count - 1 || cuts[i + 1].Query - cuts[kept - 1].Query > LongestUncut)
                cuts[kept++] = cuts[i];
        }
        cuts.RemoveRange(kept, cuts.Count - kept);
    }

    // Cuts the anchors from the first on about once a tile length, and at the last good one. An exon too short for that gets a weak cut.
    private static void CutExon(ReadOnlySpan<Anchor> anchors, int first, in Strands strands, int tileLength, List<Cut> cuts)
    {
        int start = anchors[first].QueryEnd - anchors[first].Span, end = anchors[^1].QueryEnd, before = cuts.Count;
        Cut? pending = null;
        for (int i = first, due = start + Margin; i < anchors.Length; i++)
        {
            Cut cut = Within(anchors, i, strands);
            if (cut.Query < start + Margin || cut.Query > end - Margin || !IsAmidEqualBases(cut, strands))
                continue;
            pending = cut.Query < due ? cut : null;
            if (cut.Query >= due && TryAdd(cut, cuts))
                due = cut.Query + tileLength;
        }
        if (pending is { } last)
            TryAdd(last, cuts);
        if (cuts.Count == before)
            TryAdd(Within(anchors, (first + anchors.Length) / 2, strands) with { IsWeak = true }, cuts);
    }

    // Eight bases before an anchor's end are the middle of the usual seed, and near enough to the end of a strobemer to share its diagonal.
    private static Cut Within(ReadOnlySpan<Anchor> anchors, int i, in Strands strands)
    {
        int targetEnd = anchors[i].TargetEnd - strands.Origin;
        int back = Math.Min(Math.Min(2 * EqualFlank, (anchors[i].Span + 1) / 2), targetEnd);
        return new Cut(anchors[i].QueryEnd - back, targetEnd - back);
    }

    private static bool IsAmidEqualBases(Cut cut, in Strands strands) =>
        cut.Target >= EqualFlank && cut.Target + EqualFlank <= strands.Target.Length
        && strands.Query.Slice(cut.Query - EqualFlank, 2 * EqualFlank)
            .SequenceEqual(strands.Target.Slice(cut.Target - EqualFlank, 2 * EqualFlank));

    private static bool TryAdd(Cut cut, List<Cut> cuts)
    {
        if (cuts.Count > 0 && (cut.Query <= cuts[^1].Query || cut.Target <= cuts[^1].Target))
            return false;
        cuts.Add(cut);
        return true;
    }
}
