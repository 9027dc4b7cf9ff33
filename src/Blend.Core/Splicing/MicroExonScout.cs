using Blend.Sequences;

namespace Blend.Splicing;

/// <summary>
/// Lists the places in an intron that may be an exon too short for <see cref="ExonScout"/>: those that start after a canonical signal,
/// end before one, and are nearly the same as some piece of the query. The comparison is Wu and Manber's (1992), with one machine word
/// for each number of errors, in which a bit says that the exon so far fits the query up to that position.
/// </summary>
internal static class MicroExonScout
{
    /// <summary>A word has a bit for each boundary of so many query bases.</summary>
    public const int LongestQuery = 63;

    /// <summary>Fewer bases would fit between two signals by chance in many an intron.</summary>
    public const int ShortestExon = 6;

    // An exon may have an error for so many bases beyond the fewest.
    private const int BasesPerError = 3;

    // So long a start with two errors is rare enough to be listed without waiting for the signal at its end.
    private const int TellingLength = 14;

    // A longer exon pays for its intron unaided.
    private const int LongestExon = 40;

    // Only an intron full of simple repeats has more.
    private const int MostListed = 64;

    /// <summary>Adds the possible exons between two positions of the target, each with a base of intron on either side.</summary>
    public static void Search(
        ReadOnlySpan<byte> query, ReadOnlySpan<byte> target, int from, int to, GeneStrand strand, List<(int Start, int End)> found)
    {
        Span<ulong> endsWith = stackalloc ulong[Bases.Ambiguous + 1];
        endsWith.Clear();
        for (int i = 0; i < query.Length; i++)
            endsWith[query[i]] |= 2ul << i;
        endsWith[Bases.Ambiguous] = 0;

        target = target[..to];
        ReadOnlySpan<byte> closing = SiteCosts.CanonicalEnd(strand), opening = SiteCosts.CanonicalStart(strand);
        int most = found.Count + MostListed;
        for (int start = from; found.Count < most && target[start..].IndexOf(closing) is >= 0 and int next;)
        {
            start += next + closing.Length;
            int length = LengthOfFit(endsWith, target[start..], opening);
            if (length > 0)
                found.Add((start - 1, start + length + 1));
        }
    }

    // The most bases at the start of the target that may be an exon, or 0.
    private static int LengthOfFit(ReadOnlySpan<ulong> endsWith, ReadOnlySpan<byte> target, ReadOnlySpan<byte> opening)
    {
        ulong exact = ulong.MaxValue, oneError = ulong.MaxValue, twoErrors = ulong.MaxValue;
        int longest = 0;
        for (int length = 1; length + opening.Length <= target.Length; length++)
        {
            ulong equal = endsWith[target[length - 1]], nextExact = (exact << 1) & equal;
            ulong nextOne = ((oneError << 1) & equal) | WithError(exact, nextExact);
            (exact, oneError, twoErrors) = (nextExact, nextOne, ((twoErrors << 1) & equal) | WithError(oneError, nextOne));
            if (twoErrors == 0)
                break;
            if (length == TellingLength)
                return LongestExon;
            if (length >= ShortestExon && target[length] == opening[0] && target[length + 1] == opening[1]
                && length >= ShortestExon + (BasesPerError * (exact != 0 ? 0 : oneError != 0 ? 1 : 2)))
            {
                longest = length;
            }
        }
        return longest;
    }

    // What a deletion, a substitution or an insertion makes of the fits before and after one base of the target.
    private static ulong WithError(ulong before, ulong after) => before | ((before | after) << 1);
}
