using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Blend.Chaining;
using Blend.Hits;
using Blend.Indexing;
using Blend.Platform;
using Blend.Seeding;

namespace Blend.Mapping.Search;

/// <summary>A match as one sortable word: its strand, its last base on the targets' common axis, and its seed's number.</summary>
internal readonly record struct MatchLayout(int PositionBits, int SeedBits)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Pack(Posting posting, uint seedStrandBit, int seed) =>
        ((((ulong)(posting.StrandBit ^ seedStrandBit) << PositionBits) | (ulong)posting.LastBase) << SeedBits) | (uint)seed;

    /// <summary>Strand and position together.</summary>
    public long Place(ulong match) => (long)(match >> SeedBits);

    public long LastBase(ulong match) => Place(match) & ((1L << PositionBits) - 1);

    public bool IsReverse(ulong match) => Place(match) >> PositionBits != 0;

    public int Seed(ulong match) => (int)(match & ((1ul << SeedBits) - 1));
}

/// <summary>
/// Lists the matches of a query's seeds. Most would come from the interspersed repeats in it, and make chains that are never
/// reported. So where a query has enough rare seeds, they vote for diagonals, and a frequent seed that has matches on the winning
/// diagonals keeps only those. A copy good enough to be a secondary hit shares many of the rare seeds, and so wins too.
/// One instance serves one thread.
/// </summary>
internal sealed class MatchLister(SeedIndex index, SearchOptions options)
{
    // A bin of diagonals wins with one in so many rare seeds, within these bounds. A contig's votes drift over many bins.
    private const int RarePerVote = 16, FewestVotes = 12, MostVotes = 64;

    // A satellite has few rare seeds, and over so many matches a seed. There all seeds vote, and a bin wins with a third of the best's.
    private const int SatelliteMatches = 10, BestPerWinner = 3;

    // A longer query changes register too often for one bin to stand for it.
    private const int LongestVoting = 40_000;

    // Bins have 1024 diagonals. Distant bins share an entry of the filter, which only spares most matches a look at the votes.
    private const int BinBits = 10, FilterSize = 1 << 12;

    // The share of a query's matching seeds that must be rare: twice the share that a secondary hit may lack. Every match is listed where
    // weaker hits are wanted too, or where seeds are short enough to be rare matches by chance.
    private readonly double _leastRareShare = options is
    {
        Shortcuts.ThinsRepeats: true, Seeds.MatchedLength: >= 19, MaxIntron: 0, SkipsSelf: false, SkipsDual: false,
        Strands: StrandChoice.Both, Selection: { KeepsAllChains: false, SecondaryRatio: > 0.5 },
    } ? Math.Max(0.4, 2 * (1 - options.Selection.SecondaryRatio)) : double.PositiveInfinity;

    private readonly Dictionary<long, int> _votes = [];
    private readonly HashSet<long> _winners = [];
    private readonly bool[] _mayHaveWon = new bool[FilterSize];
    private Scratch<int> _frequent;

    /// <summary>Fills the start of <paramref name="matches"/>, which has room for all. Matches at one place come in query order.</summary>
    public Span<ulong> List(ReadOnlySpan<Seed> seeds, ReadOnlySpan<PostingRange> found, MatchLayout layout, Span<ulong> matches)
    {
        Span<int> frequent = _frequent.Take(seeds.Length + 1);
        int count = 0, frequentCount = 0, rare = 0, matching = 0;
        for (int i = 0; i < seeds.Length; i++)
        {
            int occurrences = found[i].Count, isRare = (uint)(occurrences - 1) < Uniqueness.MostOfRare ? 1 : 0;
            rare += isRare;
            matching += occurrences != 0 ? 1 : 0;
            frequent[frequentCount] = i;
            frequentCount += occurrences > Uniqueness.MostOfRare ? 1 : 0;
            count = Append(seeds[i], found[i] with { Count = occurrences & -isRare }, i, layout, matches, count);
        }

        bool thins = false;
        if (frequentCount > 0 && rare >= _leastRareShare * matching)
        {
            Vote(matches[..count], seeds, layout);
            thins = TryElect(Math.Clamp(rare / RarePerVote, FewestVotes, MostVotes));
        }
        else if (_leastRareShare <= 1 && matches.Length > SatelliteMatches * matching && seeds[^1].End - seeds[0].Start <= LongestVoting)
        {
            int all = count;
            foreach (int i in frequent[..frequentCount])
                all = Append(seeds[i], found[i], i, layout, matches, all);
            thins = AreInTandem(matches[count..all], layout)
                && TryElect(Math.Max(FewestVotes, Vote(matches[..all], seeds, layout) / BestPerWinner));
        }
        foreach (int i in frequent[..frequentCount])
        {
            int end = thins ? AppendElected(seeds[i], found[i], i, layout, matches, count) : count;
            count = end > count ? end : Append(seeds[i], found[i], i, layout, matches, count);
        }
        return matches[..count];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long BinOf(ulong match, int seedStart, MatchLayout layout)
    {
        long ifForward = (layout.Place(match) >> layout.PositionBits) - 1;
        return ((layout.Place(match) + (seedStart ^ ifForward)) >> BinBits) + (ifForward << layout.PositionBits);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Append(in Seed seed, PostingRange range, int number, MatchLayout layout, Span<ulong> matches, int count)
    {
        for (int n = 0; n < range.Count; n++)
            matches[count++] = layout.Pack(index[range.First + n], seed.StrandBit, number);
        return count;
    }

    private int AppendElected(Seed seed, PostingRange range, int number, MatchLayout layout, Span<ulong> matches, int count)
    {
        bool[] mayHaveWon = _mayHaveWon;
        for (int n = 0; n < range.Count; n++)
        {
            ulong match = layout.Pack(index[range.First + n], seed.StrandBit, number);
            long bin = BinOf(match, seed.Start, layout);
            if (mayHaveWon[bin & (FilterSize - 1)] && _winners.Contains(bin))
                matches[count++] = match;
        }
        return count;
    }

    // Whether a third of the seeds' occurrences lie within a chain's step of the one before. Among dispersed copies the vote must not be
    // held: the true copy's short flank beyond an indel would lose its matches to a copy without the indel.
    private bool AreInTandem(ReadOnlySpan<ulong> matches, MatchLayout layout)
    {
        int near = 0, maxGap = options.Chains.MaxGap;
        for (int i = 1; i < matches.Length; i++)
            near += (ulong)(layout.LastBase(matches[i]) - layout.LastBase(matches[i - 1])) <= (ulong)maxGap ? 1 : 0;
        return 3L * near > matches.Length;
    }

    // Returns the most votes that a bin gets.
    private int Vote(ReadOnlySpan<ulong> voters, ReadOnlySpan<Seed> seeds, MatchLayout layout)
    {
        int most = 0;
        _votes.Clear();
        foreach (ulong match in voters)
        {
            long bin = BinOf(match, seeds[layout.Seed(match)].Start, layout);
            most = Math.Max(most, ++CollectionsMarshal.GetValueRefOrAddDefault(_votes, bin, out _));
        }
        return most;
    }

    // A winner's neighbours win with it, since indels move a query from bin to bin.
    private bool TryElect(int needed)
    {
        _winners.Clear();
        Array.Clear(_mayHaveWon);
        foreach ((long bin, int votes) in _votes)
        {
            for (long winner = bin - 1; winner <= bin + 1 && votes >= needed; winner++)
            {
                _winners.Add(winner);
                _mayHaveWon[winner & (FilterSize - 1)] = true;
            }
        }
        return _winners.Count > 0;
    }
}
