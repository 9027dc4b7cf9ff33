using Blend.Platform;
using Blend.Sequences;

namespace Blend.Splicing;

/// <summary>An ungapped match that may be part of an exon.</summary>
/// <param name="Query">Its middle on the query.</param>
/// <param name="Target">Its middle on the target.</param>
/// <param name="Score">Its matches, less twice its mismatches.</param>
internal readonly record struct ExonMatch(int Query, int Target, int Score);

/// <summary>
/// Looks through an intron for exons that no seed found, by short words that it shares with a piece of the query. This takes
/// a table look-up for each base, where a matrix would take a column. One instance serves one thread.
/// </summary>
internal sealed class ExonScout
{
    // Even a noisy exon of 20 bases nearly always has such a word intact, and a table of all words fits the cache.
    private const int WordLength = 7, Words = 1 << (2 * WordLength);

    // A shared word is extended both ways without gaps, until its score has fallen by the drop.
    private const int MismatchCost = 2, Drop = 6;

    // More than the exons that one tile may lack.
    private const int MostMatches = 12;

    // For each word, the end of its last occurrence in the query, or 0; and for each end, the occurrence before it.
    private readonly int[] _lastEnds = new int[Words];
    private readonly ExonMatch[] _best = new ExonMatch[MostMatches];
    private Scratch<int> _earlierEnds, _reached;
    private int _count;

    /// <summary>The best matches that score at least <paramref name="leastScore"/>, best first. They last until the next call.</summary>
    public Span<ExonMatch> Search(ReadOnlySpan<byte> query, ReadOnlySpan<byte> target, int leastScore)
    {
        Span<int> lastEnds = _lastEnds, earlierEnds = _earlierEnds.Take(query.Length + 1);
        for (int end = 1, word = 0; end <= query.Length; end++)
        {
            word = Shift(word, query[end - 1]);
            // Runs of one or two bases match all over a genome.
            if (end >= WordLength && word >> 4 != (word & ((Words >> 4) - 1)))
                (earlierEnds[end], lastEnds[word]) = (lastEnds[word], end);
        }

        // For each query position, the target position with which an extension last passed it.
        Span<int> reached = _reached.Take(query.Length + 1);
        reached.Clear();
        _count = 0;
        for (int end = 1, word = 0; end <= target.Length; end++)
        {
            word = Shift(word, target[end - 1]);
            for (int queryEnd = lastEnds[word]; queryEnd != 0; queryEnd = earlierEnds[queryEnd])
            {
                if (reached[queryEnd] != end && end >= WordLength)
                    Consider(query, queryEnd, target, end, leastScore, reached);
            }
        }

        for (int end = 1, word = 0; end <= query.Length; end++)
            lastEnds[word = Shift(word, query[end - 1])] = 0;
        return _best.AsSpan(0, _count);
    }

    // An ambiguous base passes for A here, and is a mismatch once the word is extended.
    private static int Shift(int word, byte code) => ((word << 2) | (code & 3)) & (Words - 1);

    private static (int Score, int Length) Extend(ReadOnlySpan<byte> query, int queryAt, ReadOnlySpan<byte> target, int targetAt, int step)
    {
        (int Score, int Length) best = default;
        int room = step > 0 ? Math.Min(query.Length - queryAt, target.Length - targetAt) : Math.Min(queryAt, targetAt) + 1;
        for (int score = 0, length = 1; length <= room && score > best.Score - Drop; length++)
        {
            score += query[queryAt] == target[targetAt] && query[queryAt] != Bases.Ambiguous ? 1 : -MismatchCost;
            if (score > best.Score)
                best = (score, length);
            queryAt += step;
            targetAt += step;
        }
        return best;
    }

    private void Consider(
        ReadOnlySpan<byte> query, int queryEnd, ReadOnlySpan<byte> target, int targetEnd, int leastScore, Span<int> reached)
    {
        (int Score, int Length) left = Extend(query, queryEnd - 1, target, targetEnd - 1, -1);
        (int Score, int Length) right = Extend(query, queryEnd, target, targetEnd, 1);
        for (int i = 1; i <= right.Length; i++)
            reached[queryEnd + i] = targetEnd + i;
        int score = left.Score + right.Score, middle = (right.Length - left.Length) / 2;
        if (score < leastScore || (_count == MostMatches && score <= _best[^1].Score))
            return;
        int slot = Math.Min(_count, MostMatches - 1);
        for (_count = slot + 1; slot > 0 && _best[slot - 1].Score < score; slot--)
            _best[slot] = _best[slot - 1];
        _best[slot] = new ExonMatch(queryEnd + middle, targetEnd + middle, score);
    }
}
