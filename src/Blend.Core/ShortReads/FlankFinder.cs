using Blend.Alignment;
using Blend.Indexing;
using Blend.Mapping.Tiles;
using Blend.Platform;
using Blend.Seeding;
using Blend.Sequences;

namespace Blend.ShortReads;

/// <summary>The part of a read that lies beyond a long indel.</summary>
/// <param name="Match">Where it matches.</param>
/// <param name="Credit">The score that the alignment may lose by taking it in, since the match is no chance; or 0.</param>
internal readonly record struct Flank(UngappedMatch Match, int Credit);

/// <summary>
/// Looks for a read's badly aligned end on the diagonals nearby. An extension misses the far side of a long indel in two ways: the
/// gap costs more than the Z-drop, or more than the few bases beyond it can score. Yet 13 bases match within 100 diagonals by chance
/// only three times in a million. So a gap is judged as if it cost no more than <see cref="GapPrice"/>, unless the match could come
/// of a repeat, for which chance is no measure. One instance serves one thread.
/// </summary>
internal sealed class FlankFinder(PlacementOptions options, Reference reference, WordScanner scanner)
{
    // With the usual end bonus, which is worth five more, 14 matching bases at the read's end then pay for a gap.
    private const int GapPriceInMatches = 18;

    // The seeds of the target within this distance of a flank say whether it lies in a repeat.
    private const int RepeatMargin = 40;

    // A second or third copy may be another haplotype of the same place.
    private const int MostCopies = 3;

    // The longest unit of a microsatellite.
    private const int LongestPeriod = 6;

    private readonly Scoring _scoring = options.Alignment.Scoring;
    private readonly Sketcher _sketcher = new(options.Seeds);
    private Scratch<byte> _letters;
    private Scratch<PostingRange> _occurrences;

    /// <summary>False under <c>--no-long-join</c>.</summary>
    public bool IsOn { get; } = options.Chains.LongBandwidth > 0;

    /// <summary>The most that a gap counts against a flank that is no repeat.</summary>
    public int GapPrice => GapPriceInMatches * _scoring.Match;

    /// <summary>Seeks the read's bases between two positions, which lie to one side of its best stretch, beyond a long gap.</summary>
    public bool TryFind(in Strands strands, UngappedMatch core, int from, int to, out Flank flank)
    {
        flank = default;
        int band = options.Chains.Bandwidth;
        int targetFrom = (int)Math.Clamp((long)core.Diagonal + from - band, 0, strands.Target.Length);
        int targetTo = (int)Math.Clamp((long)core.Diagonal + to + band, 0, strands.Target.Length);
        Span<int> diagonals = scanner.Find(strands.Query[from..to], strands.Target[targetFrom..targetTo], stackalloc int[2]);
        if (diagonals.IsEmpty)
            return false;

        // The extension has already weighed any gap that costs less.
        int diagonal = targetFrom + diagonals[0] - from, gap = Math.Abs(diagonal - core.Diagonal);
        if (gap == 0 || gap > band || _scoring.GapCost(gap) <= GapPrice)
            return false;
        UngappedMatch found = UngappedMatch.Best(strands.Query, strands.Target, diagonal, from, to, options.Alignment);
        bool isRepeat = diagonals.Length > 1 || IsMicrosatellite(strands.Query[found.Start..found.End]) || HasCopies(strands.Target, found);
        flank = new Flank(found, isRepeat ? 0 : _scoring.GapCost(gap) - GapPrice + (_scoring.Match * Duplicated(core, found)));
        return found.Length > 0;
    }

    // In a tandem duplication both stretches match the same bases of the target. The alignment can only call one copy an insertion,
    // but its matches are evidence all the same.
    private static int Duplicated(UngappedMatch core, UngappedMatch flank)
    {
        (UngappedMatch first, UngappedMatch last) = flank.Start < core.Start ? (flank, core) : (core, flank);
        int inserted = first.Diagonal - last.Diagonal, unmatched = Math.Max(0, last.Start - first.End);
        return Math.Max(0, inserted - unmatched);
    }

    // Whether four bases in five repeat the one a short period before them.
    private static bool IsMicrosatellite(ReadOnlySpan<byte> bases)
    {
        for (int period = 1; period <= LongestPeriod; period++)
        {
            int repeated = 0;
            for (int at = period; at < bases.Length; at++)
                repeated += bases[at] == bases[at - period] ? 1 : 0;
            if (5 * repeated >= 4 * (bases.Length - period))
                return true;
        }
        return false;
    }

    // A flank may be too short for a seed of its own, so the target's seeds about it are asked.
    private bool HasCopies(ReadOnlySpan<byte> target, UngappedMatch flank)
    {
        int from = Math.Max(0, flank.Diagonal + flank.Start - RepeatMargin);
        Span<byte> letters = _letters.Take(Math.Min(target.Length, flank.Diagonal + flank.End + RepeatMargin) - from);
        for (int i = 0; i < letters.Length; i++)
            letters[i] = Bases.Letters[target[from + i]];
        Span<Seed> seeds = _sketcher.Sketch(letters);
        Span<PostingRange> occurrences = _occurrences.Take(seeds.Length);
        reference.Index.Find(seeds, occurrences);
        foreach (PostingRange range in occurrences)
        {
            if (range.Count > MostCopies)
                return true;
        }
        return false;
    }
}
