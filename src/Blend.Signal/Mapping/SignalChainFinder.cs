using Blend.Chaining;
using Blend.Indexing;
using Blend.Platform;
using Blend.Seeding;
using Blend.Sequences;
using Blend.Signal.Seeding;

namespace Blend.Signal.Mapping;

/// <summary>
/// Takes a read's levels to its chains on a reference's strands, best first. Seeds of signal match by chance far more often than
/// k-mers do, so only the rarest are used, and a match with no other near its diagonal is dropped before chaining. One instance
/// serves one thread.
/// </summary>
internal sealed class SignalChainFinder(SignalReference reference, ChainOptions options)
{
    // A seed that recurs so often within the query comes from a stalled pore or a simple repeat.
    private const int MaxQueryRepeats = 8, RepeatCounters = 1 << 13;

    // A match's partner, another near its diagonal, is sought among so many of the next on the target.
    private const int PartnersTried = 12;

    private readonly SignalSketcher _sketcher = new(reference.Seeds);
    private readonly Chainer _chainer = new(options, new StepScore(reference.Seeds.Span * options.GapCostScale));
    private readonly RadixSorter _sorter = new();
    private readonly byte[] _repeats = new byte[RepeatCounters];
    private Scratch<Seed> _seeds;
    private Scratch<PostingRange> _found;
    private Scratch<ulong> _matches, _partnered;
    private Scratch<bool> _isWanted;
    private AnchorScratch _anchors;
    private int _seedCount, _queryLength;

    /// <summary>Takes a new query, and looks up one in every <paramref name="stride"/> of its seeds.</summary>
    public void Load(ReadOnlySpan<sbyte> levels, int stride = 1)
    {
        Span<Seed> seeds = WithoutRepeats(_sketcher.Sketch(levels));
        (_seedCount, _queryLength) = (seeds.Length / stride, levels.Length);
        Span<Seed> taken = _seeds.Take(_seedCount);
        for (int i = 0; i < taken.Length; i++)
            taken[i] = seeds[i * stride];
        reference.Index.Find(taken, _found.Take(_seedCount));
    }

    /// <summary>Chains the matches of the query's rarest seeds, up to so many. Returns whether any seed was left out.</summary>
    public bool Find(int maxAnchors, ChainSet set)
    {
        set.Clear();
        Span<Seed> seeds = _seeds.Keep(_seedCount);
        Span<PostingRange> found = _found.Keep(_seedCount);
        SeedIndex index = reference.Index;

        // A match is one sortable word: its position on the axis of all tracks, above its end on the query.
        int cutOff = CutOff(found, maxAnchors, out int total), queryBits = int.Log2(_queryLength) + 1, count = 0;
        bool isPartial = false;
        Span<ulong> matches = _matches.Take(total);
        for (int i = 0; i < seeds.Length; i++)
        {
            (long first, int occurrences) = found[i];
            uint end = (uint)seeds[i].End;
            isPartial |= occurrences > cutOff;
            for (int n = 0; n < occurrences && occurrences <= cutOff; n++)
                matches[count++] = ((ulong)index[first + n].LastBase << queryBits) | end;
        }
        _sorter.Sort(matches, queryBits, index.PositionBits);
        ChainTracks(WithPartners(matches, queryBits), queryBits, set);
        set.Chains.Sort(static (a, b) => a.Score != b.Score ? b.Score - a.Score : a.FirstAnchor - b.FirstAnchor);
        return isPartial;
    }

    private Span<Seed> WithoutRepeats(Span<Seed> seeds)
    {
        // Seeds that share a counter by chance stay far below the limit, unless the query is very long.
        int limit = MaxQueryRepeats + (4 * seeds.Length / RepeatCounters), kept = 0;
        Array.Clear(_repeats);
        foreach (Seed seed in seeds)
            CounterOf(seed) = (byte)Math.Min(byte.MaxValue, CounterOf(seed) + 1);
        foreach (Seed seed in seeds)
        {
            seeds[kept] = seed;
            kept += CounterOf(seed) <= limit ? 1 : 0;
        }
        return seeds[..kept];
    }

    private ref byte CounterOf(Seed seed) => ref _repeats[StoredSeed.KeyOf(seed.Hash) >> (StoredSeed.KeyBits - int.Log2(RepeatCounters))];

    // The rarest seeds say the most, so they get the budget.
    private static int CutOff(ReadOnlySpan<PostingRange> found, int maxAnchors, out int anchors)
    {
        for (int cutOff = maxAnchors; ;)
        {
            (long total, int largest) = (0, 0);
            foreach (PostingRange range in found)
            {
                int count = range.Count & -(range.Count <= cutOff ? 1 : 0);
                (total, largest) = (total + count, Math.Max(largest, count));
            }
            anchors = (int)total;
            if (total <= maxAnchors)
                return cutOff;
            cutOff = (int)(largest * 0.8);
        }
    }

    // Most matches are chance, with no other near their diagonal. Dropping them here is cheaper than scoring them.
    private Span<ulong> WithPartners(ReadOnlySpan<ulong> matches, int queryBits)
    {
        Span<ulong> partnered = _partnered.Take(matches.Length);
        (ulong mask, ulong reach) = ((1ul << queryBits) - 1, ((ulong)options.MaxGap + 1) << queryBits);
        (long bandwidth, int kept) = (options.Bandwidth, 0);
        Span<bool> isWanted = _isWanted.Take(matches.Length);
        isWanted.Clear();
        for (int i = 0; i < matches.Length; i++)
        {
            ulong match = matches[i], limit = (match & ~mask) + reach;
            long diagonal = (long)(match >> queryBits) - (long)(match & mask);
            bool hasPartner = isWanted[i];
            for (int j = i + 1, end = Math.Min(matches.Length, i + 1 + PartnersTried); j < end && matches[j] < limit; j++)
            {
                long indel = (long)(matches[j] >> queryBits) - (long)(matches[j] & mask) - diagonal;
                bool isNear = (ulong)(indel + bandwidth) <= (ulong)(2 * bandwidth);
                isWanted[j] |= isNear;
                hasPartner |= isNear;
            }
            partnered[kept] = match;
            // In a crowd, a partner may lie beyond those tried.
            kept += hasPartner || (i + PartnersTried < matches.Length && matches[i + PartnersTried] < limit) ? 1 : 0;
        }
        return partnered[..kept];
    }

    private void ChainTracks(ReadOnlySpan<ulong> matches, int queryBits, ChainSet set)
    {
        Boundaries tracks = reference.Levels.Tracks;
        while (!matches.IsEmpty)
        {
            int track = tracks.RangeOf((long)(matches[0] >> queryBits)), count = 1;
            long origin = tracks.Start(track), limit = tracks.End(track);
            while (count < matches.Length && (long)(matches[count] >> queryBits) < limit)
                count++;
            AnchorColumns anchors = _anchors.Take(count);
            for (int i = 0; i < count; i++)
            {
                anchors.TargetEnds[i] = (int)((long)(matches[i] >> queryBits) - origin) + 1;
                anchors.QueryEnds[i] = (int)(matches[i] & ((1ul << queryBits) - 1));
            }
            anchors.Spans.Fill(reference.Seeds.Span);
            _chainer.AddAll(anchors, track, isReverse: false, set);
            matches = matches[count..];
        }
    }
}
