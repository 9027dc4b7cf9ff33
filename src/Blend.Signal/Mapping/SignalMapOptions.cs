using Blend.Chaining;

namespace Blend.Signal.Mapping;

/// <summary>How the places that are worth aligning are found, and when a read is placed surely enough or has had its chance.</summary>
internal sealed record SignalMapOptions
{
    public const int MostAnchors = 100_000_000;

    /// <summary>Lengths are in events. Two seeds make a chain, because it only nominates a place for alignment.</summary>
    public ChainOptions Chains { get; init; } =
        new() { MaxGap = 300, Bandwidth = 40, MinAnchors = 2, MinScore = 12, GapCostScale = 1.5 };

    /// <summary>The most anchors for one chunk's decision. The most frequent seeds are left out until the rest fit.</summary>
    public int MaxAnchors { get; init; } = 20_000;

    /// <summary>The best so many chains are aligned.</summary>
    public int Candidates { get; init; } = 40;

    public int MaxChunks { get; init; } = 20;

    /// <summary>The least alignment score of a placement. Chance reaches a few hundred.</summary>
    public int MinScore { get; init; } = 600;

    /// <summary>
    /// The least score for each event, in the <see cref="FitTest"/>. At their best, real reads earn 4 to 13 on their own genome, and
    /// about 2 at most on one of another genus.
    /// </summary>
    public int ScorePerEvent { get; init; } = 3;

    /// <summary>The weighted evidence, from 0 to 1, at which no more signal is asked for.</summary>
    public double Confidence { get; init; } = 0.8;

    /// <summary>The number of each reference sequence's organism, where reads are to be counted by it.</summary>
    public int[]? Organisms { get; init; }
}
