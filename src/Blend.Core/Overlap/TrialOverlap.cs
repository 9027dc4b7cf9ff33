using Blend.Hits;
using Blend.Sequences;

namespace Blend.Overlap;

/// <summary>
/// An overlap of two reads of a sample, and the signs that it is only a match between copies of a repeat. Seeds are not judged by
/// such matches: they are weak, they outnumber the true overlaps of a large genome, and nobody misses them.
/// </summary>
internal sealed class TrialOverlap(int query, int target, Hit hit, int queryLength, int targetLength)
{
    // Assemblers ignore shorter overlaps of long reads.
    private const int UsefulLength = 2000;

    // A read is taken for a repeat if depth >= RepeatDepth * median depth, where depth = 1 + its overlaps' spans / its length.
    private const double RepeatDepth = 2.5;

    // A chain that leaps from one repeat to the next has few seeds: matches / columns < RepeatCover * the 90th percentile of that ratio.
    private const double RepeatCover = 0.25;

    private readonly bool _reachesEnds = ReachesEnds(hit, queryLength, targetLength);
    private readonly double _cover = (double)hit.Matches / hit.Columns;

    public int Query => query;

    public int Target => target;

    public int Span { get; } = hit.QuerySpan;

    /// <summary>Those of the overlaps among some reads that look true.</summary>
    public static List<TrialOverlap> WithoutRepeats(List<TrialOverlap> all, int[] reads, SequenceCatalog catalog)
    {
        Dictionary<int, long> covered = [];
        foreach (TrialOverlap found in all)
        {
            covered[found.Query] = covered.GetValueOrDefault(found.Query) + found.Span;
            covered[found.Target] = covered.GetValueOrDefault(found.Target) + found.Span;
        }
        double[] depths = Array.ConvertAll(reads, DepthOf);
        List<TrialOverlap> kept = all.FindAll(found => found._reachesEnds);
        if (kept.Count == 0)
            return kept;
        bool repeatsAbound = kept.Count < all.Count / 2;
        double deepest = RepeatDepth * Quantile(depths, 0.5);
        kept.RemoveAll(found => Math.Max(DepthOf(found.Query), DepthOf(found.Target)) >= deepest);

        // Where most hits stop short, some of their kind reach the ends by chance. Elsewhere a weak overlap is a noisy read's.
        if (repeatsAbound && kept.Count > 0)
        {
            double least = RepeatCover * Quantile([.. kept.ConvertAll(found => found._cover)], 0.9);
            kept.RemoveAll(found => found._cover < least);
        }
        return kept;

        double DepthOf(int read) => 1 + ((double)covered.GetValueOrDefault(read) / Math.Max(1, catalog.Length(read)));
    }

    // A true overlap runs on to an end of a read on both sides. A repeat's copies stop short of that, or meet only at the tips.
    private static bool ReachesEnds(Hit hit, int queryLength, int targetLength)
    {
        (int before, int after) = hit.Clips(queryLength);
        long whole = (long)Math.Min(before, hit.TargetStart) + hit.QuerySpan + Math.Min(after, targetLength - hit.TargetEnd);
        return hit.QuerySpan >= whole * 2 / 3 && whole >= Math.Min(UsefulLength, Math.Min(queryLength, targetLength) / 2);
    }

    private static double Quantile(double[] values, double share)
    {
        Array.Sort(values);
        return values[(int)(share * values.Length)];
    }
}
