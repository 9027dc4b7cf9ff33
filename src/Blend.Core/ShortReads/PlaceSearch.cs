using System.Numerics;
using Blend.Hits;
using Blend.Indexing;
using Blend.Platform;

namespace Blend.ShortReads;

/// <summary>
/// Searches for the best place of a read or a pair, and for every rival close enough to lower MAPQ. Candidates are aligned in
/// order of promise until none can come close, and frequent seeds are called on only while an unseen place still could.
/// One instance serves one thread.
/// </summary>
internal sealed class PlaceSearch(PlacementOptions options, Reference reference, PairJudge judge)
{
    private const int FewOccurrences = 12, SomeOccurrences = 100;

    // The work allowed in a round, in alignments. Only satellites and the youngest repeats use it up.
    private const int Budget = 300, RescueCost = 4;

    // A turn is one sortable word: the least penalty, the seeds lacking, a hash, then which read and which candidate.
    private const int CandidateBits = 31, OrderShift = 32, HashBits = 8, LackingBits = 7;
    private const int PenaltyShift = OrderShift + HashBits + LackingBits;

    private readonly ScoreScale _scale = ScoreScale.Of(options.Alignment.Scoring);
    private readonly RadixSorter _sorter = new();
    private Scratch<ulong> _turns;
    private int _pairPenalty, _budget;

    private enum Round
    {
        Rare,
        Moderate,
        Frequent,
        AllFrequent,
        Retry,
    }

    /// <summary>The chosen place's lead over the rivals that the budget left unexamined; hopeless if the budget was enough.</summary>
    public int UnexaminedLead { get; private set; }

    /// <summary>Pass no second read to search for a single one.</summary>
    public Verdict Run(ReadSearch first, ReadSearch? second)
    {
        Verdict verdict = default;
        (_pairPenalty, UnexaminedLead) = (ReadSearch.Hopeless, ReadSearch.Hopeless);
        for (Round round = Round.Rare; round <= Round.Retry; round++)
        {
            (int firstLead, int secondLead) = (Lead(verdict.First, first, round), Lead(verdict.Second, second, round));
            // Mates are rescued, so a better pair can be missed only if both its mates are unseen.
            if (verdict.IsProper)
                (firstLead, secondLead) = (judge.UnseenLead(firstLead, secondLead), judge.UnseenLead(secondLead, firstLead));
            if (firstLead >= _scale.Margin && (second is null || secondLead >= _scale.Margin))
                break;
            if (!(Widen(first, round, firstLead) | (second is not null && Widen(second, round, secondLead))))
                continue;
            ReadOnlySpan<ulong> unexamined = Explore(first, second, out int benchmark);
            verdict = second is null ? new Verdict(PairJudge.Best(first.Hits), null, false) : judge.Choose(first.Hits, second.Hits);
            UnexaminedLead = unexamined.IsEmpty ? ReadSearch.Hopeless : LeadOver(unexamined, benchmark, verdict, first, second);
        }
        return verdict;
    }

    // A read with many errors can prove no lead, and is not worth the costly rounds for that alone.
    private static int Lead(Hit? hit, ReadSearch? read, Round round) =>
        hit is null ? 0 : round <= Round.Moderate ? read!.ProvenLead(hit) : read!.LikelyLead(hit);

    private bool Widen(ReadSearch read, Round round, int lead)
    {
        ReadSeeds seeds = read.Seeds;
        bool isWider = lead < _scale.Margin && seeds.Unused != 0 && round switch
        {
            Round.Rare => seeds.UseAll(Math.Min(FewOccurrences, reference.CutOff)),
            Round.Moderate => seeds.UseSpread(Math.Min(SomeOccurrences, reference.CutOff)),
            Round.Frequent => seeds.UseSpread(reference.CutOff),
            Round.AllFrequent => lead < _scale.Step && seeds.UseAll(reference.CutOff),
            _ => lead < _scale.Step && seeds.UseSpread(options.RetryCutOff),
        };
        if (isWider)
            read.Vote.Hold(seeds, read.Length);
        return isWider;
    }

    // Returns the turns that the budget left over, and what their least penalties are held against.
    private ReadOnlySpan<ulong> Explore(ReadSearch first, ReadSearch? second, out int benchmark)
    {
        Span<ulong> turns = _turns.Take(first.Vote.Candidates.Length + (second is null ? 0 : second.Vote.Candidates.Length));
        int count = ListTurns(first, second, 0, turns);
        if (second is not null)
            count += ListTurns(second, first, 1, turns[count..]);
        turns = turns[..count];
        // No place has more differences than there are seeds, and being unpaired adds less than as many again.
        _sorter.Sort(turns, OrderShift, PenaltyShift - OrderShift + ReadSeeds.IndexBits + 2);

        (_budget, benchmark) = (Budget, 0);
        for (int i = 0; i < turns.Length; i++)
        {
            int least = LeastPenalty(turns[i]);
            benchmark = Benchmark(BestPenalty(first, second), LeastPenalty(turns[0]));
            if (least - benchmark >= _scale.Margin)
                break;
            if (_budget <= 0)
                return turns[i..];
            (ReadSearch read, ReadSearch? mate) = IsOfFirst(turns[i]) ? (first, second) : (second!, first);
            Examine(ref CandidateOf(turns[i], read), least, read, mate);
        }
        return [];
    }

    private int LeadOver(ReadOnlySpan<ulong> unexamined, int benchmark, Verdict verdict, ReadSearch first, ReadSearch? second)
    {
        foreach (ulong turn in unexamined)
        {
            (ReadSearch read, Hit? chosen) = IsOfFirst(turn) ? (first, verdict.First) : (second!, verdict.Second);
            if (chosen is null || read.MayRival(CandidateOf(turn, read), chosen))
                return Math.Max(0, LeastPenalty(turn) - benchmark);
        }
        return ReadSearch.Hopeless - 1;
    }

    private static bool IsOfFirst(ulong turn) => ((turn >> CandidateBits) & 1) == 0;

    private static ref Candidate CandidateOf(ulong turn, ReadSearch read) => ref read.Vote.Candidates[(int)turn & int.MaxValue];

    private int LeastPenalty(ulong turn) => (int)(turn >> PenaltyShift) * _scale.Step;

    // What a candidate's least penalty is held against. Much of the penalty that the seeds did not foretell comes of errors and
    // adapters, which every place suffers alike.
    private int Benchmark(int bestPenalty, int foretold) =>
        Math.Min(bestPenalty, foretold + _scale.Step + (Math.Max(0, bestPenalty - foretold - _scale.Step) / 4));

    private int ListTurns(ReadSearch read, ReadSearch? mate, ulong side, Span<ulong> turns)
    {
        int alone = 0, allowance = Allowance(read, mate), count = 0;
        if (mate is not null)
        {
            alone = mate.UnseenPenalty;
            foreach (ref Candidate other in mate.Vote.Candidates)
                alone = Math.Min(alone, other.LeastPenalty + _scale.Unpaired);
        }
        Span<Candidate> candidates = read.Vote.Candidates;
        for (int i = 0; i < candidates.Length; i++)
        {
            ref Candidate candidate = ref candidates[i];
            int matePenalty = alone;
            foreach (ref Candidate other in Facing(candidate, read, mate))
                matePenalty = Math.Min(matePenalty, other.LeastPenalty);
            if (candidate.LeastPenalty + matePenalty > allowance)
                continue;
            ulong steps = (ulong)Math.Min((candidate.LeastPenalty + matePenalty) / _scale.Step, (4 * ReadSeeds.Most) - 1);
            ulong lacking = (ulong)BitOperations.PopCount(read.Seeds.Used & ~candidate.Seeds);
            ulong hash = TieBreaks.Of(read.NameHash, (ulong)candidate.Diagonal) >> (32 - HashBits);
            turns[count++] = (steps << PenaltyShift) | (((lacking << HashBits) | hash) << OrderShift) | (side << CandidateBits) | (uint)i;
        }
        return count;
    }

    private Span<Candidate> Facing(in Candidate candidate, ReadSearch read, ReadSearch? mate)
    {
        if (mate is null)
            return [];
        return candidate.IsReverse
            ? mate.Vote.Between(false, candidate.Diagonal - judge.LongestGap - mate.Length, candidate.Diagonal + read.Length)
            : mate.Vote.Between(true, candidate.Diagonal - mate.Length, candidate.Diagonal + read.Length + judge.LongestGap);
    }

    private void Examine(ref Candidate candidate, int leastPenalty, ReadSearch read, ReadSearch? mate)
    {
        int matePenalty = Math.Max(0, leastPenalty - candidate.LeastPenalty);
        Hit? hit = Align(ref candidate, read, Math.Min(Allowance(read, mate) - matePenalty, OwnAllowance(read)));
        if (hit is null || mate is null || read.Penalty(hit) > OwnAllowance(read))
            return;

        // The most promising partner goes first, so that its penalty rules out the others.
        Span<Candidate> partners = Facing(candidate, read, mate);
        int best = 0;
        for (int i = 1; i < partners.Length; i++)
            best = BitOperations.PopCount(partners[i].Seeds) > BitOperations.PopCount(partners[best].Seeds) ? i : best;
        int allowance = NotePair(hit, read, mate);
        for (int i = 0; i < partners.Length && (i == 0 || _budget > -Budget); i++)
        {
            if (Align(ref partners[i == 0 ? best : i == best ? 0 : i], mate, allowance) is not null)
                allowance = NotePair(hit, read, mate);
        }
        if (mate.UnseenPenalty <= allowance && read.ClaimRescue(hit))
        {
            _budget -= RescueCost;
            mate.RescueBeside(hit, judge.LongestGap, allowance);
            NotePair(hit, read, mate);
        }
    }

    private Hit? Align(ref Candidate candidate, ReadSearch read, int allowance)
    {
        _budget -= candidate.Place == 0 && candidate.LeastPenalty <= allowance ? 1 : 0;
        return read.Align(ref candidate, allowance);
    }

    // Returns the highest penalty that another partner for the hit may have.
    private int NotePair(Hit hit, ReadSearch read, ReadSearch mate)
    {
        if (judge.PartnerOf(hit, mate.Hits) is { } partner)
            _pairPenalty = Math.Min(_pairPenalty, read.Penalty(hit) + mate.Penalty(partner));
        return Math.Min(Allowance(read, mate) - read.Penalty(hit), OwnAllowance(mate));
    }

    // The highest penalty, over both mates, that can still matter.
    private int Allowance(ReadSearch read, ReadSearch? mate) => BestPenalty(read, mate) + _scale.Margin - 1;

    private int BestPenalty(ReadSearch read, ReadSearch? mate) =>
        mate is null ? read.LeastPenalty : Math.Min(_pairPenalty, read.LeastPenalty + mate.LeastPenalty + _scale.Unpaired);

    // A hit that is worse than this loses to the read's best, however well it pairs.
    private int OwnAllowance(ReadSearch read) => read.LeastPenalty + _scale.Unpaired + _scale.Margin - 1;
}
