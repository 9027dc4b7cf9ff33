using System.Runtime.InteropServices;
using Blend.Chaining;
using Blend.Formats;
using Blend.Mapping.Splicing;
using Blend.Mapping.Tiles;
using Blend.Pipeline;

namespace Blend.Mapping.ShortReads;

/// <summary>
/// Maps each mate with the general mapper and pairs their hits. It serves spliced reads, runs without alignment, and reads that are
/// too long for <see cref="ShortReadMapper"/>. One instance serves one thread.
/// </summary>
internal sealed class ChainedMapper : IPairMapper
{
    private readonly Mate _first, _second;
    private readonly Pairing _pairing;
    private readonly ScoreScale _scale;
    private readonly PairJudge _judge;

    public ChainedMapper(MapOptions options, Reference reference, RunCounters counters)
    {
        _first = new Mate(options, reference, counters);
        _second = new Mate(ForSecondMate(options), reference, counters);
        _pairing = options.Selection.KeepsAllChains ? Pairing.None : options.ShortReads.Pairing;
        // A mismatch takes from a chain the bases of the seeds that it breaks, less those that other seeds still cover.
        _scale = options.Output.NeedsAlignment ? ScoreScale.Of(options.Alignment.Scoring) : new ScoreScale(options.Seeds.MatchedLength);
        _judge = new PairJudge(options, _scale);
    }

    /// <summary>A strand, of the target or of the transcript, is meant of the fragment. The second mate reads the other.</summary>
    public static MapOptions ForSecondMate(MapOptions options) => options with
    {
        Strands = options.Strands switch
        {
            StrandChoice.Forward => StrandChoice.Reverse,
            StrandChoice.Reverse => StrandChoice.Forward,
            var both => both,
        },
        Splice = options.Splice with
        {
            Sense = options.Splice.Sense switch
            {
                TranscriptSense.Forward => TranscriptSense.Reverse,
                TranscriptSense.Reverse => TranscriptSense.Forward,
                var either => either,
            },
        },
    };

    public MappedRead Map(SequenceRecord query, int sameTarget) => _first.Map(query);

    public MappedPair Map(SequenceRecord first, SequenceRecord second)
    {
        MappedRead firstRead = _first.Map(first), secondRead = _second.Map(second);
        _judge.Begin(first.Bases.Length, second.Bases.Length);
        Verdict verdict = _pairing == Pairing.None ? default : _judge.Choose(_first.Hits, _second.Hits);
        if (verdict is not { IsProper: true, First: { } firstHit, Second: { } secondHit })
            return new MappedPair(firstRead, secondRead, false);

        (firstHit.MappingQuality, secondHit.MappingQuality) =
            (Rate(firstHit, _first, secondHit, _second), Rate(secondHit, _second, firstHit, _first));
        return new MappedPair(Promote(firstHit, _first, firstRead), Promote(secondHit, _second, secondRead), true);
    }

    // Secondaries may have been dropped and repeats left out, so a mate is only as safe from unlisted places as its own MAPQ says.
    private int Rate(Hit hit, Mate read, Hit mate, Mate mateRead)
    {
        int lead = _judge.UnseenLead(_scale.LeadOf(hit.MappingQuality), _scale.LeadOf(mate.MappingQuality));
        int paired = ScoreScale.Quality(_judge.RivalOdds(hit, read.Hits, mate, mateRead.Hits) + _scale.Odds(lead));
        return Math.Max(paired, Math.Min(hit.MappingQuality, mate.MappingQuality));
    }

    private MappedRead Promote(Hit hit, Mate mate, MappedRead read)
    {
        if (hit != mate.Hits[0])
            _judge.Promote(hit, mate.Hits);
        return new MappedRead(read.Record, CollectionsMarshal.AsSpan(mate.Hits), read.RepeatLength);
    }

    private sealed class Mate(MapOptions options, Reference reference, RunCounters counters)
    {
        private ReadMapper? _short, _long;

        public List<Hit> Hits { get; } = [];

        public MappedRead Map(SequenceRecord query)
        {
            bool isLong = query.Bases.Length > ShortReadMapper.LongestRead && options.ShortReads.Kind == ShortReadKind.Dna
                && !options.Splice.IsOn;
            ReadMapper mapper = isLong
                ? _long ??= NewMapper(options with { Chains = Loosened(options.Chains) })
                : _short ??= NewMapper(options);
            MappedRead read = mapper.Map(query, -1);
            Hits.Clear();
            Hits.AddRange(read.Hits);
            return read;
        }

        private ReadMapper NewMapper(MapOptions own) => new(own, reference, counters, new ThreadBudget(0), null);

        // Limits that suit short reads would cut a long one at every stretch without a seed, and take stray seeds for chains.
        private static ChainOptions Loosened(ChainOptions chains)
        {
            var usual = new ChainOptions();
            return chains with
            {
                MaxGap = Math.Max(chains.MaxGap, usual.MaxGap),
                Bandwidth = Math.Max(chains.Bandwidth, usual.Bandwidth),
                MinAnchors = Math.Max(chains.MinAnchors, usual.MinAnchors),
                MinScore = Math.Max(chains.MinScore, usual.MinScore),
            };
        }
    }
}
