using System.Numerics;
using System.Runtime.InteropServices;
using Blend.Chaining;
using Blend.Hits;
using Blend.Indexing;
using Blend.Mapping.Search;
using Blend.Mapping.Tiles;
using Blend.Platform;
using Blend.Sequences;

namespace Blend.ShortReads;

/// <summary>
/// Maps and aligns short genomic reads and pairs, without chaining. <see cref="PlaceSearch"/> finds the best places; this
/// class gives the chosen hits their MAPQ, and adds supplementary and secondary ones. One instance serves one thread.
/// </summary>
internal sealed class ShortReadMapper : IPairMapper
{
    /// <summary>A longer read may have more indels and seeds than a vote copes with, and is chained.</summary>
    public const int LongestRead = 500;

    // The candidates that are aligned for a clipped part of a read.
    private const int MostPartsTried = 16;

    // Variant callers take any proper pair into their pileup, so one needs the weight that they ask of MAPQ.
    private const int ProperWeight = 20;

    private readonly SearchOptions _options;
    private readonly ReadTrace _trace;
    private readonly PairJudge _judge;
    private readonly Evidence _evidence;
    private readonly PlaceSearch _search;
    private readonly ReadSearch _first, _second;
    private readonly Lazy<MateMapper> _chained;
    private readonly int _longestRead;
    private Scratch<ulong> _order;
    private Scratch<bool> _isKept;

    public ShortReadMapper(SearchOptions options, PairJudge judge, Func<MateMapper> newChained, Reference reference, ReadTrace trace)
    {
        _options = options;
        _trace = trace;
        _longestRead = Math.Min(LongestRead, options.MaxQueryLength);
        _judge = judge;
        _evidence = new Evidence(options.Evidence, options.Seeds, reference);
        _search = new PlaceSearch(options, reference, _judge, trace);
        var scanner = new WordScanner(LongestRead);
        // --no-long-join turns the search for flanks off.
        var aligner = new DiagonalAligner(options, options.Chains.LongBandwidth > 0 ? new FlankFinder(options, _evidence, scanner) : null);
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
        return Finish(query, hit, WeighAlone(hit, query.Bases, null), _first);
    }

    public MappedPair Map(SequenceRecord first, SequenceRecord second)
    {
        if (Math.Max(first.Bases.Length, second.Bases.Length) > _longestRead)
            return _chained.Value.Map(first, second);
        uint nameHash = HashOf(MateNames.Stem(first.Name));
        _first.Load(first.Bases, nameHash);
        _second.Load(second.Bases, nameHash);
        _judge.Begin(first.Bases.Length, second.Bases.Length);

        Pairing pairing = _judge.Pairing;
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
        (Weight firstWeight, Weight secondWeight) = Weigh(verdict, first.Bases, second.Bases);
        MappedRead firstRead = Finish(first, verdict.First, firstWeight, _first);
        MappedRead secondRead = Finish(second, verdict.Second, secondWeight, _second);
        bool isProper = verdict.IsProper && !firstRead.Hits.IsEmpty && !secondRead.Hits.IsEmpty
            && (_evidence.IsSensitive || Math.Max(firstWeight.Least, secondWeight.Least) >= ProperWeight);
        return new MappedPair(firstRead, secondRead, isProper);
    }

    // The mates of a proper pair count together. Where that leaves doubt, one that leaves none by itself vouches for the other.
    private (Weight First, Weight Second) Weigh(Verdict verdict, ReadOnlySpan<byte> first, ReadOnlySpan<byte> second)
    {
        if (verdict is not { IsProper: true, First: { } firstHit, Second: { } secondHit })
            return (WeighAlone(verdict.First, first, null), WeighAlone(verdict.Second, second, null));
        Weight pair = _evidence.Weigh(firstHit, first, secondHit, second);
        _trace.Explanation?.Add($"weighing the pair: {pair}");
        if (pair.Least >= MappingQuality.Highest)
            return (pair, pair);
        Weight firstAlone = WeighAlone(firstHit, first, null), secondAlone = WeighAlone(secondHit, second, null);
        Weight best = firstAlone.Least > secondAlone.Least ? firstAlone : secondAlone;
        Weight both = best.Least >= MappingQuality.Highest ? best : pair;
        return (both, both);
    }

    private Weight WeighAlone(Hit? hit, ReadOnlySpan<byte> letters, Hit? witness)
    {
        if (hit is null)
            return default;
        _trace.Explanation?.Add($"weighing query {hit.Query}: {_evidence.Explain(hit, letters, witness)}");
        return _evidence.Weigh(hit, letters, witness);
    }

    private uint HashOf(ReadOnlySpan<byte> name) => TieBreaks.HashOf(name, _options.Selection);

    private (Hit? Hit, int UnexaminedLead) SearchAlone(ReadSearch read) => (_search.Run(read, null).First, UnexaminedLead());

    private int UnexaminedLead()
    {
        if (_search.UnexaminedLead != ReadSearch.Hopeless)
            _trace.NoteCap();
        return _search.UnexaminedLead;
    }

    // MAPQ sums the odds of the competitors that were aligned and of the best that was not, be it unseen or unexamined.
    private void Rate(Hit? hit, ReadSearch read, Hit? mate, ReadSearch mateRead, int unexaminedLead)
    {
        if (hit is null)
            return;
        int lead = read.LikelyLead(hit);
        if (mate is not null && _judge.IsProper(hit, mate))
            lead = _judge.UnseenLead(lead, mateRead.LikelyLead(mate));
        lead = Math.Min(lead, unexaminedLead);
        hit.MappingQuality = _judge.Quality(hit, read.Hits, mate, mateRead.Hits, lead);
        _trace.Explanation?.Add($"rating query {hit.Query}: {hit.MappingQuality} against another place (it leads those that were not "
            + $"aligned by a score of {lead})");
    }

    private MappedRead Finish(SequenceRecord query, Hit? chosen, Weight weight, ReadSearch read)
    {
        if (chosen is not null && !TryAccept(chosen, weight))
            read.Hits.Clear();
        // A lone candidate that became the hit leaves nothing to add.
        else if (chosen is not null && (read.Vote.Candidates.Length > 1 || read.Hits.Count > 1 || chosen.AnchorCount == 0))
            AddOtherHits(query.Bases, chosen, weight.Least >= Evidence.BeyondDoubt, read);
        foreach (Hit hit in _options.NeedsAlignment ? [] : CollectionsMarshal.AsSpan(read.Hits))
            hit.HideAlignment();
        return new MappedRead(query, CollectionsMarshal.AsSpan(read.Hits), read.Seeds.RepeatLength);
    }

    // Caps a hit's MAPQ by its weight, or turns it away.
    private bool TryAccept(Hit hit, Weight weight)
    {
        hit.MappingQuality = weight.Cap(hit.MappingQuality);
        if (_evidence.IsReported(hit, weight))
            return true;
        _trace.NoteTurnedAway();
        _trace.Explanation?.Add($"turned away query {hit.Query}");
        return false;
    }

    // Adds the other parts of a chimera, and any secondaries asked for.
    private void AddOtherHits(ReadOnlySpan<byte> letters, Hit chosen, bool isWitness, ReadSearch read)
    {
        int quality = chosen.MappingQuality, place = chosen.ChainIndex;
        if (read.Length - chosen.QuerySpan >= _options.Chains.MinScore)
            AlignMore(read, ~read.Seeds.Within(chosen), MostPartsTried, ReadSearch.Hopeless - 1);
        foreach (Hit hit in read.Hits)
        {
            if (hit != chosen && !_judge.Compete(hit, chosen))
                Rate(hit, read, null, read, ReadSearch.Hopeless);
        }
        if (_options.NeedsSecondaries)
            AlignMore(read, read.Seeds.Within(chosen), _options.Selection.MostSecondaries + 1L, SecondaryLimit(chosen, read));
        // A better alignment of the same place may have replaced it.
        chosen = read.Hits[place];
        chosen.MappingQuality = quality;
        _judge.Promote(chosen, read.Hits);
        Hit? witness = isWitness ? chosen : null;
        Span<bool> isKept = _isKept.Take(read.Hits.Count);
        for (int i = 0; i < isKept.Length; i++)
            isKept[i] = i == 0 || read.Hits[i].HasBetter || TryAccept(read.Hits[i], WeighAlone(read.Hits[i], letters, witness));
        HitRanker.Keep(read.Hits, isKept);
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
