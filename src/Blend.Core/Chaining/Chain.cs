using Blend.Platform;

namespace Blend.Chaining;

/// <summary>A seed match in a chain. A fuzzy seed's bases need not be equal, and its span on the target may differ.</summary>
/// <param name="TargetEnd">One past its last base on the target.</param>
/// <param name="QueryEnd">The same on the query, read on the strand that matches.</param>
/// <param name="Span">Its length on the query.</param>
/// <param name="Score">The chain's score up to and including it.</param>
internal readonly record struct Anchor(int TargetEnd, int QueryEnd, int Span, int Score)
{
    public int Diagonal => TargetEnd - QueryEnd;

    /// <summary>How many of a chain's anchors end at or before a query position.</summary>
    public static int CountEndingBy(ReadOnlySpan<Anchor> anchors, int queryPosition) =>
        Sorted.CountWhile(anchors, queryPosition, static (anchor, position) => anchor.QueryEnd <= position);

    /// <summary>What the anchors that end between two query positions add to their chain's score.</summary>
    public static int ScoreWithin(ReadOnlySpan<Anchor> anchors, int start, int end)
    {
        int first = CountEndingBy(anchors, start), last = CountEndingBy(anchors, end) - 1;
        return last < first ? 0 : anchors[last].Score - (first == 0 ? anchors[0].Score - anchors[0].Span : anchors[first - 1].Score);
    }
}

/// <summary>Colinear anchors. Query positions are on the strand that matches the target.</summary>
internal record struct Chain
{
    public static Comparison<Chain> BestFirst { get; } = static (a, b) => (b.Score, a.FirstAnchor).CompareTo((a.Score, b.FirstAnchor));

    public int Target { get; set; }

    public bool IsReverse { get; set; }

    public int Score { get; set; }

    /// <summary>Where its anchors start in their <see cref="ChainSet"/>.</summary>
    public int FirstAnchor { get; set; }

    public int AnchorCount { get; set; }

    public int QueryStart { get; set; }

    public int QueryEnd { get; set; }

    public int TargetStart { get; set; }

    public int TargetEnd { get; set; }

    /// <summary>The bases that its anchors cover: an estimate of the matching bases.</summary>
    public int Matches { get; set; }

    /// <summary>An estimate of its alignment's columns.</summary>
    public int Columns { get; set; }
}

/// <summary>One query's chains and their anchors.</summary>
internal sealed class ChainSet
{
    private Scratch<Anchor> _anchors;
    private int _anchorCount;

    public List<Chain> Chains { get; } = [];

    public void Clear()
    {
        Chains.Clear();
        _anchorCount = 0;
    }

    public Span<Anchor> AnchorsOf(in Chain chain) => _anchors.Keep(_anchorCount).Slice(chain.FirstAnchor, chain.AnchorCount);

    /// <summary>Makes room for the anchors of a new chain. Earlier spans of anchors become stale.</summary>
    public Span<Anchor> NewAnchors(int count, out int first)
    {
        first = _anchorCount;
        return _anchors.Keep(_anchorCount += count)[first..];
    }

    /// <summary>Copies in another set's chains.</summary>
    public void AddRange(ChainSet other)
    {
        foreach (Chain chain in other.Chains)
            Add(other, chain);
    }

    /// <summary>Copies in one of another set's chains.</summary>
    public void Add(ChainSet other, in Chain chain)
    {
        other.AnchorsOf(chain).CopyTo(NewAnchors(chain.AnchorCount, out int first));
        Chains.Add(chain with { FirstAnchor = first });
    }

    /// <summary>Moves a chain along its target.</summary>
    public void Shift(ref Chain chain, int distance)
    {
        foreach (ref Anchor anchor in AnchorsOf(chain))
            anchor = anchor with { TargetEnd = anchor.TargetEnd + distance };
        chain.TargetStart += distance;
        chain.TargetEnd += distance;
    }

    /// <summary>The chain that some of this set's anchors form.</summary>
    public Chain Describe(int target, bool isReverse, int firstAnchor, int count)
    {
        Span<Anchor> anchors = _anchors.Keep(_anchorCount).Slice(firstAnchor, count);
        Anchor first = anchors[0], last = anchors[^1];
        int firstSpan = Math.Min(first.Span, first.TargetEnd), matches = firstSpan, columns = firstSpan;
        for (int i = 1; i < anchors.Length; i++)
        {
            int targetStep = anchors[i].TargetEnd - anchors[i - 1].TargetEnd, queryStep = anchors[i].QueryEnd - anchors[i - 1].QueryEnd;
            int excess = targetStep - queryStep, shorter = queryStep + (excess & (excess >> 31)), spare = shorter - anchors[i].Span;
            matches += anchors[i].Span + (spare & (spare >> 31));
            columns += targetStep + queryStep - shorter;
        }
        return new Chain
        {
            Target = target,
            IsReverse = isReverse,
            Score = last.Score - first.Score + first.Span,
            FirstAnchor = firstAnchor,
            AnchorCount = count,
            QueryStart = first.QueryEnd - firstSpan,
            QueryEnd = last.QueryEnd,
            TargetStart = first.TargetEnd - firstSpan,
            TargetEnd = last.TargetEnd,
            Matches = matches,
            Columns = columns,
        };
    }
}
