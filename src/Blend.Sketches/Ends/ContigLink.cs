namespace Blend.Sketches.Ends;

/// <summary>The first or the last base of a contig. It is called a tip because "end" is kept for reads.</summary>
internal readonly record struct Tip(int Contig, bool IsStart)
{
    public Tip Opposite => this with { IsStart = !IsStart };

    /// <summary>Numbers all tips from zero.</summary>
    public int Number => (2 * Contig) + (IsStart ? 1 : 0);
}

/// <summary>Reads that leave one contig at a tip and enter another. Other contigs may lie between the two.</summary>
/// <param name="From">The tip that they leave.</param>
/// <param name="To">The tip that they enter.</param>
/// <param name="Reads">Their number, on both strands.</param>
/// <param name="Gap">The bases between the tips; negative if the contigs overlap.</param>
/// <param name="Slack">By how much the gap may be wrong.</param>
internal sealed record ContigLink(Tip From, Tip To, int Reads, int Gap, int Slack)
{
    /// <summary>The same link, as the other strand sees it.</summary>
    public ContigLink Flipped => this with { From = To, To = From };
}
