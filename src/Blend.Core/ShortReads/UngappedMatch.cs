using System.Numerics;
using Blend.Alignment;

namespace Blend.ShortReads;

/// <summary>A part of a read that matches the target without gaps.</summary>
/// <param name="Start">Its first base on the read.</param>
/// <param name="End">The base after its last.</param>
/// <param name="Diagonal">What turns a position on the read into one on the target.</param>
/// <param name="Score">The score of its columns.</param>
internal readonly record struct UngappedMatch(int Start, int End, int Diagonal, int Score)
{
    /// <summary>So many matches in a row are not chance, and show that the read is on the diagonal there.</summary>
    public const int SolidRun = 14;

    public int Length => End - Start;

    /// <summary>
    /// The best stretch of a diagonal that leads from one solid run of matches to another; or, with none, the longest run. It lies
    /// between two positions of the read, and is empty if no base matches.
    /// </summary>
    public static UngappedMatch Best(
        ReadOnlySpan<byte> query, ReadOnlySpan<byte> target, int diagonal, int from, int to, AlignmentOptions options)
    {
        Scoring scoring = options.Scoring;
        // A deeper dip in the score might be crossed more cheaply by two gaps.
        int deepestDip = Math.Min(options.ZDrop, 2 * scoring.GapCost(1));
        UngappedMatch best = default;
        int limit = Math.Min(to, target.Length - diagonal), start = -1, score = 0, peak = 0;
        int first = Math.Max(from, -diagonal), block = -Columns.BlockLength;
        if (first >= limit)
            return best;
        ReadOnlySpan<byte> bases = query[first..limit], opposite = target[(diagonal + first)..];
        uint differences = 0;
        for (int at = first, end; at < limit; at = end + 1, differences &= differences - 1)
        {
            while (differences == 0 && (block += Columns.BlockLength) < bases.Length)
                differences = Columns.DifferencesFrom(bases, opposite, block);
            end = differences == 0 ? limit : first + block + BitOperations.TrailingZeroCount(differences);
            int gain = (end - at) * scoring.Match;
            bool isSolid = end - at >= SolidRun;
            (start, score) = start >= 0 ? (start, score + gain) : (isSolid ? at : -1, gain);
            if ((isSolid || start < 0) && score > best.Score)
                best = new UngappedMatch(isSolid ? start : at, end, diagonal, score);
            peak = start == at ? score : Math.Max(peak, score);
            if (end < limit)
                score += scoring.Column(query[end], target[diagonal + end]);
            if (peak - score > deepestDip || score < 0)
                start = -1;
        }
        return best;
    }
}
