using Blend.Alignment;
using Blend.Hits;
using Blend.Mapping.Search;
using Blend.Mapping.Tiles;

namespace Blend.ShortReads;

/// <summary>The part of a read that lies beyond a long indel.</summary>
/// <param name="Match">Where it matches.</param>
/// <param name="Credit">The score that the alignment may lose by taking it in, since the match is no chance; or 0.</param>
internal readonly record struct Flank(UngappedMatch Match, int Credit);

/// <summary>
/// Looks for a read's badly aligned end on the diagonals nearby. An extension misses the far side of a long indel in two ways: the
/// gap costs more than the Z-drop, or more than the few bases beyond it can score. So a gap is judged as if it cost no more than
/// <see cref="GapPrice"/>, if the <see cref="Evidence"/> puts the flank beyond chance. One instance serves one thread.
/// </summary>
internal sealed class FlankFinder(SearchOptions options, Evidence evidence, WordScanner scanner)
{
    // With the usual end bonus, which is worth five more, 14 matching bases at the read's end then pay for a gap.
    private const int GapPriceInMatches = 18;

    private readonly Scoring _scoring = options.Alignment.Scoring;

    /// <summary>The most that a gap counts against a flank that is no repeat.</summary>
    public int GapPrice => GapPriceInMatches * _scoring.Match;

    /// <summary>Seeks the read's bases between two positions, which lie to one side of its best stretch, beyond a long gap.</summary>
    public bool TryFind(in Strands strands, UngappedMatch core, int from, int to, out Flank flank)
    {
        flank = default;
        int band = options.Chains.Bandwidth;
        int targetFrom = (int)Math.Clamp((long)core.Diagonal + from - band, 0, strands.Target.Length);
        int targetTo = (int)Math.Clamp((long)core.Diagonal + to + band, 0, strands.Target.Length);
        Span<WordMatch> matches = scanner.Find(strands.Query[from..to], strands.Target[targetFrom..targetTo], stackalloc WordMatch[2]);
        if (matches.IsEmpty)
            return false;

        // The extension has already weighed any gap that costs less.
        int diagonal = targetFrom + matches[0].Diagonal - from, gap = Math.Abs(diagonal - core.Diagonal);
        if (gap == 0 || gap > band || _scoring.GapCost(gap) <= GapPrice)
            return false;
        UngappedMatch found = UngappedMatch.Best(strands.Query, strands.Target, diagonal, from, to, options.Alignment);
        if (found.Length == 0)
            return false;
        int mismatches = ((found.Length * _scoring.Match) - found.Score) / (_scoring.Match + _scoring.Mismatch);
        var bases = new Interval(strands.Origin + diagonal + found.Start, strands.Origin + diagonal + found.End);
        bool isSure = matches.Length == 1 && evidence.IsBeyondChance(strands.TargetNumber, bases, mismatches, 2 * band);
        flank = new Flank(found, isSure ? _scoring.GapCost(gap) - GapPrice + (_scoring.Match * Duplicated(core, found)) : 0);
        return true;
    }

    // In a tandem duplication both stretches match the same bases of the target. The alignment can only call one copy an insertion,
    // but its matches are evidence all the same.
    private static int Duplicated(UngappedMatch core, UngappedMatch flank)
    {
        (UngappedMatch first, UngappedMatch last) = flank.Start < core.Start ? (flank, core) : (core, flank);
        int inserted = first.Diagonal - last.Diagonal, unmatched = Math.Max(0, last.Start - first.End);
        return Math.Max(0, inserted - unmatched);
    }
}
