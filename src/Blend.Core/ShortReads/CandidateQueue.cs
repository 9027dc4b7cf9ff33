using System.Numerics;
using Blend.Hits;
using Blend.Platform;

namespace Blend.ShortReads;

/// <summary>
/// The candidates of a read or of both mates, the most promising first. A candidate's promise is its <i>bound</i>: the least penalty
/// that its seeds allow, together with the least that its mate could have beside it or elsewhere. One instance serves one thread.
/// </summary>
internal sealed class CandidateQueue(ScoreScale scale, PairJudge judge)
{
    // An entry is one sortable word. From the top: the bound in mismatches; the seeds that the candidate lacks; a hash, so that no
    // copy of a repeat is always first; and, unsorted, which mate and which of its candidates.
    private const int CandidateBits = 31, OrderShift = 32, HashBits = 8, LackingBits = 7;
    private const int BoundShift = OrderShift + HashBits + LackingBits;

    // No place has more differences than two reads have seeds, and being unpaired adds less than as many again.
    private const int BoundBits = ReadSeeds.IndexBits + 2;

    private readonly RadixSorter _sorter = new();
    private Scratch<ulong> _entries;

    public int Count { get; private set; }

    /// <summary>Lists the candidates whose bounds are at most <paramref name="limit"/>.</summary>
    public void Fill(ReadSearch first, ReadSearch? second, int limit)
    {
        Span<ulong> entries = _entries.Take(first.Vote.Candidates.Length + (second is null ? 0 : second.Vote.Candidates.Length));
        Count = List(first, second, 0, limit, entries);
        if (second is not null)
            Count += List(second, first, 1, limit, entries[Count..]);
        _sorter.Sort(entries[..Count], OrderShift, BoundShift - OrderShift + BoundBits);
    }

    public int Bound(int entry) => (int)(Entry(entry) >> BoundShift) * scale.Mismatch;

    public bool IsOfFirst(int entry) => ((Entry(entry) >> CandidateBits) & 1) == 0;

    /// <summary>An entry's candidate, given the mate that it is of.</summary>
    public ref Candidate CandidateOf(int entry, ReadSearch read) => ref read.Vote.Candidates[(int)Entry(entry) & int.MaxValue];

    /// <summary>The mate's candidates that could form a proper pair with one of the read's.</summary>
    public Span<Candidate> Facing(in Candidate candidate, ReadSearch read, ReadSearch mate)
    {
        (long from, long to) = FacingDiagonals(candidate, read.Length, mate.Length);
        return mate.Vote.Between(!candidate.IsReverse, from, to);
    }

    private (long From, long To) FacingDiagonals(in Candidate candidate, int length, int mateLength) => candidate.IsReverse
        ? (candidate.Diagonal - judge.LongestGap - mateLength, candidate.Diagonal + length)
        : (candidate.Diagonal - mateLength, candidate.Diagonal + length + judge.LongestGap);

    private ulong Entry(int entry) => _entries.Keep(Count)[entry];

    private int List(ReadSearch read, ReadSearch? mate, ulong side, int limit, Span<ulong> entries)
    {
        // Without a facing candidate, the mate is either nearby but unseen, or at its best candidate and not properly paired.
        int unfaced = 0, anywhere = 0, count = 0;
        long reach = (long)judge.LongestGap + read.Length + (mate?.Length ?? 0);
        if (mate is not null)
        {
            anywhere = mate.UnseenPenalty;
            foreach (ref Candidate other in mate.Vote.Candidates)
                anywhere = Math.Min(anywhere, other.LeastPenalty);
            unfaced = Math.Min(mate.UnseenPenalty, anywhere + scale.Unpaired);
        }
        // Both mates' candidates are in order, so one pass over the mate's, strand by strand, meets all that face each other.
        Span<Candidate> candidates = read.Vote.Candidates, ahead = mate is null ? [] : mate.Vote.Strand(isReverse: true);
        int firstReverse = read.Vote.Strand(isReverse: false).Length, length = read.Length, mateLength = mate?.Length ?? 0;
        for (int i = 0; i < candidates.Length; i++)
        {
            ref Candidate candidate = ref candidates[i];
            if (i == firstReverse && mate is not null)
                ahead = mate.Vote.Strand(isReverse: false);
            if (candidate.LeastPenalty > limit)
                continue;
            // Candidates that face each other across an origin are far apart in the vote, so there any of the mate's may be the partner.
            int matePenalty = read.Vote.CrossesOrigin(candidate, -reach, reach) ? anywhere : unfaced;
            (long from, long to) = FacingDiagonals(candidate, length, mateLength);
            while (!ahead.IsEmpty && ahead[0].Diagonal < from)
                ahead = ahead[1..];
            for (int other = 0; other < ahead.Length && ahead[other].Diagonal <= to; other++)
                matePenalty = Math.Min(matePenalty, ahead[other].LeastPenalty);
            if (candidate.LeastPenalty + matePenalty > limit)
                continue;
            ulong bound = (ulong)Math.Min((candidate.LeastPenalty + matePenalty) / scale.Mismatch, (1 << BoundBits) - 1);
            ulong lacking = (ulong)BitOperations.PopCount(read.Seeds.Used & ~candidate.Seeds);
            ulong hash = TieBreaks.Of(read.NameHash, (ulong)candidate.Diagonal) >> (32 - HashBits);
            entries[count++] = (bound << BoundShift) | (((lacking << HashBits) | hash) << OrderShift) | (side << CandidateBits) | (uint)i;
        }
        return count;
    }
}
