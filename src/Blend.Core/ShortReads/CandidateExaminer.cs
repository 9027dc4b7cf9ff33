using Blend.Hits;
using Blend.Platform;

namespace Blend.ShortReads;

/// <summary>
/// Aligns the candidates of one round of the search, the most promising first, until none of the rest can come close enough to the best
/// place to lower its MAPQ. Each hit of a mate is paired at once, because a good pair rules out more than a good read. Every alignment
/// is given a <i>limit</i>, the highest penalty at which it would still matter, and is given up if it must exceed that.
/// One instance serves one thread.
/// </summary>
internal sealed class CandidateExaminer(ScoreScale scale, PairJudge judge)
{
    // The work allowed in a round, in alignments. Only satellites and the youngest repeats use it up.
    private const int Budget = 300, RescueCost = 8;

    // A read whose best hit differs by more than this is most likely foreign, and no candidate can be ruled out by its bound. If it does
    // belong, its true place has the most seeds and is among the first. So each further percent makes an alignment count as two more.
    private const int UsualPercent = 5, CostPerPercent = 2, HighestCost = 16;

    private const int PrefetchedCandidates = 24;

    private readonly CandidateQueue _queue = new(scale, judge);
    private readonly RunnersUp _runnersUp = new(scale, judge);

    // Tells the two mates apart.
    private ReadSearch? _first;

    // The work that is left in this round.
    private int _budget;

    // Where in the queue the budget ran out, or its end; and what the bounds were held against there.
    private int _firstUnexamined, _boundToBeat;

    /// <summary>Starts on another read or pair.</summary>
    public void Begin() => _runnersUp.Clear();

    /// <summary>The lead over the best place beyond which another one no longer changes anything.</summary>
    public int Margin(ReadSearch read, ReadSearch? mate) =>
        _runnersUp.BestPenalty == BestPenalty(read, mate) ? _runnersUp.Margin : scale.Margin;

    /// <summary>Adds to the reads' hits. Pass no second read for a single one.</summary>
    public void Examine(ReadSearch first, ReadSearch? second)
    {
        _first = first;
        _queue.Fill(first, second, Limit(first, second));
        _budget = Budget;
        _firstUnexamined = _queue.Count;
        for (int i = 0, prefetched = 0; i < _queue.Count; i++)
        {
            _boundToBeat = BoundToBeat(BestPenalty(first, second), _queue.Bound(0));
            if (_queue.Bound(i) - _boundToBeat >= scale.Margin || _queue.Bound(i) > Limit(first, second))
                return;
            if (_budget <= 0)
            {
                _firstUnexamined = i;
                return;
            }
            // The first hit will probably bring the bound to beat down to about its own.
            if (i == prefetched)
                prefetched = Prefetch(i, i == 0 ? _queue.Bound(0) : _boundToBeat, first, second);
            (ReadSearch read, ReadSearch? mate) = _queue.IsOfFirst(i) ? (first, second) : (second!, first);
            Examine(ref _queue.CandidateOf(i, read), _queue.Bound(i), read, mate);
        }
    }

    /// <summary>How far the chosen hits lead the best place that the budget left unexamined; hopeless if the budget was enough.</summary>
    public int LeadOverUnexamined(Verdict verdict, ReadSearch first, ReadSearch? second)
    {
        for (int i = _firstUnexamined; i < _queue.Count; i++)
        {
            (ReadSearch read, Hit? chosen) = _queue.IsOfFirst(i) ? (first, verdict.First) : (second!, verdict.Second);
            if (chosen is null || read.MayCompete(_queue.CandidateOf(i, read), chosen))
                return Math.Max(0, _queue.Bound(i) - Math.Min(_boundToBeat, _queue.Bound(0) + scale.Mismatch));
        }
        return _firstUnexamined < _queue.Count ? ReadSearch.Hopeless - 1 : ReadSearch.Hopeless;
    }

    // Asks for the target's bases under the next candidates that are likely to be aligned. Returns the entry after them.
    private int Prefetch(int entry, int boundToBeat, ReadSearch first, ReadSearch? second)
    {
        var burst = new PrefetchBurst();
        int end = Math.Min(_queue.Count, entry + PrefetchedCandidates);
        for (; entry < end && _queue.Bound(entry) - boundToBeat < scale.Margin; entry++)
        {
            ReadSearch read = _queue.IsOfFirst(entry) ? first : second!;
            read.Prefetch(_queue.CandidateOf(entry, read), ref burst);
        }
        burst.Issue();
        return entry;
    }

    // A bound counts only differences that remove seeds, so it is unfair to hold it against the best place's whole penalty. What that
    // has beyond the lowest bound and one mismatch comes mostly of errors and adapters, which every place suffers alike, and only a
    // quarter of it is counted.
    private int BoundToBeat(int bestPenalty, int lowestBound) =>
        Math.Min(bestPenalty, lowestBound + scale.Mismatch + (Math.Max(0, bestPenalty - lowestBound - scale.Mismatch) / 4));

    private int CostOf(ReadSearch read) =>
        Math.Clamp(CostPerPercent * ((100 * read.LeastPenalty / (read.Length * scale.Mismatch)) - UsualPercent), 1, HighestCost);

    // Aligns a candidate, then the mate's candidates that face it, and then looks for the mate beside it where no seed has.
    private void Examine(ref Candidate candidate, int bound, ReadSearch read, ReadSearch? mate)
    {
        int matePenalty = Math.Max(0, bound - candidate.LeastPenalty);
        Hit? hit = Align(ref candidate, read, Math.Min(Limit(read, mate) - matePenalty, OwnLimit(read)));
        if (hit is not null && mate is null)
            _runnersUp.Note(hit, null, read.Penalty(hit));
        if (hit is null || mate is null || read.Penalty(hit) > OwnLimit(read))
            return;

        // The budget may be overdrawn to finish a pair.
        int limit = NotePair(hit, read, mate);
        foreach (ref Candidate partner in _queue.Facing(candidate, read, mate))
        {
            if (_budget > -Budget && Align(ref partner, mate, limit) is not null)
                limit = NotePair(hit, read, mate);
        }
        // Beside a partner that rare seeds found, the mate is unlikely to have another place that lacks them all.
        if (mate.UnseenPenalty <= limit && (mate.Seeds.HasUnusedRepeats || judge.PartnerOf(hit, mate.Hits) is not { AnchorCount: > 0 })
            && read.ClaimRescue(hit))
        {
            _budget -= RescueCost * CostOf(read);
            mate.RescueBeside(hit, judge.LongestGap, limit);
            NotePair(hit, read, mate);
        }
    }

    private Hit? Align(ref Candidate candidate, ReadSearch read, int limit)
    {
        _budget -= candidate.Place == 0 && candidate.LeastPenalty <= limit ? CostOf(read) : 0;
        return read.Align(ref candidate, limit);
    }

    // Takes note of the best pair that a hit is in, and returns the limit for another partner.
    private int NotePair(Hit hit, ReadSearch read, ReadSearch mate)
    {
        if (judge.PartnerOf(hit, mate.Hits) is { } partner)
            _runnersUp.Note(read == _first ? hit : partner, read == _first ? partner : hit, read.Penalty(hit) + mate.Penalty(partner));
        return Math.Min(Limit(read, mate) - read.Penalty(hit), OwnLimit(mate));
    }

    // The limit for both mates together.
    private int Limit(ReadSearch read, ReadSearch? mate) => BestPenalty(read, mate) + Margin(read, mate) - 1;

    // The limit for one: a worse hit is far behind the read's best, however well it pairs.
    private int OwnLimit(ReadSearch read) => read.LeastPenalty + scale.Unpaired + scale.Margin - 1;

    private int BestPenalty(ReadSearch read, ReadSearch? mate) =>
        mate is null ? read.LeastPenalty : Math.Min(_runnersUp.BestPenalty, read.LeastPenalty + mate.LeastPenalty + scale.Unpaired);
}
