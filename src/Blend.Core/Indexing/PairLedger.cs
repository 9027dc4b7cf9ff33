using Blend.Platform;
using Blend.Sequences;

namespace Blend.Indexing;

/// <summary>
/// Decides, for overlaps between separate files, which pairs are already reported. A pair is left out only when both
/// reads are in both files and the other came first as a query, so no pair is lost and none is repeated. A read is known by
/// its name and its bases together, because different reads may share a name.
/// </summary>
internal sealed class PairLedger
{
    private readonly SequenceCatalog _catalog;
    private readonly IReadOnlyList<uint> _fingerprints;

    // The targets that have the name of an earlier one, in input order.
    private readonly Dictionary<Identity, Queue<int>> _namesakes = [];

    // For each target, its place among the queries that are targets too, counted from 1; 0 until it turns up.
    private readonly int[] _turns;
    private int _lastTurn;

    public PairLedger(SequenceCatalog catalog, IReadOnlyList<uint> fingerprints)
    {
        (_catalog, _fingerprints, _turns) = (catalog, fingerprints, new int[catalog.Count]);
        for (int target = catalog.FirstDuplicate; target >= 0 && target < catalog.Count; target++)
        {
            var identity = new Identity(catalog.Find(catalog.Name(target)), catalog.Length(target), fingerprints[target]);
            if (identity.FirstOfName == target)
                continue;
            if (!_namesakes.TryGetValue(identity, out Queue<int>? copies))
                _namesakes[identity] = copies = new Queue<int>();
            copies.Enqueue(target);
        }
    }

    /// <summary>For queries that are not entered: a pair belongs to the read whose name sorts first, as in minimap2.</summary>
    public PairLedger(SequenceCatalog catalog)
    {
        (_catalog, _fingerprints, _turns) = (catalog, [], new int[catalog.Count]);
        int[] order = [.. Enumerable.Range(0, catalog.Count)];
        Array.Sort(order, (a, b) => catalog.Name(a).SequenceCompareTo(catalog.Name(b)) is not 0 and int sign ? sign : a - b);
        for (int turn = 0; turn < order.Length; turn++)
            _turns[order[turn]] = turn + 1;
    }

    /// <summary>Notes the next query, in input order, and returns the target that is the same read, or -1.</summary>
    public int Enter(SequenceRecord query) =>
        _catalog.Find(query.Name) < 0 ? -1 : Enter(query.Name, query.Bases.Length, Checksum.Of(query.Bases));

    /// <inheritdoc cref="Enter(SequenceRecord)"/>
    public int Enter(ReadOnlySpan<byte> name, int length, uint fingerprint)
    {
        int same = FindSame(new Identity(_catalog.Find(name), length, fingerprint));
        if (same >= 0 && _turns[same] == 0)
            _turns[same] = ++_lastTurn;
        return same;
    }

    // Turns given after the query's own are larger than it, so it does not matter whether a worker sees them yet.
    public bool IsReported(int sameTarget, int target) => sameTarget >= 0 && _turns[target] != 0 && _turns[target] < _turns[sameTarget];

    /// <summary>
    /// Whether an overlap leaves out an occurrence of a query's seed. Within the query itself only later ones count, so that a
    /// repeat is found once and the main diagonal never. Unless pairs are wanted both ways, so is a target that is reported.
    /// </summary>
    public bool LeavesOut(int sameTarget, int seedEnd, Occurrence occurrence, bool skipsDual) =>
        occurrence.Read == sameTarget ? occurrence.End <= seedEnd : skipsDual && IsReported(sameTarget, occurrence.Read);

    // Where both files hold a read several times, the copies are paired off in order.
    private int FindSame(Identity identity)
    {
        int first = identity.FirstOfName;
        if (first < 0)
            return -1;
        bool isFirst = identity == new Identity(first, _catalog.Length(first), _fingerprints[first]);
        if ((isFirst && _turns[first] == 0) || !_namesakes.TryGetValue(identity, out Queue<int>? copies))
            return isFirst ? first : -1;
        return copies.Count > 1 ? copies.Dequeue() : copies.Peek();
    }

    private readonly record struct Identity(int FirstOfName, int Length, uint Fingerprint);
}
