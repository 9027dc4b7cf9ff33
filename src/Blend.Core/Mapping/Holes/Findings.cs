using Blend.Chaining;
using Blend.Hits;
using Blend.Mapping.Search;

namespace Blend.Mapping.Holes;

/// <summary>What is known of one query so far. Each search adds to it.</summary>
internal sealed class Findings
{
    public ChainSet Chains { get; } = new();

    public HitPool Pool { get; } = new();

    public List<Hit> Aligned { get; } = [];

    /// <summary>The stretches that have been searched for with every seed, and how far each proved a repeat.</summary>
    public Dictionary<Interval, Repetition> Searched { get; } = [];

    /// <summary>Seeds the choice among equally good places.</summary>
    public uint NameHash { get; private set; }

    public int QueryLength { get; private set; }

    /// <summary>The target that is the query itself, or -1.</summary>
    public int SameTarget { get; private set; }

    public void Begin(int queryLength, uint nameHash, int sameTarget)
    {
        (QueryLength, NameHash, SameTarget) = (queryLength, nameHash, sameTarget);
        Pool.Clear();
        Aligned.Clear();
        Searched.Clear();
    }

    /// <summary>The hit, not yet aligned, of one of the chains.</summary>
    public Hit HitOf(int chainIndex)
    {
        Chain chain = Chains.Chains[chainIndex];
        Hit hit = Pool.Of(chain, chainIndex, QueryLength);
        hit.TieBreak = TieBreaks.Of(NameHash, chain.Target, chain.TargetEnd);
        return hit;
    }

    /// <summary>Takes over a chain from another set, and returns its hit.</summary>
    public Hit Adopt(ChainSet other, in Chain chain)
    {
        Chains.Add(other, chain);
        return HitOf(Chains.Chains.Count - 1);
    }

    public bool IsAligned(int chainIndex) => Aligned.Exists(hit => hit.ChainIndex == chainIndex);

    /// <summary>The alignment that already runs through a chain's middle anchor, or null.</summary>
    public Hit? AlignmentOf(ChainSet set, in Chain chain)
    {
        Anchor middle = set.AnchorsOf(chain)[chain.AnchorCount / 2];
        foreach (Hit hit in Aligned)
        {
            if (hit.Target == chain.Target && hit.IsReverse == chain.IsReverse
                && hit.Passes(middle.QueryEnd - 1, middle.TargetEnd - 1, QueryLength))
                return hit;
        }
        return null;
    }
}
