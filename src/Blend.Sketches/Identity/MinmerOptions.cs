namespace Blend.Sketches.Identity;

/// <summary>What a minmer is. Target and query must be sketched with the same values.</summary>
/// <param name="KmerLength">Bases in a k-mer (k).</param>
/// <param name="SegmentLength">Bases in a query segment, and in a target window.</param>
/// <param name="SketchSize">The smallest distinct k-mers that stand for a window (s).</param>
internal sealed record MinmerOptions(int KmerLength, int SegmentLength, int SketchSize)
{
    /// <summary>A window and a range of window starts together fit the position of a <see cref="KmerWord"/>.</summary>
    public const int MaxSegmentLength = 500_000;

    public const int MaxSketchSize = 10_000;

    // With twelve expected, fewer than one segment in a thousand shares too few k-mers to be seen.
    private const int SharedAtThreshold = 12;

    // This many keep the sampling error of a segment's identity near that of the mutations' own placement.
    private const int AccurateSketchSize = 200, UsualSpacing = 25, ClosestSpacing = 5;

    /// <summary>K-mers in a window (w).</summary>
    public int Window => SegmentLength - KmerLength + 1;

    /// <summary>The shortest query that is mapped. Anything shorter holds too little of a window's sketch.</summary>
    public int ShortestQuery => Math.Max(KmerLength, SegmentLength / 5);

    /// <summary>The values with a sketch that is large enough to see a segment of the given identity.</summary>
    public static MinmerOptions For(int kmerLength, int segmentLength, double identity)
    {
        double needed = Math.Ceiling(SharedAtThreshold / Math.Pow(identity, kmerLength));
        double size = Math.Max(needed, Math.Min(AccurateSketchSize, segmentLength / UsualSpacing));
        return new MinmerOptions(kmerLength, segmentLength, (int)Math.Min(size, Math.Min(MaxSketchSize, segmentLength / ClosestSpacing)));
    }

    /// <summary>The share of k-mers that survive when each base does so with the chance <paramref name="identity"/>.</summary>
    public double SurvivingShare(double identity) => Math.Pow(identity, KmerLength);

    public double IdentityOfShare(double survivingShare) => Math.Pow(survivingShare, 1.0 / KmerLength);

    /// <summary>
    /// The binomial mutation model: two windows of equal size with Jaccard index J have 2J / (1 + J) of their k-mers in common.
    /// </summary>
    public double IdentityOfJaccard(double jaccard) => IdentityOfShare(2 * jaccard / (1 + jaccard));

    public double JaccardOfIdentity(double identity) => SurvivingShare(identity) / (2 - SurvivingShare(identity));

    public override string ToString() => $"minmers k={KmerLength} segment={SegmentLength} sketch={SketchSize}";
}
