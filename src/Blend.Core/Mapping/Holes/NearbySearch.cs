using System.Runtime.InteropServices;
using Blend.Chaining;
using Blend.Hits;
using Blend.Mapping.Tiles;

namespace Blend.Mapping.Holes;

/// <summary>
/// Searches for a hole's bases where they most likely belong: on the target near an alignment that ends at the hole, called its host.
/// That finds the short flank beyond an indel, small inversions, and what follows a noisy stretch. One instance serves one thread.
/// </summary>
internal sealed class NearbySearch(ChainAligner aligner, StrandChoice strands)
{
    // The longest deletion after which a flank is found, beyond the hole's own length.
    private const int Reach = 3000;

    // Of a longer hole only the part beside the host is searched.
    private const int LongestStretch = 20_000;

    // An alignment ends at a hole if it ends this near to it. The read's other placements end there too, and deserve the same search.
    private const int HostSlack = 100, MostHosts = 12;

    // The chains that are looked at beside each host.
    private const int MostTries = 8;

    // A chain of four separate k-mers is no chance match, and needs no glance before it is aligned.
    private const int TrustedScore = 40;

    private readonly LocalSeeder _seeder = new(strands);
    private readonly ChainSet _found = new();
    private readonly QueryCover _taken = new();
    private readonly List<Hit> _hosts = [], _pieces = [];

    /// <summary>Adds the pieces that are found to the findings, and to a list.</summary>
    public void Search(Interval hole, Findings findings, List<Hit> found)
    {
        _hosts.Clear();
        foreach (Hit hit in findings.Aligned)
        {
            if (_hosts.Count < MostHosts && (EndsBefore(hit, hole) || StartsAfter(hit, hole)) && aligner.IsGoodEnough(hit))
                _hosts.Add(hit);
        }
        foreach (Hit host in _hosts)
            SearchBeside(host, hole, findings, found);
    }

    private static bool EndsBefore(Hit hit, Interval hole) =>
        Math.Abs(hit.QueryEnd - hole.Start) <= HostSlack && hit.QueryStart < hole.Start;

    private static bool StartsAfter(Hit hit, Interval hole) => Math.Abs(hit.QueryStart - hole.End) <= HostSlack && hit.QueryEnd > hole.End;

    private void SearchBeside(Hit host, Interval hole, Findings findings, List<Hit> found)
    {
        bool isBefore = EndsBefore(host, hole);
        int length = Math.Min(hole.Length, LongestStretch), edge = isBefore == host.IsReverse ? host.TargetStart : host.TargetEnd;
        Interval stretch = isBefore ? hole with { End = hole.Start + length } : hole with { Start = hole.End - length };
        Strands window = aligner.Source.Fetch(host.Target, false, edge - length - Reach, (long)edge + length + Reach);
        _seeder.Find(window, host.Target, stretch, _found);

        // Among the copies of a tandem repeat, which score alike, the nearest comes first.
        Span<Chain> chains = CollectionsMarshal.AsSpan(_found.Chains);
        foreach (ref Chain chain in chains)
            chain.Score -= int.Log2(Math.Min(Math.Abs(chain.TargetStart - edge), Math.Abs(chain.TargetEnd - edge)));
        chains.Sort(static (a, b) => (b.Score, a.FirstAnchor).CompareTo((a.Score, b.FirstAnchor)));
        _taken.Clear();
        int tries = 0;
        foreach (ref Chain chain in chains)
        {
            if (_taken.HoldsMostOf(Interval.Of(chain, findings.QueryLength)))
                continue;
            if (findings.AlignmentOf(_found, chain) is { } known)
                _taken.Add(known.Query);
            else if (++tries > MostTries)
                break;
            else if (chain.Score >= TrustedScore || aligner.LooksRelated(_found, chain))
                Align(findings.Adopt(_found, chain), host, hole, findings, found);
        }
    }

    private void Align(Hit chained, Hit host, Interval hole, Findings findings, List<Hit> found)
    {
        _pieces.Clear();
        aligner.AlignWithin(hole, chained, findings.Chains, findings.Pool, _pieces);
        foreach (Hit piece in _pieces)
        {
            _taken.Add(piece.Query);
            // Away from the host's diagonal, a piece with more differences than the host is another copy of a repeat.
            var junction = Junction.Between(host, piece, findings.QueryLength);
            if (!Evidence.IsBeyondChance(piece, aligner.Source.Query, junction.StartingPoints)
                || !(junction.KeepsDiagonal || Evidence.IsAsClose(piece, host)))
                continue;
            piece.InheritFrom(host);
            piece.AnchorCount = LocalSeeder.DistinctAnchors(piece.ChainScore);
            findings.Aligned.Add(piece);
            found.Add(piece);
        }
    }
}
