namespace Blend.Signal.Mapping;

internal enum Verdict
{
    /// <summary>More signal is needed.</summary>
    Undecided,

    Mapped,

    /// <summary>The read ended, or used all its chunks, without a place.</summary>
    Unmapped,

    /// <summary>It had no place after the signal that the caller was willing to wait for.</summary>
    Rejected,
}

/// <summary>What is known of a read after some chunks.</summary>
/// <param name="Verdict">Anything but <see cref="Verdict.Undecided"/> is final.</param>
/// <param name="Placement">The best place so far, if there is any.</param>
/// <param name="Chunks">The chunks used.</param>
/// <param name="Samples">The samples used.</param>
internal readonly record struct Decision(Verdict Verdict, Placement? Placement, int Chunks, int Samples)
{
    /// <summary>Whether some stretch aligned beyond chance but failed the <see cref="FitTest"/>, as a related species' does.</summary>
    public bool ResemblesReference { get; init; }
}

/// <summary>Where a stretch of a read's signal comes from. Ends are exclusive.</summary>
internal readonly record struct Placement
{
    /// <summary>The number of the reference sequence.</summary>
    public int Target { get; init; }

    public bool IsReverse { get; init; }

    /// <summary>In bases, on the forward strand.</summary>
    public int TargetStart { get; init; }

    public int TargetEnd { get; init; }

    public int SampleStart { get; init; }

    public int SampleEnd { get; init; }

    /// <summary>The target's bases within aligned stretches.</summary>
    public int AlignedBases { get; init; }

    public int AnchorCount { get; init; }

    public int ChainScore { get; init; }

    /// <summary>The score of the alignment of its levels.</summary>
    public int Score { get; init; }

    public int MappingQuality { get; init; }

    /// <summary>The weighted evidence, from 0 to 1.</summary>
    public double Confidence { get; init; }

    /// <summary>Whether it passes the <see cref="FitTest"/> on the stretch of signal that was searched.</summary>
    public bool Fits { get; init; }

    /// <summary>The organisms that fit about as well, ascending; null unless there are several.</summary>
    public int[]? SharedBy { get; init; }
}
