using Blend.Compare.Running;
using Blend.Simulation;

namespace Blend.Compare.Scoring;

/// <summary>
/// Scores all-vs-all output by pairs of reads. Recall is the share of the pairs with 2 kb or more in common that are
/// reported on the right strand, and span is how much of their common bases the longest such record covers. Precision
/// is the share of the pairs with a record of 2 kb or more that truly overlap on that strand.
/// Either part of a chimera overlaps the reads of its own origin, and a foreign read overlaps none.
/// </summary>
internal sealed class OverlapScorer : IScorer
{
    // miniasm ignores anything shorter.
    private const int ShortestOverlap = 2_000;

    private readonly ReadOrigin[][] _origins;
    private readonly Dictionary<string, int> _readNumbers;
    private readonly long _truePairs;
    private readonly long _trueBases;

    public OverlapScorer(IEnumerable<string> readNames)
    {
        string[] names = [.. readNames];
        _origins = [.. names.Select(ReadOrigin.AllFromName)];
        _readNumbers = names.Index().ToDictionary(read => read.Item, read => read.Index);

        (int Read, ReadOrigin Origin)[] parts =
            [.. _origins.SelectMany((origins, read) => origins.Select(origin => (read, origin))).OrderBy(part => part.origin.Start)];
        HashSet<(int First, int Second)> pairs = [];
        for (int first = 0; first < parts.Length; first++)
        {
            for (int second = first + 1; second < parts.Length && parts[second].Origin.Start < parts[first].Origin.End; second++)
            {
                (int one, int other) = (parts[first].Read, parts[second].Read);
                if (one != other && parts[first].Origin.SharedBases(parts[second].Origin) >= ShortestOverlap)
                    pairs.Add((Math.Min(one, other), Math.Max(one, other)));
            }
        }
        (_truePairs, _trueBases) = (pairs.Count, pairs.Sum(pair => (long)SharedBases(pair.First, pair.Second)));
    }

    public IReadOnlyList<string> Columns { get; } = ["Recall %", "Precision %", "Span %"];

    public IReadOnlyList<string> Score(IEnumerable<PafLine> records)
    {
        long found = 0, coveredBases = 0, claimed = 0, claimedRightly = 0;
        foreach (((int first, int second), (int longest, int longestRight)) in LongestRecords(records))
        {
            int shared = SharedBases(first, second);
            if (shared >= ShortestOverlap && longestRight > 0)
            {
                found++;
                coveredBases += Math.Min(shared, longestRight);
            }

            claimed += longest >= ShortestOverlap ? 1 : 0;
            claimedRightly += longestRight >= ShortestOverlap ? 1 : 0;
        }

        return
        [
            IScorer.Percent(found, _truePairs),
            IScorer.Percent(claimedRightly, claimed),
            IScorer.Percent(coveredBases, _trueBases),
        ];
    }

    private Dictionary<(int First, int Second), (int Longest, int LongestRight)> LongestRecords(IEnumerable<PafLine> records)
    {
        Dictionary<(int First, int Second), (int Longest, int LongestRight)> spans = [];
        foreach (PafLine record in records)
        {
            int query = NumberOf(record.Query), target = NumberOf(record.Target);
            if (query == target)
                continue;

            bool isRight = _origins[query].Any(one => _origins[target].Any(other =>
                one.SharedBases(other) > 0 && record.IsReverse == (one.IsReverse != other.IsReverse)));
            int span = Math.Min(record.QuerySpan, record.TargetSpan);
            (int, int) pair = (Math.Min(query, target), Math.Max(query, target));
            (int longest, int longestRight) = spans.GetValueOrDefault(pair);
            spans[pair] = (Math.Max(longest, span), Math.Max(longestRight, isRight ? span : 0));
        }

        return spans;
    }

    private int SharedBases(int first, int second) => _origins[first].Max(one => _origins[second].Max(one.SharedBases));

    private int NumberOf(string name) => _readNumbers.TryGetValue(name, out int number)
        ? number
        : throw new CompareException($"the input has no read named '{name}'");
}
