using Blend.Compare.Inputs;

namespace Blend.Compare.Scoring;

/// <summary>
/// Scores the overlaps of an <see cref="EvenCover"/> in one pass and without a table of pairs, of which there are millions.
/// A random genome has no repeats, so a pair has one record.
/// </summary>
internal static class CoverScorer
{
    private const int ShortestOverlap = 2000, Farthest = EvenCover.ReadLength - ShortestOverlap;

    /// <summary>The number of records, and the percentage of the true overlaps that are among them.</summary>
    public static (long Records, string Found) Score(IEnumerable<string> readNames, IEnumerable<(string Query, string Target)> overlaps)
    {
        int[] starts = [.. readNames.Select(EvenCover.StartOf).Order()];
        long truePairs = 0, records = 0, found = 0;
        for (int first = 0, last = 0; last < starts.Length; last++)
        {
            while (starts[last] - starts[first] > Farthest)
                first++;
            truePairs += last - first;
        }
        foreach ((string query, string target) in overlaps)
        {
            records++;
            found += query != target && Math.Abs(EvenCover.StartOf(query) - EvenCover.StartOf(target)) <= Farthest ? 1 : 0;
        }
        return (records, IScorer.Percent(found, truePairs));
    }
}
