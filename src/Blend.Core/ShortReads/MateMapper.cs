using System.Runtime.InteropServices;
using Blend.Hits;
using Blend.Sequences;

namespace Blend.ShortReads;

/// <summary>
/// Maps each mate with the general mapper and pairs their hits. It serves spliced reads, indexes without bases, and reads that are
/// too long for <see cref="ShortReadMapper"/>. One instance serves one thread.
/// </summary>
/// <param name="newMapper">Makes the general mapper, given whether it is for second mates and whether it is for long reads.</param>
internal sealed class MateMapper(Func<bool, bool, IQueryMapper> newMapper, PairJudge judge, ScoreScale scale) : IPairMapper
{
    private readonly Mate _first = new(isLong => newMapper(false, isLong)), _second = new(isLong => newMapper(true, isLong));

    public MappedRead Map(SequenceRecord query, int sameTarget) => _first.Map(query);

    public MappedPair Map(SequenceRecord first, SequenceRecord second)
    {
        MappedRead firstRead = _first.Map(first), secondRead = _second.Map(second);
        judge.Begin(first.Bases.Length, second.Bases.Length);
        Verdict verdict = judge.Pairing == Pairing.None ? default : judge.Choose(_first.Hits, _second.Hits);
        if (verdict is not { IsProper: true, First: { } firstHit, Second: { } secondHit })
            return new MappedPair(firstRead, secondRead, false);

        // Each is rated with the other's MAPQ as a single read.
        int firstQuality = Rate(firstHit, _first, secondHit, _second);
        secondHit.MappingQuality = Rate(secondHit, _second, firstHit, _first);
        firstHit.MappingQuality = firstQuality;
        return new MappedPair(Promote(firstHit, _first, firstRead), Promote(secondHit, _second, secondRead), true);
    }

    // Secondaries may have been dropped and repeats left out, so a mate is only as safe from unlisted places as its own MAPQ says.
    // Its mate rules out those far away, but not those nearby that its frequent seeds would have shown.
    private int Rate(Hit hit, Mate read, Hit mate, Mate mateRead)
    {
        int lead = judge.UnseenLead(scale.LeadOf(hit.MappingQuality), (int)(read.SearchedShare * scale.LeadOf(mate.MappingQuality)));
        int paired = judge.Quality(hit, read.Hits, mate, mateRead.Hits, lead);
        return Math.Max(paired, Math.Min(hit.MappingQuality, mate.MappingQuality));
    }

    private MappedRead Promote(Hit hit, Mate mate, MappedRead read)
    {
        if (hit != mate.Hits[0])
            judge.Promote(hit, mate.Hits);
        return new MappedRead(read.Record, CollectionsMarshal.AsSpan(mate.Hits), read.RepeatLength);
    }

    private sealed class Mate(Func<bool, IQueryMapper> newMapper)
    {
        private IQueryMapper? _short, _long;

        public List<Hit> Hits { get; } = [];

        /// <summary>The share of its bases that lie under no seed too frequent to use.</summary>
        public double SearchedShare { get; private set; }

        public MappedRead Map(SequenceRecord query)
        {
            IQueryMapper mapper =
                query.Bases.Length > ShortReadMapper.LongestRead ? _long ??= newMapper(true) : _short ??= newMapper(false);
            MappedRead read = mapper.Map(query, -1);
            SearchedShare = 1 - ((double)read.RepeatLength / Math.Max(1, query.Bases.Length));
            Hits.Clear();
            Hits.AddRange(read.Hits);
            return read;
        }
    }
}
