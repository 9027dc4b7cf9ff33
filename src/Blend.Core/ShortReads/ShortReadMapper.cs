using System.Numerics;
using System.Runtime.InteropServices;
using Blend.Chaining;
using Blend.Hits;
using Blend.Indexing;
using Blend.Platform;
using Blend.Sequences;

namespace Blend.ShortReads;

/// <summary>
/// Maps and aligns short genomic reads and pairs, without chaining. <see cref="PlaceSearch"/> finds the best place and its rivals; this
/// class gives the chosen hits their MAPQ, and adds supplementary and secondary ones. One instance serves one thread.
/// </summary>
internal sealed class ShortReadMapper : IPairMapper
{
    /// <summary>A longer read may have more indels and seeds than a vote copes with, and is chained.</summary>
    public const int LongestRead = 500;

    // The candidates that are aligned for a clipped part of a read.
    private const int MostPartsTried = 16;

    // So many bases match somewhere by chance, and only those beyond them say that the read is from this reference at all.
    private const int ChanceMatch = 20;

    // About the most that a scrap gets without a mate to vouch for it: less than variant callers ask for.
    private const int ScrapQuality = 15;

    private readonly PlacementOptions _options;
    private readonly RunCounters _counters;
    private readonly ScoreScale _scale;
    private readonly PairJudge _judge;
    private readonly PlaceSearch _search;
    private readonly ReadSearch _first, _second;
    private readonly Lazy<MateMapper> _chained;
    private readonly int _longestRead;
    private Scratch<ulong> _order;

    public ShortReadMapper(PlacementOptions options, PairJudge judge, Func<MateMapper> newChained, Reference reference,
        RunCounters counters)
    {
        (_options, _counters, _scale) = (options, counters, ScoreScale.Of(options.Alignment.Scoring));
        _longestRead = Math.Min(LongestRead, options.MaxQueryLength);
        _judge = judge;
        _search = new PlaceSearch(options, reference, _judge);
        var scanner = new WordScanner();
        var aligner = new DiagonalAligner(options, new FlankFinder(options, reference, scanner));
        _first = new ReadSearch(options, reference, options.Strands, aligner, scanner);
        _second = new ReadSearch(options, reference, options.Strands.Opposite(), aligner, scanner);
        _chained = new Lazy<MateMapper>(newChained, LazyThreadSafetyMode.None);
    }

    public MappedRead Map(SequenceRecord query, int sameTarget)
    {
        if (query.Bases.Length > _longestRead)
            return _chained.Value.Map(query, sameTarget);
        _first.Load(query.Bases, HashOf(query.Name));
        (Hit? hit, int unexamined) = SearchAlone(_first);
        Rate(hit, _first, null, _second, unexamined);
        return Finish(query, hit, _first);
    }

    public MappedPair Map(SequenceRecord first, SequenceRecord second)
    {
        if (Math.Max(first.Bases.Length, second.Bases.Length) > _longestRead)
            return _chained.Value.Map(first, second);
        uint nameHash = HashOf(MateNames.Stem(first.Name));
        _first.Load(first.Bases, nameHash);
        _second.Load(second.Bases, nameHash);
        _judge.Begin(first.Bases.Length, second.Bases.Length);

        Pairing pairing = _options.Pairing;
        Verdict verdict;
        int firstUnexamined, secondUnexamined;
        if (pairing == Pairing.Strong)
        {
            verdict = _search.Run(_first, _second);
            firstUnexamined = secondUnexamined = UnexaminedLead();
        }
        else
        {
            (Hit? firstHit, firstUnexamined) = SearchAlone(_first);
            (Hit? secondHit, secondUnexamined) = SearchAlone(_second);
            verdict = pairing == Pairing.Weak ? _judge.Choose(_first.Hits, _second.Hits) : new Verdict(firstHit, secondHit, false);
        }
        Rate(verdict.First, _first, pairing == Pairing.None ? null : verdict.Second, _second, firstUnexamined);
        Rate(verdict.Second, _second, pairing == Pairing.None ? null : verdict.First, _first, secondUnexamined);
        return new MappedPair(Finish(first, verdict.First, _first), Finish(second, verdict.Second, _second), verdict.IsProper);
    }

    private uint HashOf(ReadOnlySpan<byte> name) => TieBreaks.HashOf(name, _options.Selection);

    private (Hit? Hit, int UnexaminedLead) SearchAlone(ReadSearch read) => (_search.Run(read, null).First, UnexaminedLead());

    private int UnexaminedLead()
    {
        if (_search.UnexaminedLead != ReadSearch.Hopeless)
            _counters.AddCapped();
        return _search.UnexaminedLead;
    }

    // MAPQ sums the odds of the rivals that were aligned and of the best that was not, be it unseen or unexamined.
    private void Rate(Hit? hit, ReadSearch read, Hit? mate, ReadSearch mateRead, int unexaminedLead)
    {
        if (hit is null)
            return;
        (int lead, int score) = (read.LikelyLead(hit), hit.ChainScore);
        if (mate is not null && _judge.IsProper(hit, mate))
            (lead, score) = (_judge.UnseenLead(lead, mateRead.LikelyLead(mate)), score + mate.ChainScore);
        else if (read.IsScrap(hit))
            lead = Math.Min(lead, _scale.LeadOf(ScrapQuality));
        double odds = mate is null ? _judge.RivalOdds(hit, read.Hits) : _judge.RivalOdds(hit, read.Hits, mate, mateRead.Hits);
        odds += _scale.Odds(Math.Min(lead, unexaminedLead));
        hit.MappingQuality = Math.Clamp(2 * (score - ChanceMatch), 0, ScoreScale.Quality(odds));
    }

    // Adds the other parts of a chimera, and any secondaries asked for. A lone candidate that became the hit leaves nothing to add.
    private MappedRead Finish(SequenceRecord query, Hit? chosen, ReadSearch read)
    {
        if (chosen is not null && (read.Vote.Candidates.Length > 1 || read.Hits.Count > 1 || chosen.AnchorCount == 0))
        {
            int quality = chosen.MappingQuality, place = chosen.ChainIndex;
            if (read.Length - chosen.QuerySpan >= _options.Chains.MinScore)
                AlignMore(read, ~read.Seeds.Within(chosen), MostPartsTried, ReadSearch.Hopeless - 1);
            foreach (Hit hit in read.Hits)
            {
                if (hit.QueryStart < chosen.QueryStart || hit.QueryEnd > chosen.QueryEnd || hit.QuerySpan < chosen.QuerySpan)
                    Rate(hit, read, null, read, ReadSearch.Hopeless);
            }
            if (_options.Secondaries)
                AlignMore(read, read.Seeds.Within(chosen), _options.Selection.MaxSecondaries + 1L, SecondaryLimit(chosen, read));
            // A better alignment of the same place may have replaced it.
            chosen = read.Hits[place];
            chosen.MappingQuality = quality;
            _judge.Promote(chosen, read.Hits);
        }
        read.CutAtOrigins();
        return new MappedRead(query, CollectionsMarshal.AsSpan(read.Hits), read.Seeds.RepeatLength);
    }

    private int SecondaryLimit(Hit primary, ReadSearch read) =>
        read.Penalty(primary) + (int)(primary.Score * (1 - _options.Selection.SecondaryRatio));

    // Aligns the candidates that have the most of some seeds.
    private void AlignMore(ReadSearch read, ulong seeds, long most, int limit)
    {
        Span<Candidate> candidates = read.Vote.Candidates;
        Span<ulong> order = _order.Take(candidates.Length);
        for (int i = 0; i < order.Length; i++)
            order[i] = ((ulong)BitOperations.PopCount(~(candidates[i].Seeds & seeds)) << 32) | (uint)i;
        order.Sort();
        foreach (ulong entry in order[..(int)Math.Min(order.Length, most)])
        {
            if ((candidates[(int)entry].Seeds & seeds) != 0)
                read.Align(ref candidates[(int)entry], limit);
        }
    }
}
