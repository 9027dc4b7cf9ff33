using Blend.Compare.Inputs;

namespace Blend.Compare.Scoring;

/// <summary>The first or last base of a contig.</summary>
internal readonly record struct ContigTip(string Contig, bool IsStart);

/// <summary>Two tips that are said to face each other across a gap.</summary>
internal readonly record struct TipLink(ContigTip Left, ContigTip Right, int Gap);

/// <summary>Judges read ends and links by where minimap2 puts every copy of the contigs, and whole reads, on the finished genome.</summary>
internal sealed class DraftTruth(IEnumerable<PafLine> contigCopies, IEnumerable<PafLine> readOrigins)
{
    private const int End = DraftAssembly.EndLength;

    // The reads of E. coli show insertions of about a transposon's length where the finished genome has none.
    private const int GapSlack = 1500;

    private readonly ILookup<string, PafLine> _copies = contigCopies.ToLookup(copy => copy.Query);
    private readonly ILookup<string, PafLine> _origins = readOrigins.ToLookup(origin => origin.Query);

    /// <summary>Whether an end's hit is within an end's length of its origin, or null if the end has none.</summary>
    /// <param name="read">The name of the whole read.</param>
    /// <param name="offset">Where the hit's query starts in that read.</param>
    /// <param name="hit">The end on a contig.</param>
    public bool? IsRight(string read, int offset, PafLine hit)
    {
        double onRead = offset + hit.QueryStart + (hit.QuerySpan / 2.0), onContig = hit.TargetStart + (hit.TargetSpan / 2.0);
        PafLine[] origins = [.. _origins[read].Where(one => one.QueryStart - (End / 2) < onRead && onRead < one.QueryEnd + (End / 2))];
        return origins.Length == 0 ? null : origins.Any(origin => _copies[hit.Target].Any(copy =>
            copy.Target == origin.Target && Math.Abs(Projected(copy, onContig) - Projected(origin, onRead)) < End));
    }

    /// <summary>Whether some copies of the tips face each other on the circular genome, at about this distance.</summary>
    public bool Holds(TipLink link) => Places(link.Left).Any(left => Places(link.Right).Any(right =>
    {
        // Contigs may overlap, by as much as the shorter is long.
        int overlap = Math.Min(left.Copy.QueryLength, right.Copy.QueryLength), circle = left.Copy.TargetLength;
        double distance = (left.PointsUp ? right.Position - left.Position : left.Position - right.Position) + overlap;
        double gap = distance - (circle * Math.Floor(distance / circle)) - overlap;
        return left.Copy.Target == right.Copy.Target && left.PointsUp != right.PointsUp
            && Math.Abs(gap - link.Gap) <= GapSlack + (Math.Abs(gap) / 10);
    }));

    /// <summary>The tips that follow each other, among the contigs of at least 1 kb that the genome holds once.</summary>
    public (ContigTip Left, ContigTip Right)[] Neighbours()
    {
        Place[] tips =
        [
            .. from copies in _copies
               let starts = Places(new(copies.Key, IsStart: true))
               let ends = Places(new(copies.Key, IsStart: false))
               where copies.First().QueryLength >= End && starts.Length == 1 && ends.Length == 1
               from place in starts.Concat(ends)
               orderby place.Copy.Target, place.Copy.TargetStart + place.Copy.TargetEnd, place.PointsUp
               select place,
        ];
        return
        [
            .. from pair in tips.Zip(tips.Skip(1))
               where pair.First.Copy.Target == pair.Second.Copy.Target && pair.First.PointsUp && !pair.Second.PointsUp
               select (pair.First.Tip, pair.Second.Tip),
        ];
    }

    // Where a position of the query lies on the target. Beyond the alignment, a base counts as a base.
    private static double Projected(PafLine hit, double position)
    {
        double within = Math.Clamp(position, hit.QueryStart, hit.QueryEnd);
        double along = ((within - hit.QueryStart) * hit.TargetSpan / hit.QuerySpan) + position - within;
        return hit.IsReverse ? hit.TargetEnd - along : hit.TargetStart + along;
    }

    private Place[] Places(ContigTip tip) =>
    [
        .. from copy in _copies[tip.Contig]
           where (tip.IsStart ? copy.QueryStart : copy.QueryLength - copy.QueryEnd) < Math.Min(End, copy.QueryLength / 2.0)
           select new Place(tip, copy, Projected(copy, tip.IsStart ? 0 : copy.QueryLength), PointsUp: tip.IsStart == copy.IsReverse),
    ];

    private sealed record Place(ContigTip Tip, PafLine Copy, double Position, bool PointsUp);
}
