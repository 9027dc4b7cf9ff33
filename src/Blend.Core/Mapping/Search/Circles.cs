using System.Runtime.InteropServices;
using Blend.Chaining;
using Blend.Hits;
using Blend.Sequences;

namespace Blend.Mapping.Search;

/// <summary>Until records are written, a position on a circular target may lie any number of turns beyond its ends.</summary>
internal static class Circles
{
    public static int Wrap(int position, int length) => ((position % length) + length) % length;

    /// <summary>Moves a hit by whole turns until it starts within its target.</summary>
    public static void Normalize(Hit hit, SequenceCatalog targets)
    {
        if (targets.IsCircular(hit.Target))
            hit.MoveAlongTarget(Wrap(hit.TargetStart, targets.Length(hit.Target)) - hit.TargetStart);
    }

    /// <summary>
    /// Moves the chains on each circle by whole turns to near the diagonal of the best, so that those on either side of the origin can be
    /// joined. The one that moves back farthest ends up in the first turn. Returns whether any has moved.
    /// </summary>
    /// <param name="set">The chains.</param>
    /// <param name="targets">Their targets.</param>
    /// <param name="bandwidth">A chain stays where it is unless it would come this near to that diagonal.</param>
    public static bool LineUp(ChainSet set, SequenceCatalog targets, int bandwidth)
    {
        bool hasMoved = false;
        var groups = Enumerable.Range(0, set.Chains.Count).Where(i => targets.IsCircular(set.Chains[i].Target))
            .GroupBy(i => (set.Chains[i].Target, set.Chains[i].IsReverse));
        foreach (var group in groups)
        {
            int length = targets.Length(group.Key.Target), diagonal = DiagonalOf(set.Chains[group.MaxBy(i => set.Chains[i].Score)]);
            (int Chain, int Turns)[] moves = [.. group
                .Select(i => (Chain: i, Offset: diagonal - DiagonalOf(set.Chains[i])))
                .Select(move => (move.Chain, move.Offset, Turns: (int)Math.Round((double)move.Offset / length)))
                .Where(move => Math.Abs(move.Offset - ((long)move.Turns * length)) <= bandwidth)
                .Select(move => (move.Chain, move.Turns))];
            int first = moves.Min(move => move.Turns);
            foreach ((int chain, int turns) in moves.Where(move => move.Turns > first))
            {
                set.Shift(ref CollectionsMarshal.AsSpan(set.Chains)[chain], (turns - first) * length);
                hasMoved = true;
            }
        }
        return hasMoved;
    }

    private static int DiagonalOf(in Chain chain) => chain.TargetStart - chain.QueryStart;
}
