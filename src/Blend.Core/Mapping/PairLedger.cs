using Blend.Formats;

namespace Blend.Mapping;

/// <summary>
/// Decides, for overlaps between separate files, which pairs are already reported. A pair is left out only when both
/// reads are in both files and the other came first as a query, so no pair is lost and none is repeated.
/// </summary>
internal sealed class PairLedger(Targets targets)
{
    // For each target, its place among the queries that are targets too, counted from 1; 0 until it turns up.
    private readonly int[] _turns = new int[targets.Catalog.Count];
    private int _lastTurn;

    /// <summary>Notes the next query, in input order, and returns the target that is the same read, or -1.</summary>
    public int Enter(SequenceRecord query)
    {
        int same = targets.FindSame(query.Name, query.Bases);
        if (same >= 0 && _turns[same] == 0)
            _turns[same] = ++_lastTurn;
        return same;
    }

    // Turns given after the query's own are larger than it, so it does not matter whether a worker sees them yet.
    public bool IsReported(int sameTarget, int target) => sameTarget >= 0 && _turns[target] != 0 && _turns[target] < _turns[sameTarget];
}
