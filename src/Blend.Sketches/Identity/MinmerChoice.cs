namespace Blend.Sketches.Identity;

/// <summary>What the user has asked of the sketches. What is null comes from a saved index, or else from the least identity.</summary>
internal sealed record MinmerChoice(int? KmerLength = null, int? SegmentLength = null, int? SketchSize = null, bool IsDense = false)
{
    public const int UsualSegmentLength = 5000;

    // Long k-mers seldom match by chance even in a mammal's genome. Shorter than the shortest, they often do in a bacterium's.
    private const int LongestKmer = 19, ShortestKmer = 16;

    // K-mers are shortened until this share survives at the least identity, which keeps a sketch under a tenth of its segment.
    private const double LeastSurvivingShare = 0.028;

    // With twelve expected, fewer than one segment in a thousand shares too few k-mers to be seen.
    private const int SharedAtThreshold = 12;

    // This many keep the sampling error of a segment's identity near that of the mutations' own placement.
    private const int AccurateSketchSize = 200;

    // Bases for each k-mer of a sketch: as a rule, and at the least. Closer k-mers overlap too much to tell anything new.
    private const int UsualSpacing = 25, ClosestSpacing = 5;

    /// <summary>The values with a sketch that is large enough to see a segment of the given identity.</summary>
    public MinmerOptions For(double identity)
    {
        int k = KmerLength ?? KmerLengthFor(identity), segment = SegmentLength ?? UsualSegmentLength;
        double needed = Math.Ceiling(SharedAtThreshold / Math.Pow(identity, k));
        double size = Math.Min(Math.Max(needed, Math.Min(AccurateSketchSize, segment / UsualSpacing)), segment / ClosestSpacing);
        var minmers = new MinmerOptions(k, segment, SketchSize ?? (int)Math.Min(IsDense ? 2 * size : size, MinmerOptions.MaxSketchSize));
        return minmers.SketchSize <= minmers.Window
            ? minmers
            : throw new BlendException($"-J {minmers.SketchSize} exceeds the {minmers.Window} k-mers of a segment");
    }

    /// <summary>The flag that asks for something other than a saved index has, or null.</summary>
    public string? FlagAtOddsWith(MinmerOptions saved, double identity) =>
        (KmerLength ?? saved.KmerLength) != saved.KmerLength ? "-k"
        : (SegmentLength ?? saved.SegmentLength) != saved.SegmentLength ? "-s"
        : (SketchSize ?? saved.SketchSize) != saved.SketchSize ? "-J"
        : IsDense && (this with { KmerLength = saved.KmerLength, SegmentLength = saved.SegmentLength }).For(identity) != saved ? "--dense"
        : null;

    private static int KmerLengthFor(double identity)
    {
        int k = LongestKmer;
        while (k > ShortestKmer && Math.Pow(identity, k) < LeastSurvivingShare)
            k--;
        return k;
    }
}
