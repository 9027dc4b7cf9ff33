using Blend.Platform;
using Blend.Sequences;
using static Blend.Alignment.ByteExtender;

namespace Blend.Alignment;

/// <summary>
/// Extends an alignment outwards from a point, in either direction. It goes in short strides of a narrow band, which follows the small
/// indels of errors, and tries a moderate one where that stalls. A wide band takes long to find that nothing follows, so it is filled only
/// toward a shared word that leads on. One instance serves one thread.
/// </summary>
internal sealed class EndExtender(PairAligner aligner, Scoring scoring, ExtensionLimits limits, int maxLength)
{
    // Errors seldom move the diagonal out of the narrow band within so many bases.
    private const int Stride = 192;

    // The most query bases that are searched for a word, and the diagonals that a wide band has beyond the word's.
    private const int FarthestLook = 2000, Slack = 64;

    // A word leads on if an extension from it pays for getting there, or gains so many matches. Only a repeat has more words to try.
    private const int SureGain = 30, MostTries = 8;

    // A flank that pays for a long gap nearly always has such a word intact, and unrelated ends share one a few times in a hundred.
    private const int WordLength = 12;

    private readonly WordTable _words = new(WordLength);
    private readonly Cigar _backwards = new(), _stride = new(), _trial = new();
    private Scratch<byte> _query, _target;

    // Without a bonus, a tie goes to the query's end. But if ambiguous bases cost nothing, any run of them at the end would tie.
    private bool PrefersEnd => limits.EndBonus > 0 || scoring.Ambiguous > 0;

    // Unrelated sequence loses at least half a point a base, so no extension crosses more of it than this.
    private int LookAhead => (int)Math.Clamp(2L * (uint)limits.ZDrop, Stride / 4, FarthestLook);

    /// <summary>The most target bases that an extension over so many query bases can take and still gain.</summary>
    public int TargetReach(int queryLength)
    {
        long length = Math.Min(queryLength, maxLength);
        long longestGap = Math.Max(0, (length * scoring.Match) + limits.EndBonus - scoring.GapOpen) / Math.Max(1, scoring.GapExtend);
        return (int)(length + Math.Min(longestGap, limits.Band));
    }

    /// <summary>Appends the best alignment of the sequences' starts.</summary>
    public Extension Right(ReadOnlySpan<byte> query, ReadOnlySpan<byte> target, Cigar cigar) =>
        Extend(query[..Math.Min(query.Length, maxLength)], target[..Math.Min(target.Length, TargetReach(query.Length))], cigar);

    /// <summary>Appends the best alignment of the sequences' ends.</summary>
    public Extension Left(ReadOnlySpan<byte> query, ReadOnlySpan<byte> target, Cigar cigar)
    {
        _backwards.Clear();
        Extension extension =
            Extend(ReversedEnd(query, maxLength, ref _query), ReversedEnd(target, TargetReach(query.Length), ref _target), _backwards);
        cigar.AppendReversed(_backwards.Ops);
        return extension;
    }

    private Extension Extend(ReadOnlySpan<byte> query, ReadOnlySpan<byte> target, Cigar cigar)
    {
        Extension total = default;
        for (bool goesOn = true; goesOn;)
        {
            Extension part = Step(query, target, Stride, Math.Min(limits.Band, NarrowBand));
            goesOn = query.Length > Stride && !part.Dropped && part.QueryLength >= Stride / 2;
            // A burst of errors may have left the narrow band, and has no word intact.
            if (!goesOn && limits.Band > NarrowBand && query.Length - part.QueryLength > NarrowBand)
            {
                part = Step(query, target, 2 * Stride, Math.Min(limits.Band, ModerateBand));
                goesOn = query.Length > 2 * Stride && !part.Dropped && part.QueryLength >= Stride;
            }
            if (!goesOn && limits.Band > NarrowBand && FindWordAhead(query, target, ref part) is { } word)
            {
                int length = word.QueryEnd + LookAhead;
                part = Step(query, target, length, Math.Min(limits.Band, Math.Abs(word.Diagonal) + Slack));
                goesOn = query.Length > length && !part.Dropped && part.QueryLength >= word.QueryEnd;
            }
            cigar.Append(_stride.Ops);
            query = query[part.QueryLength..];
            target = target[part.TargetLength..];
            total = new Extension(total.Score + part.Score, total.QueryLength + part.QueryLength, total.TargetLength + part.TargetLength,
                part.Dropped);
        }
        return total;
    }

    // Extends over at most so many query bases, into the stride's CIGAR.
    private Extension Step(ReadOnlySpan<byte> query, ReadOnlySpan<byte> target, int length, int band)
    {
        ExtensionLimits own = limits with { Band = band, EndBonus = query.Length <= length && PrefersEnd ? limits.EndBonus : -1 };
        query = query[..Math.Min(query.Length, length)];
        target = target[..Math.Min(target.Length, TargetReach(length))];
        _stride.Clear();
        return aligner.Extend(query, target, own, _stride);
    }

    // The first shared word that a narrow extension did not reach, and that leads on. With no word at all, the extension has dropped.
    private WordMatch? FindWordAhead(ReadOnlySpan<byte> query, ReadOnlySpan<byte> target, ref Extension narrow)
    {
        long bonus = Math.Max(0, limits.EndBonus);
        long loss = ((long)query.Length * scoring.Match) - narrow.Score + (narrow.QueryLength < query.Length ? bonus : 0);
        if (loss <= scoring.GapCost(NarrowBand + 1))
            return null;
        int length = Math.Min(query.Length, narrow.QueryLength + LookAhead), tries = 0;
        WordMatch tried = default;
        foreach (WordMatch word in _words.Match(query[..length], target[..Math.Min(target.Length, TargetReach(length))]))
        {
            int gap = Math.Abs(word.Diagonal), skipped = word.QueryEnd - narrow.QueryLength;
            if ((gap <= NarrowBand ? skipped <= 0 : gap > limits.Band || scoring.GapCost(gap) >= loss)
                || (word.Diagonal == tried.Diagonal && word.QueryEnd - tried.QueryEnd < Slack && tries > 0))
                continue;
            tried = word;
            ReadOnlySpan<byte> ahead = query[word.QueryEnd..Math.Min(query.Length, word.QueryEnd + Stride)];
            _trial.Clear();
            int gain = (WordLength * scoring.Match)
                + aligner.Extend(ahead, target[word.TargetEnd..], limits with { Band = NarrowBand }, _trial).Score;
            // Bases that are skipped may be only noisy, and lose about a quarter of a point each.
            long price = scoring.GapCost(Math.Max(1, gap)) + (skipped / 4) - bonus;
            if (gain >= Math.Min(price, SureGain * scoring.Match) || ++tries > MostTries)
                return word;
        }
        narrow = narrow with { Dropped = narrow.Dropped || (tries == 0 && length < query.Length) };
        return null;
    }

    private static Span<byte> ReversedEnd(ReadOnlySpan<byte> codes, int length, ref Scratch<byte> scratch)
    {
        Span<byte> reversed = scratch.Take(Math.Min(length, codes.Length));
        codes[^reversed.Length..].CopyTo(reversed);
        reversed.Reverse();
        return reversed;
    }
}
