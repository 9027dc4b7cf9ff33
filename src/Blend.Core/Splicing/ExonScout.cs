using Blend.Alignment;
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
    // Even a noisy exon of 20 bases nearly always has such a word intact.
    private const int WordLength = 7;

    // A shared word is extended both ways without gaps, until its score has fallen by the drop.
    private const int MismatchCost = 2, Drop = 6;

    // More than the exons that one tile may lack.
    private const int MostMatches = 12;

    private readonly WordTable _words = new(WordLength);
    private readonly ExonMatch[] _best = new ExonMatch[MostMatches];
    private Scratch<int> _reached;
    private int _count;

    /// <summary>The best matches that score at least <paramref name="leastScore"/>, best first. They last until the next call.</summary>
    public Span<ExonMatch> Search(ReadOnlySpan<byte> query, ReadOnlySpan<byte> target, int leastScore)
    {
        // For each query position, the target position with which an extension last passed it.
        Span<int> reached = _reached.Take(query.Length + 1);
        reached.Clear();
        _count = 0;
        foreach ((int queryEnd, int targetEnd) in _words.Match(query, target))
        {
            if (reached[queryEnd] != targetEnd)
                Consider(query, queryEnd, target, targetEnd, leastScore, reached);
        }
        return _best.AsSpan(0, _count);
    }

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
