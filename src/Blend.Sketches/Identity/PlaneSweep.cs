using System.Runtime.InteropServices;

namespace Blend.Sketches.Identity;

/// <summary>For ranges on one axis, measures over how much of its length each is the best, and among the few best.</summary>
/// <param name="kept">How many ranges are among the best at a point.</param>
internal sealed class PlaneSweep(int kept)
{
    private readonly List<Claim> _claims = [];
    private readonly List<(long Start, int Rank)> _byStart = [];
    private readonly List<int> _leaders = [];

    // Ranges that have ended leave only when they reach the top.
    private readonly PriorityQueue<int, int> _active = new();

    public void Clear() => _claims.Clear();

    /// <summary>Adds a range that is not empty. They are added best first, and numbered from 0.</summary>
    public void Add(long start, long end) => _claims.Add(new Claim(start, end));

    public double ShareAsBest(int rank) => (double)_claims[rank].AsBest / (_claims[rank].End - _claims[rank].Start);

    /// <summary>Whether a range is among the best over at least half of its length.</summary>
    public bool Survives(int rank) => 2 * _claims[rank].AmongBest >= _claims[rank].End - _claims[rank].Start;

    public void Run()
    {
        Span<Claim> claims = CollectionsMarshal.AsSpan(_claims);
        _byStart.Clear();
        for (int rank = 0; rank < claims.Length; rank++)
            _byStart.Add((claims[rank].Start, rank));
        _byStart.Sort();

        int started = 0;
        for (long at = 0, next; started < claims.Length || _active.Count > 0; at = next)
        {
            for (; started < claims.Length && _byStart[started].Start <= at; started++)
                _active.Enqueue(_byStart[started].Rank, _byStart[started].Rank);
            next = started < claims.Length ? _byStart[started].Start : long.MaxValue;
            _leaders.Clear();
            while (_leaders.Count < kept && _active.TryDequeue(out int rank, out _))
            {
                if (claims[rank].End <= at)
                    continue;
                _leaders.Add(rank);
                next = Math.Min(next, claims[rank].End);
            }
            foreach (int rank in _leaders)
            {
                claims[rank].AmongBest += next - at;
                claims[rank].AsBest += rank == _leaders[0] ? next - at : 0;
                _active.Enqueue(rank, rank);
            }
        }
    }

    private record struct Claim(long Start, long End, long AsBest = 0, long AmongBest = 0);
}
