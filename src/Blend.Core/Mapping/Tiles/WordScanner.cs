using Blend.Alignment;
using Blend.Platform;

namespace Blend.Mapping.Tiles;

/// <summary>
/// Places some query bases in a window of the target: each short word that the two share votes for a diagonal. It finds a mate that has
/// no usable seed, the far side of a long indel, and an inversion. One instance serves one thread.
/// </summary>
/// <param name="mostCopies">As for a <see cref="WordTable"/>. In a tandem repeat the true diagonal wins only if every copy votes.</param>
internal sealed class WordScanner(int mostCopies = WordTable.UsualCopies)
{
    // Every other word of the target votes. Three votes take 13 or 14 matching bases in a row, which is seldom chance.
    private const int WordLength = 9, TargetStep = 2, FewestVotes = 3;

    private readonly WordTable _words = new(WordLength, TargetStep, mostCopies);

    // All zero between calls.
    private int[] _votes = [];
    private Scratch<(int Votes, WordMatch Match)> _elected;

    /// <summary>A match on each of the diagonals that have at least half the best one's votes, best first, as many as fit.</summary>
    public Span<WordMatch> Find(ReadOnlySpan<byte> query, ReadOnlySpan<byte> target, Span<WordMatch> best)
    {
        if (_votes.Length < query.Length + target.Length)
            _votes = new int[2 * (query.Length + target.Length)];
        int[] votes = _votes;
        Span<WordMatch> matches = _words.Match(query, target);
        Span<(int Votes, WordMatch Match)> elected = _elected.Take(matches.Length / FewestVotes);
        int count = 0;
        foreach (WordMatch match in matches)
        {
            if (++votes[query.Length + match.Diagonal] == FewestVotes)
                elected[count++].Match = match;
        }
        elected = elected[..count];
        foreach (ref (int Votes, WordMatch Match) diagonal in elected)
            diagonal.Votes = votes[query.Length + diagonal.Match.Diagonal];
        foreach (WordMatch match in matches)
            votes[query.Length + match.Diagonal] = 0;

        elected.Sort(static (a, b) => (b.Votes, a.Match.Diagonal).CompareTo((a.Votes, b.Match.Diagonal)));
        for (count = 0; count < Math.Min(best.Length, elected.Length) && elected[count].Votes >= elected[0].Votes / 2; count++)
            best[count] = elected[count].Match;
        return best[..count];
    }
}
