namespace Blend.Sketches.Ends;

/// <summary>The stretch of a read that was searched for.</summary>
internal enum ReadPart
{
    Whole,
    LeftEnd,
    RightEnd,
}

/// <summary>What a hit says about links.</summary>
internal enum LinkRole
{
    None,

    /// <summary>Its contig is linked to the others on the read.</summary>
    Links,

    /// <summary>The read is a chimera, or the contig is misassembled, so no link may pass over this hit.</summary>
    Breaks,
}

/// <summary>A stretch of a read on a contig.</summary>
/// <param name="Place">For an end, the part of it that lies within the contig.</param>
/// <param name="Identity">An estimate, from 0 to 1.</param>
/// <param name="Quality">From 0, if another place fits as well, to 60.</param>
internal readonly record struct ContigHit(Placement Place, double Identity, int Quality)
{
    public ReadPart Part { get; init; }

    /// <summary>The trials of a sketch that hit the contig there, or 0 if the hit is a chain.</summary>
    public int Trials { get; init; }

    /// <summary>The hits that say something about links come in their read's order.</summary>
    public LinkRole Role { get; init; }
}

/// <summary>Finds the best contig for each end of a read. One instance serves one thread.</summary>
internal abstract class EndMapper(int endLength)
{
    /// <summary>A read that is no longer than an end has only a left one.</summary>
    public static int EndsOf(int readLength, int endLength) => readLength > endLength ? 2 : 1;

    /// <summary>Appends the hits of the left and the right end.</summary>
    public virtual void Map(ReadOnlySpan<byte> letters, List<ContigHit> hits)
    {
        if (MapEnd(letters, 0, Math.Min(endLength, letters.Length)) is { } left)
            hits.Add(left with { Part = ReadPart.LeftEnd });
        if (EndsOf(letters.Length, endLength) == 2 && MapEnd(letters, letters.Length - endLength, letters.Length) is { } right)
            hits.Add(right with { Part = ReadPart.RightEnd });
    }

    protected abstract ContigHit? MapEnd(ReadOnlySpan<byte> letters, int from, int to);
}
