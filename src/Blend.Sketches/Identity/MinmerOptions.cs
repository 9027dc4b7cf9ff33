namespace Blend.Sketches.Identity;

/// <summary>
/// How sequences are sketched. The sketch of a window is its s k-mers with the smallest hashes, and a minmer is a k-mer in the sketch
/// of some window; with s = 1 it is a minimizer. Target and query must be sketched with the same values.
/// </summary>
/// <param name="KmerLength">Bases in a k-mer (k).</param>
/// <param name="SegmentLength">Bases in a query segment, and in a target window.</param>
/// <param name="SketchSize">The smallest distinct k-mers that stand for a window (s).</param>
internal sealed record MinmerOptions(int KmerLength, int SegmentLength, int SketchSize)
{
    /// <summary>A window and a range of window starts together fit the position of a <see cref="KmerWord"/>.</summary>
    public const int MaxSegmentLength = 500_000;

    public const int MinKmerLength = 8, MinSegmentLength = 100, MaxSketchSize = 10_000;

    /// <summary>K-mers in a window (w).</summary>
    public int Window => SegmentLength - KmerLength + 1;

    /// <summary>The shortest query that is mapped. Anything shorter holds too little of a window's sketch.</summary>
    public int ShortestQuery => Math.Max(KmerLength, SegmentLength / 5);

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
