namespace Blend.Sketches.Identity;

/// <summary>A mapping: one placed segment of a query, or several merged.</summary>
/// <param name="Place">Where it lies.</param>
/// <param name="Covered">The query bases in it that have a counterpart: its span without the long gaps.</param>
/// <param name="Matches">The estimated number of those that are identical.</param>
internal readonly record struct Homology(Placement Place, double Covered, double Matches)
{
    public double Identity => Math.Min(1, Matches / Covered);

    /// <summary>The share of its query span that no better homology claims.</summary>
    public double OwnShare { get; init; } = 1;

    /// <summary>For a segment that was sought in several references: which of them holds this place.</summary>
    public int Reference { get; init; }

    public bool IsAsGoodAs(Homology other) =>
        (Place.QueryStart, Place.QueryEnd, Matches) == (other.Place.QueryStart, other.Place.QueryEnd, other.Matches);

    /// <summary>More matches first. The place decides ties, so that no order depends on the sort.</summary>
    public static int BestFirst(Homology a, Homology b) =>
        a.Matches != b.Matches ? b.Matches.CompareTo(a.Matches) : KeyOf(a.Place).CompareTo(KeyOf(b.Place));

    private static (int, int, int, bool, int, int) KeyOf(Placement place) =>
        (place.Target, place.TargetStart, place.QueryStart, place.IsReverse, place.TargetEnd, place.QueryEnd);
}
