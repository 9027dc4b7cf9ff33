using System.Runtime.InteropServices;
using Blend.Alignment;
using Blend.Mapping.Tiles;
using Blend.Sequences;

namespace Blend.ShortReads;

/// <summary>
/// Estimates from below what a tail, the part of a read to one side of its best ungapped stretch, will lose when it is aligned. Most
/// candidates in a repeat are poor copies, and this turns them away at a fraction of the cost of an extension.
/// </summary>
/// <param name="scoring">The scores of the alignment.</param>
/// <param name="clipCost">What a clipped end costs besides its bases.</param>
internal sealed class TailEstimate(Scoring scoring, int clipCost)
{
    // A word is as many bases as one comparison takes, and is looked for so many diagonals to either side.
    private const int WordLength = sizeof(ulong), Reach = 16;

    private readonly int _mismatch = ScoreScale.Of(scoring).Mismatch;

    /// <summary>The estimate for the read's bases between two positions. It stops refining one that is over the limit.</summary>
    public int Of(in Strands strands, int diagonal, int from, int to, int limit)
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
        if (length >= UngappedMatch.SolidRun && 4 * mismatches < length)
            least = Math.Max(least, _mismatch * mismatches * 2 / 3);

        // Each word that is on no diagonal nearby holds a difference of its own, unless a longer gap leads to it.
        int most = Math.Min(Math.Min(mismatches * _mismatch, scoring.GapCost(Reach + 1)), clipped);
        if (least > limit || most <= limit)
            return least;
        int start = Math.Max(0, diagonal + from - Reach), end = Math.Min(strands.Target.Length, diagonal + to + Reach);
        int missing = MissingWords(tail, strands.Target[start..end], diagonal + from - start);
        return Math.Max(least, Math.Min(most, missing * Math.Min(_mismatch, scoring.GapCost(1))));
    }

    private static int MissingWords(ReadOnlySpan<byte> tail, ReadOnlySpan<byte> target, int diagonal)
    {
        // An ambiguous base costs far less than a mismatch.
        if (tail.Contains(Bases.Ambiguous) || target.Contains(Bases.Ambiguous))
            return 0;
        int missing = 0;
        for (int at = 0; at + WordLength <= tail.Length; at += WordLength)
        {
            ulong word = MemoryMarshal.Read<ulong>(tail[at..]);
            int start = Math.Max(0, diagonal + at - Reach), last = Math.Min(target.Length - WordLength, diagonal + at + Reach);
            while (start <= last && MemoryMarshal.Read<ulong>(target[start..]) != word)
                start++;
            missing += start > last ? 1 : 0;
        }
        return missing;
    }
}
