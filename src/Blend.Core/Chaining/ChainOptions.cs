namespace Blend.Chaining;

/// <summary>What makes anchors a chain.</summary>
internal sealed record ChainOptions
{
    /// <summary>The longest step between anchors, on either sequence.</summary>
    public int MaxGap { get; init; } = 5000;

    /// <summary>The largest indel between neighbouring anchors.</summary>
    public int Bandwidth { get; init; } = 500;

    /// <summary>The largest indel across which whole chains are joined.</summary>
    public int LongBandwidth { get; init; } = 20_000;

    public int MinAnchors { get; init; } = 3;

    public int MinScore { get; init; } = 40;

    /// <summary>How far back an anchor looks. It bounds the work in satellites, where thousands of anchors are in reach.</summary>
    public int MaxPredecessors { get; init; } = 512;

    /// <summary>After about so many possible predecessors without a better one, the search gives up.</summary>
    public int MaxSkipped { get; init; } = 25;

    /// <summary>A factor on the cost of each base of an indel.</summary>
    public double GapCostScale { get; init; } = 1;
}
