using Blend.Alignment;
using Blend.Platform;
using Blend.Sequences;

namespace Blend.Mapping.Tiles;

/// <summary>
/// Looks for the best local alignment between two stretches that a chain skipped, such as an inversion. Short k-mers vote for
/// a diagonal, and the alignment is extended from one of the winners. One instance serves one thread.
/// </summary>
internal sealed class LocalAligner(EndExtender extender)
{
    // Diagonals vote in bins of 32, which small indels do not leave. Four 9-mers in one bin are seldom chance.
    private const int K = 9, TableBits = 14, BinBits = 5, FewestVotes = 4;

    private readonly int[] _lastEnd = new int[1 << TableBits];
    private Scratch<int> _votes;
    private Scratch<(int Query, int Target)> _witnesses;

    /// <summary>Aligns the two into <paramref name="cigar"/>, if any diagonal stands out.</summary>
    public bool TryAlign(ReadOnlySpan<byte> query, ReadOnlySpan<byte> target, Cigar cigar, out int queryStart, out int targetStart,
        out int score)
    {
        cigar.Clear();
        if (!TryVote(query, target, out int queryAt, out int targetAt))
        {
            queryStart = targetStart = score = 0;
            return false;
        }
        Extension left = extender.Left(query[..queryAt], target[..targetAt], cigar);
        score = left.Score + extender.Right(query[queryAt..], target[targetAt..], cigar).Score;
        queryStart = queryAt - left.QueryLength;
        targetStart = targetAt - left.TargetLength;
        return true;
    }

    private static int Slot(uint kmer) => (int)(((kmer & ((1u << (2 * K)) - 1)) * 0x9E3779B1) >> (32 - TableBits));

    private bool TryVote(ReadOnlySpan<byte> query, ReadOnlySpan<byte> target, out int queryAt, out int targetAt)
    {
        Array.Clear(_lastEnd);
        uint kmer = 0;
        for (int end = 1; end <= target.Length; end++)
            _lastEnd[Slot(kmer = (kmer << 2) | (target[end - 1] & 3u))] = end;

        Span<int> votes = _votes.Take(((query.Length + target.Length) >> BinBits) + 1);
        Span<(int Query, int Target)> witnesses = _witnesses.Take(votes.Length);
        votes.Clear();
        int best = 0, previousDiagonal = -1;
        for (int end = 1; end <= query.Length; end++)
        {
            int targetEnd = _lastEnd[Slot(kmer = (kmer << 2) | (query[end - 1] & 3u))];
            if (Math.Min(end, targetEnd) < K || !query[(end - K)..end].SequenceEqual(target[(targetEnd - K)..targetEnd]))
                continue;
            int diagonal = targetEnd - end + query.Length, bin = diagonal >> BinBits;
            // A second match in a row on one diagonal is a better witness than a lone one.
            if (votes[bin]++ == 0 || diagonal == previousDiagonal)
                witnesses[bin] = (end - (K / 2), targetEnd - (K / 2));
            previousDiagonal = diagonal;
            if (votes[bin] > votes[best])
                best = bin;
        }
        (queryAt, targetAt) = witnesses[best];
        return votes[best] >= FewestVotes;
    }
}
