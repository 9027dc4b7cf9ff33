namespace Blend.Hits;

/// <summary>Says whether a small alignment shows where its bases come from, or may be chance or another copy of a repeat.</summary>
internal static class Evidence
{
    /// <summary>A piece up to this long may be no more than an interspersed repeat.</summary>
    public const int LongestRepeat = 1000;

    // A matching base is one of four. A difference may be any of about 64: a few kinds, at any of the places nearby.
    private const double BitsPerMatch = 2, BitsPerDifference = 6;

    // Copies of an interspersed repeat agree at about 87 % of their bases, so a match there is worth a tenth as much.
    private const double RepeatDiscount = 0.9;

    // One false piece in a million tries.
    private const double MarginBits = 20;

    // Even an accurate read has a difference now and then, and a variant or two.
    private const double LeastErrorRate = 0.003;

    private const int WordLength = 7;

    /// <summary>Whether no alignment as good would turn up by chance among so many pairs of starting points.</summary>
    /// <param name="query">The query's codes, on the strand that was read.</param>
    /// <param name="commonShare">The share of the piece's seeds that belong to repeats, if it is known.</param>
    public static bool IsBeyondChance(Hit piece, ReadOnlySpan<byte> query, double startingPoints, double commonShare = 0)
    {
        // Each copy has variants of its own, which make up to a third of its seeds rare.
        double repeatShare = Math.Min(1, 1.5 * commonShare);
        double bits = (BitsPerMatch * piece.Matches * (1 - (RepeatDiscount * repeatShare))) - (BitsPerDifference * Differences(piece));
        return bits * NovelShare(query[piece.QueryStart..piece.QueryEnd]) >= Math.Log2(startingPoints) + MarginBits;
    }

    /// <summary>Whether a piece has no more differences than the errors of the read explain, as another piece shows them.</summary>
    public static bool IsAsClose(Hit piece, Hit other)
    {
        double expected = Math.Max(LeastErrorRate, (double)Differences(other) / Math.Max(1, other.Matches)) * piece.Matches;
        // Error rates vary along a read, and the count varies by its square root.
        return Differences(piece) <= (1.5 * expected) + (3 * Math.Sqrt(expected)) + 1;
    }

    private static int Differences(Hit hit) => hit.Summary.Mismatches + hit.Summary.GapOpens;

    // A poly-A tail or a microsatellite repeats its own words, and matches any other of its kind.
    private static double NovelShare(ReadOnlySpan<byte> codes)
    {
        // Random sequence starts to repeat its words too, in a longer stretch.
        const int Block = 1000, Words = 1 << (2 * WordLength);
        Span<ulong> seen = stackalloc ulong[Words / 64];
        int novel = 0, word = 0;
        for (int i = 0; i < codes.Length; i++)
        {
            if (i % Block == 0)
                seen.Clear();
            word = ((word << 2) | (codes[i] & 3)) & (Words - 1);
            novel += (int)(~seen[word >> 6] >> word) & 1;
            seen[word >> 6] |= 1ul << word;
        }
        return (double)novel / Math.Max(1, codes.Length);
    }
}
