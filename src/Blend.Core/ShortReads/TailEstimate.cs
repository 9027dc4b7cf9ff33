using Blend.Alignment;
using Blend.Mapping.Tiles;

namespace Blend.ShortReads;

/// <summary>
/// Estimates from below what a tail, the part of a read to one side of its best ungapped stretch, will lose when it is aligned. Most
/// candidates in a repeat are poor copies, and this turns them away at a fraction of the cost of an extension.
/// </summary>
/// <param name="scoring">The scores of the alignment.</param>
/// <param name="clipCost">What a clipped end costs besides its bases.</param>
internal sealed class TailEstimate(Scoring scoring, int clipCost)
{
    private readonly int _mismatch = ScoreScale.Of(scoring).Mismatch;

    /// <summary>The estimate for the read's bases between two positions.</summary>
    public int Of(in Strands strands, int diagonal, int from, int to)
    {
        int length = to - from;
        if (length == 0 || diagonal + from < 0 || diagonal + to > strands.Target.Length)
            return 0;
        ReadOnlySpan<byte> tail = strands.Query[from..to], opposite = strands.Target.Slice(diagonal + from, length);
        int mismatches = Columns.CountMismatches(tail, opposite);

        // The tail keeps its mismatches, or takes a gap, or is clipped.
        int clipped = clipCost + (length * scoring.Match);
        int least = Math.Min(Math.Min(mismatches * _mismatch, scoring.GapCost(1)), clipped);

        // One that mostly matches is on its diagonal, so gaps will not spare it more than a third of its mismatches.
        return length >= UngappedMatch.SolidRun && 4 * mismatches < length ? Math.Max(least, _mismatch * mismatches * 2 / 3) : least;
    }
}
