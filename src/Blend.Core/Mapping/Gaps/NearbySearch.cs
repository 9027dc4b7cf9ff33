using System.Runtime.InteropServices;
using Blend.Chaining;
using Blend.Hits;
using Blend.Mapping.Tiles;

namespace Blend.Mapping.Gaps;

/// <summary>
/// Searches for a gap's bases where they most likely belong: on the target beside its neighbour. That finds the short flank beyond an
/// indel, small inversions, and what follows a noisy interval. One instance serves one thread.
/// </summary>
internal sealed class NearbySearch(Findings findings, ChainProbe probe, StrandSource source, StrandChoice strands)
{
    // The longest deletion after which a flank is found, beyond the gap's own length.
    private const int Reach = 3000;

    // Of a longer gap only the part beside the neighbour is searched.
    private const int LongestInterval = 20_000;

    // The chains that are looked at beside each neighbour.
    private const int MostTries = 8;

    // A chain of four separate k-mers is no chance match, and needs no probe.
    private const int TrustedScore = 40;

    private readonly LocalSeeder _seeder = new(strands);
    private readonly ChainSet _found = new();
    private readonly QueryCover _taken = new();

    /// <summary>Adds the best chain for each part of the gap to the findings, best first.</summary>
    public void Find(Interval gap, Hit neighbour)
    {
        bool isBefore = neighbour.QueryStart < gap.Start && neighbour.QueryEnd < gap.End + Math.Max(1, neighbour.QuerySpan / 2);
        int length = Math.Min(gap.Length, LongestInterval);
        int edge = isBefore == neighbour.IsReverse ? neighbour.TargetStart : neighbour.TargetEnd;
        Interval searched = isBefore ? gap with { End = gap.Start + length } : gap with { Start = gap.End - length };
        Strands window = source.Fetch(neighbour.Target, false, Math.Max(0, edge - length - Reach), (long)edge + length + Reach);
        _seeder.Find(window, searched, _found);

        Span<Chain> chains = CollectionsMarshal.AsSpan(_found.Chains);
        chains.Sort(Chain.BestFirst);
        _taken.Clear();
        int tries = 0;
        foreach (ref Chain chain in chains)
        {
            Interval query = Interval.Of(chain, findings.QueryLength);
            if (_taken.HoldsMostOf(query))
                continue;
            if (findings.SegmentOf(_found, chain) is { } known)
            {
                _taken.Add(known.Query);
            }
            else if (++tries > MostTries)
            {
                break;
            }
            else if (chain.Score >= TrustedScore || probe.LooksRelated(_found, chain))
            {
                _taken.Add(query);
                findings.Chains.Add(_found, chain);
            }
        }
    }
}
